"""The commands of a CMake file, with its variables filled in and its loops written out."""

import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from colcon_rosxml.workspace.install_rules.copies import BUILT, UNKNOWN

_TOKEN = r"""(?sx)
    \#\[(=*)\[.*?(?:\]\1\]|\Z) | \#[^\n]*
    | \[(=*)\[(?P<bracketed>.*?)(?:\]\2\]|\Z)
    | "(?P<quoted>(?:[^"\\]|\\.)*)"
    | (?P<word>(?:[^\s()\#"\\]|\\.)+)
    | (?P<bracket>[()])
"""
_VARIABLE = re.compile(r"\$(ENV|CACHE)?\{([^${}]*)\}")
_MOST_STEPS = 20_000
_LONGEST_VALUE = 2_000
_DEEPEST_LOOP = 8
_GLOB_OPTIONS = ("CONFIGURE_DEPENDS", "FOLLOW_SYMLINKS", "LIST_DIRECTORIES", "true", "false", "TRUE", "FALSE")
_BLOCKS = ("if", "while", "function", "macro")


class CMakeCommand(NamedTuple):
    name: str
    words: Sequence[str]
    line: int
    is_conditional: bool = False
    """Whether a branch decides if it is run, or what its words are."""


class TooLongError(Exception):
    """The loops of a file run for longer than we follow them."""


def commands_in(text: str, package: str) -> Iterator[CMakeCommand]:
    """Yield the commands. Every branch counts as taken, and a function's body as run once with unknown arguments."""
    return _Run(package).commands(list(_parse(text)))


def _parse(text: str) -> Iterator[CMakeCommand]:
    words: list[str] = []
    name, depth, line, counted = "", 0, 1, 0
    for token in re.finditer(_TOKEN, text):
        if token["bracket"] == "(":
            depth += 1
        elif token["bracket"] and depth:
            depth -= 1
            if not depth:
                yield CMakeCommand(name, words, line)
        elif token.lastgroup and depth:
            words.append(token[token.lastgroup])
        elif token["word"]:
            line, counted = line + text.count("\n", counted, token.start()), token.start()
            name, words = token["word"].lower(), []


class _Run:
    def __init__(self, package: str) -> None:
        self._steps = self._open_blocks = 0
        self._may_have_returned = self._is_conditional = False
        self._set_in_a_branch: set[str] = set()
        folders = {
            "CMAKE_INSTALL_PREFIX": ".",
            "CMAKE_INSTALL_BINDIR CATKIN_GLOBAL_BIN_DESTINATION": "bin",
            "CMAKE_INSTALL_LIBDIR CATKIN_GLOBAL_LIB_DESTINATION CATKIN_PACKAGE_LIB_DESTINATION": "lib",
            "CMAKE_INSTALL_INCLUDEDIR CATKIN_GLOBAL_INCLUDE_DESTINATION CATKIN_PACKAGE_INCLUDE_DESTINATION": "include",
            "CMAKE_INSTALL_DATADIR CMAKE_INSTALL_DATAROOTDIR CATKIN_GLOBAL_SHARE_DESTINATION": "share",
            "CATKIN_PACKAGE_BIN_DESTINATION": f"lib/{package}",
            "CATKIN_PACKAGE_SHARE_DESTINATION": f"share/{package}",
            "PYTHON_INSTALL_DIR CATKIN_GLOBAL_PYTHON_DESTINATION CATKIN_PACKAGE_PYTHON_DESTINATION": "lib/python",
            "CMAKE_SOURCE_DIR CMAKE_CURRENT_SOURCE_DIR CMAKE_CURRENT_LIST_DIR PROJECT_SOURCE_DIR": ".",
            "CMAKE_BINARY_DIR CMAKE_CURRENT_BINARY_DIR PROJECT_BINARY_DIR CATKIN_DEVEL_PREFIX": BUILT,
            "PROJECT_NAME CMAKE_PROJECT_NAME": package,
        }
        self._variables = {name: [value] for names, value in folders.items() for name in names.split()}

    def commands(self, written: Sequence[CMakeCommand], depth: int = 0) -> Iterator[CMakeCommand]:
        position = 0
        while position < len(written):
            name, words, line, _ = written[position]
            self._is_conditional = self._open_blocks > 0 or self._may_have_returned
            self._may_have_returned |= name == "return"
            words = [value for word in words for value in self._expanded(word)]
            position, self._steps = position + 1, self._steps + 1 + len(words)
            if self._steps > _MOST_STEPS or depth > _DEEPEST_LOOP:
                raise TooLongError
            if name == "foreach" and words:
                body = written[position : _end_of_loop(written, position)]
                position += len(body)
                items = self._items(words[1:])
                (self._set_in_a_branch.add if self._is_conditional else self._set_in_a_branch.discard)(words[0])
                for item in items:
                    self._variables[words[0]] = [item]
                    yield from self.commands(body, depth + 1)
            elif not self._changes_state(name, words):
                yield CMakeCommand(name, words, line, self._is_conditional)

    def _expanded(self, word: str) -> list[str]:
        if (whole := _VARIABLE.fullmatch(word)) and not whole[1]:
            return self._values(whole[2])
        count = 1
        while count and len(word) < _LONGEST_VALUE:
            word, count = _VARIABLE.subn(self._value_in_text, word)
        if "$<" in word:  # a generator expression
            word = word.partition("$<")[0] + UNKNOWN + word.rpartition(">")[2]
        return [UNKNOWN] if count else [part for part in word.split(";") if part]

    def _values(self, name: str) -> list[str]:
        self._is_conditional |= name in self._set_in_a_branch
        return self._variables.get(name, [UNKNOWN])

    def _value_in_text(self, use: re.Match[str]) -> str:
        values = [] if use[1] else self._values(use[2])
        return values[0] if len(values) == 1 else UNKNOWN

    def _items(self, words: list[str]) -> list[str]:
        if words[:2] == ["IN", "LISTS"]:
            return [item for name in words[2:] for item in self._values(name)]
        if words[:2] == ["IN", "ITEMS"]:
            return words[2:]
        return [UNKNOWN] if words[:1] in (["IN"], ["RANGE"]) else words

    def _changes_state(self, name: str, words: list[str]) -> bool:
        """Carry out a command if it only opens a block, closes one, or sets variables, and return whether it does."""
        if name.removeprefix("end") in _BLOCKS:
            self._open_blocks += -1 if name.startswith("end") else 1
            for parameter in words[1:] if name in ("function", "macro") else ():
                self._set(parameter, [UNKNOWN])
        elif name == "project" and words:
            self._variables["PROJECT_NAME"] = words[:1]
        elif name == "set" and words:
            self._set(words[0], [UNKNOWN] if "CACHE" in words else words[1:])
        elif name == "list" and words[1:] and words[0] in ("APPEND", "PREPEND"):
            self._set(words[1], [*self._variables.get(words[1], ()), *words[2:]])
        elif name == "file" and words[1:] and words[0] in ("GLOB", "GLOB_RECURSE"):
            self._set(words[1], _globbed(words[2:], words[0] == "GLOB_RECURSE"))
        elif name in ("list", "string", "get_filename_component", "cmake_path"):
            for variable in self._variables.keys() & set(words):
                self._variables[variable] = [UNKNOWN]
        else:
            return name in ("else", "elseif", "endforeach")
        return True

    def _set(self, name: str, values: list[str]) -> None:
        """Set a variable. What is set in a block may or may not replace the earlier value."""
        if self._is_conditional:
            self._set_in_a_branch.add(name)
        earlier = self._variables.get(name, []) if self._open_blocks else []
        self._variables[name] = list(dict.fromkeys([*earlier, *values]))


def _end_of_loop(written: Sequence[CMakeCommand], start: int) -> int:
    depth = 1
    for position in range(start, len(written)):
        depth += {"foreach": 1, "endforeach": -1}.get(written[position].name, 0)
        if not depth:
            return position
    return len(written)


def _globbed(words: list[str], is_recursive: bool) -> list[str]:
    if "RELATIVE" in words:
        return [UNKNOWN]
    # A pattern that matches nothing is no fault, so none is left looking like the name of one file.
    patterns = [it if "*" in it else f"{it}*" for it in words if it not in _GLOB_OPTIONS]
    return (
        [os.path.join(folder, UNKNOWN, name) for folder, name in map(os.path.split, patterns)]
        if is_recursive
        else patterns
    )
