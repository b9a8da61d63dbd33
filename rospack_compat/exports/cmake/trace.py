"""Reads CMake's trace, which shows what its file API does not: what the commands read, tested, searched and ran."""

import glob
import json
import os
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

TRACE_FILE = "trace"
_FILE_TESTS = ("EXISTS", "IS_DIRECTORY", "IS_SYMLINK")
_LOOKS_OUTSIDE = re.compile(
    rb'"cmd":"(?:file|include|find_\w+|configure_file|execute_process)"|"(?:EXISTS|IS_DIRECTORY|IS_SYMLINK)"', re.I
)


class Trace:
    """The calls that look outside CMake, from the first ``find_package`` on."""

    def __init__(self, build: Path) -> None:
        self.paths: set[str] = set()
        self.search_roots: set[str] = set()
        """The folders that were given to a ``find_`` command."""
        self.search_subfolders: set[str] = set()
        """The relative folders that a ``find_`` command may have tried below each place where it looks."""
        self.commands: list[tuple[str, list[str]]] = []
        """Each file that ran a program, with the arguments of that call."""
        with (build / TRACE_FILE).open("rb") as lines:
            started = False
            for line in lines:
                started = started or b'"cmd":"find_package"' in line
                if started and _LOOKS_OUTSIDE.search(line):
                    call = json.loads(line.decode("utf-8", "surrogateescape"))
                    self._add(call["file"], call["cmd"].lower(), call["args"])

    def _add(self, file: str, command: str, arguments: list[str]) -> None:
        items = [item for argument in arguments for item in argument.split(";") if item]
        paths = [item for item in items if item.startswith("/")]
        if command in ("if", "elseif", "while"):
            paths = [path for test, path in pairwise(arguments) if test in _FILE_TESTS]
        elif command == "file" and arguments[0].startswith("GLOB"):
            paths = [path for pattern in paths for path in _listed_by(pattern, arguments[0] == "GLOB_RECURSE")]
        elif command == "execute_process":
            self.commands.append((file, items))
        elif command in ("find_package", "find_library", "find_path", "find_file"):
            self.search_roots.update(paths)
            self.search_subfolders.update(_subfolders(items))
        self.paths.update(paths)


def _listed_by(pattern: str, recursive: bool) -> Iterator[str]:
    """Yield the folders that a glob lists. A match comes or goes only when one of them changes."""
    while re.search(r"[*?[]", pattern):
        pattern = os.path.dirname(pattern)
        yield pattern
        yield from glob.glob(os.path.join(pattern, "**/" if recursive else ""), recursive=True)
    yield pattern


def _subfolders(items: list[str]) -> set[str]:
    """Return each suffix of a search, the folder in each name such as ``foo/foo.h``, and the two together."""
    suffixes = items[items.index("PATH_SUFFIXES") + 1 :] if "PATH_SUFFIXES" in items else []
    folders = {os.path.dirname(item) for item in items if not item.startswith("/") and " " not in item}
    return {os.path.join(suffix, folder).strip("/") for suffix in ("", *suffixes) for folder in folders} - {""}
