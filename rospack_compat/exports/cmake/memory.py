"""Remembers CMake's answer until a path or an environment variable that it depends on changes."""

import os
import time
from collections.abc import Iterable, Mapping
from zlib import crc32

from rospack_compat.exports.cmake.answer import CMakeAnswer
from rospack_compat.exports.cmake.config_file import ConfigFile
from rospack_compat.exports.flags import Flags
from rospack_compat.index.cache_file import CacheFile
from rospack_compat.index.stamps import MISSING, is_settled, stamp_of, stamps_match

# Each setting of these gets a file of its own, so that two shells do not push out each other's answers.
_KEY_VARIABLES = ("PATH", "PYTHONPATH", "CC", "CXX", "AMENT_PREFIX_PATH")
_KEY_STARTS = ("CMAKE_", "PKG_CONFIG")
# A shell changes these all the time.
_SHELL_VARIABLES = ("_", "OLDPWD", "PWD", "SHLVL")


def recall(config: ConfigFile, environ: Mapping[str, str]) -> Flags | None:
    """Return the flags that CMake gave before, if it would give them again."""
    if not (stored := _file(config, environ).load()):
        return None
    paths, stamps, variables, digests, *answer = stored
    if digests != _digests(variables, environ) or not stamps_match(paths, stamps):
        return None
    return CMakeAnswer(*answer).flags()


def ask_cmake(config: ConfigFile, environ: Mapping[str, str]) -> Flags:
    """Run CMake, and remember its answer. Raises RospackError, and remembers no failure."""
    from rospack_compat.exports.cmake.probe import probe

    started = time.time_ns()
    answer, watched = probe(config, environ)
    stamps = _stamps_since(watched.paths, started)
    if stamps is not None:
        digests = _digests(watched.variables, environ)
        _file(config, environ).save([watched.paths, stamps, watched.variables, digests, *answer])
    return answer.flags()


def _file(config: ConfigFile, environ: Mapping[str, str]) -> CacheFile:
    names = sorted(name for name in environ if name in _KEY_VARIABLES or name.startswith(_KEY_STARTS))
    return CacheFile(environ, "cmake", (tuple(config), [(name, environ[name]) for name in names]))


def _digests(variables: Iterable[str], environ: Mapping[str, str]) -> list[str]:
    """Return a checksum of each variable, since a value may be a secret. The empty name stands for all variables."""

    def everything() -> list[tuple[str, str]]:
        return sorted(item for item in environ.items() if item[0] not in _SHELL_VARIABLES)

    values = (environ.get(name) if name else everything() for name in variables)
    return [hex(crc32(ascii(value).encode())) for value in values]


def _stamps_since(paths: Iterable[str], started: int) -> list[str] | None:
    """Return the stamp of each path, or None if one changed while CMake ran or just before."""
    stamps = []
    for path in paths:
        try:
            status = os.stat(path)
        except OSError:
            stamps.append(MISSING)
            continue
        if started < status.st_ctime_ns <= time.time_ns() or not is_settled(status, started):
            return None
        stamps.append(stamp_of(status))
    return stamps
