"""Writes flags for a shell, as JSON, or as a .pc file. ``cmake_script`` writes them for CMake."""

import os
import re
import shlex
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from rospack_compat.errors import RospackError
from rospack_compat.exports.flags import Flags
from rospack_compat.exports.pkg_config import OUR_MARK
from rospack_compat.index.package import Package


def as_shell(flags: Flags, *, cflags: bool, libs: bool) -> str:
    return shlex.join(chain(flags.compiler_words() if cflags else (), flags.linker_words() if libs else ())) + "\n"


def as_json(flags: Flags) -> str:
    import json

    document = {
        "include_directories": flags.include_folders,
        "definitions": flags.definitions,
        "compile_options": flags.option_words(),
        "link_directories": flags.link_folders,
        "link_options": [*chain(*flags.link_options)],
        "libraries": [*chain(*flags.libraries)],
        "manifests": flags.manifests,
    }
    standard = {"cxx_standard": flags.cxx_standard.year} if flags.cxx_standard else {}
    return json.dumps({**document, **standard}, indent=2) + "\n"


def as_pc_file(packages: Sequence[Package], flags: Flags) -> str:
    """Return a .pc file that needs no other. It has a package's version only if it is for one package."""
    names = " ".join(package.name for package in packages)
    version = packages[0].manifest.version if len(packages) == 1 else None
    fields = {
        "Name": _pc_text(names),
        "Description": f"Flags for {_pc_text(names)} and all dependencies, {OUR_MARK}",
        "Version": _pc_text(version or "0"),
        "Cflags": _pc_words(flags.compiler_words()),
        "Libs": _pc_words(_kept_apart(flags)),
    }
    return "".join(f"{key}: {value}\n" for key, value in fields.items())


def _kept_apart(flags: Flags) -> Iterator[str]:
    """Yield the linker's words, with a repeated ``-L`` beside each path that has a blank.

    pkgconf 1.8 joins neighbours that are not -L or -l, and then no longer quotes their blanks. It prints one -L.
    """
    words = flags.linker_words()
    folders = [*flags.link_folders, *(os.path.dirname(word) for word in words if word.startswith("/"))]
    for before, word in zip(["", *words], words, strict=False):
        are_joined = before.startswith(("/", "-Wl,", "-pthread", "-rdynamic")) and not word.startswith(("-L", "-l"))
        if are_joined and folders and " " in before + word:
            yield f"-L{folders[0]}"
        yield word


def _pc_text(text: str) -> str:
    return re.sub(r"[^\w.+~-]+", " ", text).strip()


def _pc_words(words: Iterable[str]) -> str:
    """pkg-config splits a line as a shell does. The backslashes also keep ``#`` and ``${`` from having a meaning."""
    escaped = []
    for word in words:
        if "\n" in word or "\r" in word:
            raise RospackError(f"a .pc file cannot hold the flag {word!r}, which has a line break")
        escaped.append(re.sub(r"""[\s\\'"#{]""", r"\\\g<0>", word))
    return " ".join(escaped)
