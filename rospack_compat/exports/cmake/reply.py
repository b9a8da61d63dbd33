"""Reads what CMake's file API tells about the configured project."""

import json
import os
import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from rospack_compat.exports.cmake.answer import CMakeAnswer
from rospack_compat.exports.cmake.project import FLAGS_TARGET, PROJECT_NAME, STANDARD_TARGET
from rospack_compat.exports.words import is_positional, options_and_libraries

_API = ".cmake/api/v1"
_MODEL, _FILES, _CACHE = "codemodel-v2", "cmakeFiles-v1", "cache-v2"
_OLDEST_STANDARD = "98"


def request_reply(build: Path) -> None:
    """Tell CMake, before it runs, to write the reply into this build folder."""
    (build / _API / "query").mkdir(parents=True)
    for kind in (_MODEL, _FILES, _CACHE):
        (build / _API / "query" / kind).touch()


class Reply:
    """The reply in a build folder."""

    def __init__(self, build: Path) -> None:
        self._scratch = str(build.parent)
        self._folder = build / _API / "reply"
        self._index = self._read(max(self._folder.glob("index-*.json")).name)["reply"]
        # Our own files have relative paths.
        inputs = [entry for entry in self._part(_FILES)["inputs"] if os.path.isabs(entry["path"])]
        inputs = [entry for entry in inputs if not entry.get("isGenerated")]
        self.package_files: list[str] = list({entry["path"]: 0 for entry in inputs if not entry.get("isCMake")})
        self.cmake_modules: list[str] = list({entry["path"]: 0 for entry in inputs if entry.get("isCMake")})

    def found_paths(self) -> list[str]:
        """Return the programs, libraries and folders that CMake's searches found."""
        entries = (entry for entry in self._part(_CACHE)["entries"] if entry["name"] != "CMAKE_INSTALL_PREFIX")
        return [entry["value"] for entry in entries if entry["type"] in ("FILEPATH", "PATH")]

    def own_libraries(self) -> list[str]:
        """Return the libraries that the package's files add to the project, for it to build. They do not exist."""
        targets = self._part(_MODEL)["configurations"][0]["targets"]
        needed = {target["id"] for target in self._target(FLAGS_TARGET).get("dependencies", ())}
        names = (target["name"] for target in targets if target["id"] in needed)
        return [name for name in names if self._target(name)["type"].endswith("_LIBRARY")]

    def answer(self, warnings: list[str]) -> CMakeAnswer:
        program = self._target(FLAGS_TARGET)
        compiling = _cxx_settings(program)
        options = _words(compiling.get("compileCommandFragments", ()))
        standard = []
        needed = compiling.get("languageStandard") or _cxx_settings(self._target(STANDARD_TARGET)).get(
            "languageStandard"
        )
        if needed and needed["standard"] != _OLDEST_STANDARD:
            standard.append(needed["standard"])
            # CMake puts its own option for the standard last.
            if "languageStandard" in compiling and options and options[-1].startswith("-std="):
                standard.append(options.pop())
        compiler_words = [
            *(f"-I{include['path']}" for include in compiling.get("includes", ())),
            *(f"-D{definition['define']}" for definition in compiling.get("defines", ())),
            *options,
        ]
        # Some packages give their user's own name or folders as a flag, as ament_cmake_ros does with ROS_PACKAGE_NAME.
        compiler_words = [word for word in compiler_words if PROJECT_NAME not in word and self._scratch not in word]
        linker_words = _words(program.get("link", {}).get("commandFragments", ()))
        return CMakeAnswer(compiler_words, _without_repeats(linker_words), standard, self.package_files, warnings)

    def _target(self, name: str) -> Any:
        targets = self._part(_MODEL)["configurations"][0]["targets"]
        return self._read(next(target["jsonFile"] for target in targets if target["name"] == name))

    def _part(self, kind: str) -> Any:
        return self._read(self._index[kind]["jsonFile"])

    def _read(self, name: str) -> Any:
        return json.loads((self._folder / name).read_text("utf-8", "surrogateescape"))


def _cxx_settings(target: Any) -> Any:
    return next(group for group in target["compileGroups"] if group["language"] == "CXX")


def _words(fragments: Iterable[Any]) -> list[str]:
    """Return the words of parts of a command line. CMake has quoted them for the build tool and its shell."""
    return [
        word for part in fragments for word in shlex.split(part["fragment"].replace("\\$$", "$").replace("\\$", "$"))
    ]


def _without_repeats(words: list[str]) -> list[str]:
    """Keep only the last place of each shared library. Static ones may need each other, and so must be repeated."""
    options, libraries = options_and_libraries(words)
    if any(map(is_positional, options)):
        return words
    shared = {library for library in libraries if library.startswith("/") and not library.endswith(".a")}
    last_place = {word: place for place, word in enumerate(words)}
    return [word for place, word in enumerate(words) if word not in shared or last_place[word] == place]
