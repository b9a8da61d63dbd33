"""Lists the paths and environment variables that CMake's answer depends on.

Listing too much only makes CMake run again, and listing too little gives a stale answer. So when in doubt, list it.
"""

import glob
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from rospack_compat.exports.cmake.answer import CMakeAnswer
from rospack_compat.exports.cmake.config_file import ConfigFile, library_folders
from rospack_compat.exports.cmake.project import SEARCHED_PACKAGES_FILE, SEARCHED_PREFIXES_FILE
from rospack_compat.exports.cmake.reply import Reply
from rospack_compat.exports.cmake.trace import Trace
from rospack_compat.exports.pkg_config import pc_folders
from rospack_compat.index.crawl import split_search_path

ALL_VARIABLES = ""
_VARIABLE = re.compile(r"\bENV(?:\{([\w.+-]+)\}|\s+(\w+)|(?=\{|\s+\"?\$))")
# CMake's find commands look in the folders of these, though no CMake file names them.
_SEARCH_VARIABLES = ("CMAKE_LIBRARY_PATH", "CMAKE_INCLUDE_PATH", "LIB", "INCLUDE")
# CMake leaves out the folders that the compiler has from these.
_COMPILER_VARIABLES = ("CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH")
_PACKAGE_FOLDERS = ("{}", "{}/cmake", "cmake/{}")
_NOT_FILES = ("/dev/", "/proc/", "/sys/")


class Watched(NamedTuple):
    paths: list[str]
    variables: list[str]


def watched_by(
    config: ConfigFile, build: Path, reply: Reply, answer: CMakeAnswer, environ: Mapping[str, str]
) -> Watched:
    """Return what the project in this build folder has looked at, or would have found if it had been there."""
    trace, packages = Trace(build), _cmake_list(build / SEARCHED_PACKAGES_FILE)
    roots = [
        name + ending for package in packages for name in (package, package.upper()) for ending in ("_DIR", "_ROOT")
    ]
    named = [folder for name in (*roots, *_SEARCH_VARIABLES) for folder in split_search_path(environ.get(name))]
    programs = split_search_path(environ.get("PATH"))
    prefixes = {
        *config.prefixes,
        *_cmake_list(build / SEARCHED_PREFIXES_FILE),
        *trace.search_roots,
        *named,
        # find_package also looks beside each bin folder on PATH.
        *(os.path.dirname(folder.rstrip("/")) for folder in programs),
    }
    paths = {
        *reply.package_files,
        *reply.found_paths(),
        *trace.paths,
        *(word for word in answer.linker_words if word.startswith("/")),
        *(word[2:] for word in answer.compiler_words if word.startswith("-I")),
        *(folder for prefix in prefixes for folder in _searched_folders(prefix, packages, trace.search_subfolders)),
        *programs,
        *named,
        *_programs_run(trace, environ),
        *_pc_files(config, trace, environ),
    }
    unwanted = (str(build.parent), *_NOT_FILES)
    kept = {_first_missing(path) for path in paths if os.path.isabs(path) and not path.startswith(unwanted)}
    variables = {
        *roots,
        *_SEARCH_VARIABLES,
        *_COMPILER_VARIABLES,
        *_variables_in(reply.package_files),
        # CMake's own modules compute names too, but only those of a package's _DIR and _ROOT, or of a language's flags.
        *(_variables_in(reply.cmake_modules) - {ALL_VARIABLES}),
        # A program may read any variable. The script that ament_cmake_core runs has no effect on flags.
        *(
            ALL_VARIABLES
            for file, _ in trace.commands
            if file in reply.package_files and "/ament_cmake_core/" not in file
        ),
    }
    return Watched(sorted(kept), sorted(variables))


def _cmake_list(file: Path) -> list[str]:
    return [item for item in os.fsdecode(file.read_bytes()).split(";") if item]


def _searched_folders(prefix: str, packages: Sequence[str], subfolders: Iterable[str]) -> Iterator[str]:
    """Yield the folders that change when a package, a library or a header is added to a prefix."""
    of_packages = (form.format(name) for name in packages for form in _PACKAGE_FOLDERS)
    inside = {"cmake", "pkgconfig", *of_packages, *subfolders}
    bases = [*(os.path.join(prefix, name) for name in ("cmake", "include", "share")), *library_folders(prefix)]
    # The prefix itself is left out, since it may be as busy as a home folder.
    yield from bases
    for base in (prefix, *bases):
        with suppress(OSError):
            present = set(os.listdir(base))
            yield from (os.path.join(base, folder) for folder in inside if folder.partition("/")[0] in present)


def _programs_run(trace: Trace, environ: Mapping[str, str]) -> Iterator[str]:
    names = {name for _, words in trace.commands for before, name in pairwise(words) if before == "COMMAND"}
    return filter(None, (shutil.which(name, path=environ.get("PATH")) for name in names))


def _pc_files(config: ConfigFile, trace: Trace, environ: Mapping[str, str]) -> Iterator[str]:
    """Yield the package's own .pc file, which would come before CMake, and all others if CMake ran pkg-config."""
    was_run = any(file.endswith("/FindPkgConfig.cmake") for file, _ in trace.commands)
    folders = [*map(os.path.abspath, pc_folders(environ))]
    yield from folders
    yield from (os.path.join(folder, f"{config.name}.pc") for folder in folders)
    if was_run:
        bases = (base for prefix in config.prefixes for base in (*library_folders(prefix), f"{prefix}/share"))
        for folder in (*folders, *(os.path.join(base, "pkgconfig") for base in bases)):
            yield from glob.glob(os.path.join(glob.escape(folder), "*.pc"))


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
