"""Runs CMake on a project that uses one package, and explains why if that fails."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from rospack_compat.errors import RospackError
from rospack_compat.exports.cmake.answer import CMakeAnswer
from rospack_compat.exports.cmake.config_file import ConfigFile
from rospack_compat.exports.cmake.project import CMAKE_LISTS, FLAGS_TARGET, SOURCE_FILE, STANDARD_TARGET
from rospack_compat.exports.cmake.reply import Reply, request_reply
from rospack_compat.exports.cmake.trace import TRACE_FILE
from rospack_compat.exports.cmake.watched import Watched, watched_by
from rospack_compat.index.crawl import split_search_path

# These are meant for the user's own build.
_DROPPED_VARIABLES = ("CFLAGS", "CXXFLAGS", "LDFLAGS", "MAKEFLAGS", "CMAKE_COLOR_DIAGNOSTICS", "CLICOLOR_FORCE")
_SETTINGS = {
    "CMAKE_FIND_USE_PACKAGE_REGISTRY": "OFF",
    # Without this, CMake 4 refuses the config files of older packages.
    "CMAKE_POLICY_VERSION_MINIMUM": "3.5",
}
_MESSAGE = re.compile(r"^CMake (Error|Warning)(?: (?:at|in) (.+?)(?::(\d+) \(\w+\))?)?:(.*(?:\n(?: .*|$))*)", re.M)
_MISSING_PACKAGE = re.compile(r'(?:provided by|configuration file for package) "([^"]+)"|Could NOT find (\S+)')
_MISSING_COMPILER = re.compile(r"CMAKE_(CXX|C)_COMPILER|environment variable (CXX|C)C?:|The (C\+\+|C) compiler")


def probe(config: ConfigFile, environ: Mapping[str, str]) -> tuple[CMakeAnswer, Watched]:
    """Return CMake's answer, and what it depends on. Raises RospackError."""
    environ = _cmake_environment(config, environ)
    with TemporaryDirectory(prefix="rosxml-flags-") as scratch:
        source = Path(scratch).resolve()
        build = source / "build"
        (source / "CMakeLists.txt").write_text(CMAKE_LISTS)
        (source / SOURCE_FILE).touch()
        request_reply(build)
        command = _command(config, source, build, environ)
        done = subprocess.run(command, env=environ, cwd=source, stdin=subprocess.DEVNULL, capture_output=True)
        complaints = os.fsdecode(done.stderr)
        if done.returncode:
            raise _failure(config, complaints or f"it ended with status {done.returncode}")
        warnings = {_one_line(found[4]): None for found in _MESSAGE.finditer(complaints) if found[1] == "Warning"}
        reply = Reply(build)
        if libraries := reply.own_libraries():
            reason = f"each CMake project that uses it must build '{libraries[0]}' from source"
            raise RospackError(f"package '{config.name}' has no flags that work without CMake: {reason}", config.path)
        answer = reply.answer([f"CMake warns about package '{config.name}': {text}" for text in warnings])
        watched = watched_by(config, build, reply, answer, environ)
    return answer, watched._replace(
        paths=[*watched.paths, command[0]],
        variables=[name for name in watched.variables if name not in _DROPPED_VARIABLES],
    )


def _cmake_environment(config: ConfigFile, environ: Mapping[str, str]) -> dict[str, str]:
    kept = {name: value for name, value in environ.items() if name not in _DROPPED_VARIABLES}
    prefixes = os.pathsep.join(config.prefixes)
    return {**kept, "CMAKE_PREFIX_PATH": prefixes, "AMENT_PREFIX_PATH": prefixes}


def _command(config: ConfigFile, source: Path, build: Path, environ: Mapping[str, str]) -> list[str]:
    def program(name: str) -> str | None:
        return shutil.which(name, path=environ.get("PATH", os.defpath))

    needs = f"the flags of package '{config.name}' come from its CMake files"
    if not (cmake := program("cmake")):
        raise RospackError(f"{needs}, but cmake is not on PATH", hint="install CMake (apt install cmake)")
    if not (program("make") or program("ninja")):
        raise RospackError(f"{needs}, but neither make nor ninja is on PATH", hint="install one (apt install make)")
    settings = {**_SETTINGS, "ROSXML_PACKAGE": config.name, f"{config.name}_DIR:PATH": os.path.dirname(config.path)}
    if python := _python_with_ament(environ):
        settings |= {"Python3_EXECUTABLE": python, "PYTHON_EXECUTABLE": python}
    return [
        os.path.abspath(cmake),
        *("-S", str(source), "-B", str(build), "-G", "Ninja" if program("ninja") else "Unix Makefiles"),
        *("-Wno-dev", "-Wno-deprecated", "--no-warn-unused-cli"),
        *("--trace-expand", "--trace-format=json-v1", f"--trace-redirect={build / TRACE_FILE}"),
        *(f"-D{name}={value}" for name, value in settings.items()),
    ]


def _python_with_ament(environ: Mapping[str, str]) -> str | None:
    """Return a Python that can run ament's scripts. The first on PATH is often a virtual environment that cannot."""
    folders = [*split_search_path(environ.get("PATH")), "/usr/bin"]
    candidates = [*(os.path.abspath(os.path.join(folder, "python3")) for folder in folders), sys.executable]
    for python in filter(shutil.which, dict.fromkeys(candidates)):
        test = [python, "-c", "import ament_package.templates"]
        if not subprocess.run(test, env=environ, cwd="/", stdin=subprocess.DEVNULL, capture_output=True).returncode:
            return python
    return None


def _failure(config: ConfigFile, complaints: str) -> RospackError:
    """Return an error that names what CMake was missing, or else repeats its first error."""
    first = next((found for found in _MESSAGE.finditer(complaints) if found[1] == "Error"), None)
    reason = _one_line(first[4] if first else complaints)
    start = f"cannot get the flags of package '{config.name}'"
    if compiler := _MISSING_COMPILER.search(reason):
        language, variable = ("C", "CC") if compiler[compiler.lastindex or 0] == "C" else ("C++", "CXX")
        hint = f"install one (apt install g++), or set {variable} to it"
        return RospackError(f"{start}: CMake finds no working {language} compiler", hint=hint)
    if "No module named 'ament_package'" in complaints:
        hint = "source your ROS install, or install ament_package (apt install python3-ament-package)"
        return RospackError(f"{start}: its CMake files need a Python that has ament_package", hint=hint)
    if missing := _MISSING_PACKAGE.search(reason):
        hint = "install it, or source the workspace that has it"
        return RospackError(f"{start}: CMake cannot find its dependency '{missing[1] or missing[2]}'", hint=hint)
    in_package = first and first[3] and os.path.isabs(first[2])
    file, line = (first[2], int(first[3])) if first and in_package else (config.path, None)
    return RospackError(f"{start}: CMake says: {reason}", file, line)


def _one_line(text: str) -> str:
    """Return a message of CMake on one line, and without the names of our targets, which mean nothing to the user."""
    return re.sub(
        rf'[Tt]arget "?(?:{FLAGS_TARGET}|{STANDARD_TARGET})"?', "a program that uses it", " ".join(text.split())
    )
