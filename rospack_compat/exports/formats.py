"""Writes compiler and linker flags for a shell, as JSON, or as an imported CMake target."""

import json
import os
import re
import shlex
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from rospack_compat.exports.usage import Run, Usage

# CMake drops or mangles definitions beyond these, such as those with parameters or a '#'.
_PLAIN_DEFINITION = re.compile(r'\w+(=[\w ."/+-]*)?')


def as_shell(usage: Usage, *, cflags: bool, libs: bool) -> str:
    compiling = chain(
        (f"-I{folder}" for folder in usage.include_folders),
        (f"-D{definition}" for definition in usage.definitions),
        *usage.compile_options,
    )
    linking = chain((f"-L{folder}" for folder in usage.link_folders), *usage.link_options, *usage.libraries)
    return shlex.join(chain(compiling if cflags else (), linking if libs else ())) + "\n"


def as_json(usage: Usage) -> str:
    document = {
        "include_directories": usage.include_folders,
        "definitions": usage.definitions,
        "compile_options": [*chain(*usage.compile_options)],
        "link_directories": usage.link_folders,
        "link_options": [*chain(*usage.link_options)],
        "libraries": [*chain(*usage.libraries)],
        "manifests": usage.manifests,
    }
    return json.dumps(document, indent=2) + "\n"


def as_cmake(name: str, usage: Usage) -> str:
    """A script that defines ``rosxml::name``, and has CMake configure again when a manifest changes."""
    # CMake refuses an imported folder that does not exist, but it may be generated later, or just be empty.
    includes, other_includes = _partition(
        usage.include_folders, "-I", lambda path: _is_plain(path) and os.path.isdir(path)
    )
    definitions, other_definitions = _partition(usage.definitions, "-D", _PLAIN_DEFINITION.fullmatch)
    link_folders, other_link_folders = _partition(usage.link_folders, "-L", _is_plain)
    properties: dict[str, Iterable[str]] = {
        "INCLUDE_DIRECTORIES": includes,
        "COMPILE_DEFINITIONS": definitions,
        "COMPILE_OPTIONS": map(_option, [*other_includes, *other_definitions, *usage.compile_options]),
        "LINK_DIRECTORIES": link_folders,
        "LINK_OPTIONS": map(_option, [*other_link_folders, *usage.link_options]),
        "LINK_LIBRARIES": map(_library, usage.libraries),
    }
    target = _quoted(f"rosxml::{name}")
    lines = [f"if(NOT TARGET {target})", f"  add_library({target} INTERFACE IMPORTED)"]
    for key, values in properties.items():
        if items := "".join(f"\n    {_quoted(_inert(value))}" for value in values):
            lines.append(f"  set_property(TARGET {target} PROPERTY INTERFACE_{key}{items})")
    manifests = (os.path.abspath(path).replace(";", "\\;") for path in usage.manifests if os.path.exists(path))
    watched = "".join(f"\n  {_quoted(path)}" for path in manifests)
    lines += ["endif()", f"set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS{watched})"]
    return "\n".join(lines) + "\n"


def _partition(values: Sequence[str], switch: str, fits: Callable[[str], object]) -> tuple[list[str], list[Run]]:
    """The values that fit CMake's own property, and the others as plain options."""
    return [value for value in values if fits(value)], [(switch + value,) for value in values if not fits(value)]


def _is_plain(folder: str) -> bool:
    return os.path.isabs(folder) and not re.search(r"[;\\]", folder)


def _option(run: Run) -> str:
    """``SHELL:`` keeps CMake from dropping a repeated word such as ``-include``."""
    return "SHELL:" + _command_line(run)


def _library(run: Run) -> str:
    """CMake takes an item that starts with a dash as raw command line, and any other as one file."""
    if run[0].startswith("-"):
        return _command_line(run)
    return run[0] if len(run) == 1 else _command_line(("-Xlinker", *run))


def _command_line(words: Run) -> str:
    """Quoted so that both a shell and CMake, which sees escapes even in single quotes, read the same words."""
    return " ".join(re.sub(r"[^\w@%+=:,./-]", r"\\\g<0>", word) for word in words)


def _inert(text: str) -> str:
    """As one item of a list, with no generator expression in it."""
    return text.replace("$<", "$<1:$><").replace(";", "\\;")


def _quoted(text: str) -> str:
    return '"' + re.sub(r'[\\"$]', r"\\\g<0>", text) + '"'
