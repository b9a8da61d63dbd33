"""Lists the paths and environment variables that CMake's answer depends on.

Listing too much only makes CMake run again, and listing too little gives a stale answer. So when in doubt, list it.
"""

import glob
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from rospack_compat.exports.cmake.answer import CMakeAnswer
from rospack_compat.exports.cmake.config_file import library_folders
from rospack_compat.exports.cmake.project import SEARCHED_PACKAGES_FILE, SEARCHED_PREFIXES_FILE
from rospack_compat.exports.cmake.reply import Reply
from rospack_compat.exports.pkg_config import pc_folders
from rospack_compat.index.crawl import split_search_path

TRACE_FILE = "trace"
ALL_VARIABLES = ""
_LOOKS_AT_FILES = re.compile(
    rb'"cmd":"(?:file|include|find_\w+|configure_file)"|"(?:EXISTS|IS_DIRECTORY|IS_SYMLINK)"', re.I
)
_VARIABLE = re.compile(r"\bENV(?:\{([\w.+-]+)\}|\s+(\w+)|(?=\{|\s+\"?\$))")
_PACKAGE_FOLDERS = ("{}", "{}/cmake", "cmake/{}")
_NOT_FILES = ("/dev/", "/proc/", "/sys/")


class Watched(NamedTuple):
    paths: list[str]
    variables: list[str]


def watched_by(build: Path, reply: Reply, answer: CMakeAnswer, environ: Mapping[str, str]) -> Watched:
    """Return what the project in this build folder has looked at, or would have found if it had been there."""
    packages = _cmake_list(build / SEARCHED_PACKAGES_FILE)
    programs = split_search_path(environ.get("PATH"))
    prefixes = {
        *split_search_path(environ.get("CMAKE_PREFIX_PATH")),
        *_cmake_list(build / SEARCHED_PREFIXES_FILE),
        # find_package also looks beside each bin folder on PATH.
        *(os.path.dirname(folder.rstrip("/")) for folder in programs),
    }
    paths = {
        *reply.package_files,
        *reply.found_paths(),
        *_traced_paths(build / TRACE_FILE),
        *(word for word in answer.linker_words if word.startswith("/")),
        *(word[2:] for word in answer.compiler_words if word.startswith("-I")),
        *(folder for prefix in prefixes for folder in _searched_folders(prefix, packages)),
        *programs,
        *map(os.path.abspath, pc_folders(environ)),
    }
    scratch = str(build.parent)
    kept = {
        _first_missing(path) for path in paths if os.path.isabs(path) and not path.startswith((scratch, *_NOT_FILES))
    }
    variables = {
        *_variables_in(reply.package_files),
        # CMake's own modules compute names too, but only those of a package's _DIR and _ROOT, or of a language's flags.
        *(_variables_in(reply.cmake_modules) - {ALL_VARIABLES}),
        *(name + ending for package in packages for name in (package, package.upper()) for ending in ("_DIR", "_ROOT")),
    }
    return Watched(sorted(kept), sorted(variables))


def _cmake_list(file: Path) -> list[str]:
    return [item for item in os.fsdecode(file.read_bytes()).split(";") if item]


def _searched_folders(prefix: str, packages: Sequence[str]) -> Iterator[str]:
    """Yield the folders that change when a package, a library or a header is added to a prefix."""
    yield from (os.path.join(prefix, "include"), os.path.join(prefix, "cmake"))
    for base in (os.path.join(prefix, "share"), *library_folders(prefix)):
        yield base
        if os.path.isdir(base):
            inside = ("cmake", "pkgconfig", *(form.format(name) for name in packages for form in _PACKAGE_FOLDERS))
            yield from filter(os.path.isdir, (os.path.join(base, folder) for folder in inside))


def _traced_paths(trace: Path) -> Iterator[str]:
    """Yield the paths that commands read, searched or tested, from the first ``find_package`` on."""
    with trace.open("rb") as lines:
        started = False
        for line in lines:
            started = started or b'"cmd":"find_package"' in line
            if started and b'"/' in line and _LOOKS_AT_FILES.search(line):
                call = json.loads(line.decode("utf-8", "surrogateescape"))
                yield from _paths_in_call(call["cmd"].lower(), call["args"])


def _paths_in_call(command: str, arguments: list[str]) -> Iterator[str]:
    if command in ("if", "elseif", "while"):
        tests = pairwise(arguments)
        yield from (path for test, path in tests if test in ("EXISTS", "IS_DIRECTORY", "IS_SYMLINK"))
        return
    paths = [path for argument in arguments for path in argument.split(";") if path.startswith("/")]
    if command != "file" or not arguments[0].startswith("GLOB"):
        yield from paths
        return
    for pattern in paths:
        # A match comes or goes when one of the folders that the pattern lists changes.
        while re.search(r"[*?[]", pattern):
            pattern = os.path.dirname(pattern)
            yield pattern
            yield from glob.glob(os.path.join(pattern, "**/" if arguments[0] == "GLOB_RECURSE" else ""), recursive=True)
        yield pattern


def _first_missing(path: str) -> str:
    """Return the path, or the outermost of its folders that is missing. Many missing paths then need one ``stat``."""
    while not os.path.exists(parent := os.path.dirname(path)) and parent != path:
        path = parent
    return path


def _variables_in(files: Iterable[str]) -> set[str]:
    """Return the environment variables that these files name, with ALL_VARIABLES if a name is computed."""
    names = set()
    for file in files:
        with suppress(OSError):
            code = re.sub(r"(?m)^\s*#.*", "", Path(file).read_text("utf-8", "replace"))
            names |= {use[1] or use[2] or ALL_VARIABLES for use in _VARIABLE.finditer(code)}
    return names
