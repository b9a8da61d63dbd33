"""What the environment hooks of packages mention, found without running them."""

import glob
import os
import re
from collections.abc import Mapping
from typing import NamedTuple

from colcon_rosxml.build.package import Package
from colcon_rosxml.build.stored import digest_of

_HOOK_FOLDERS = ("hook", "environment", "catkin_env_hook")


class Mentions(NamedTuple):
    """Of the hooks of a package and of all that it depends on."""

    words: frozenset[str]
    stamp: str
    """A digest of what a shell would go by: the hooks, and the variables that they name."""


class Hooks:
    """Reads each package's hooks once, however many depend on it."""

    def __init__(self, packages: Mapping[str, Package], environ: Mapping[str, str]) -> None:
        self._packages, self._environ = packages, environ
        self._known: dict[str, Mentions] = {}

    def mentions(self, package: Package) -> Mentions:
        pending, entered = [package], set()
        while package.name not in self._known:
            last = pending[-1]
            entered.add(last.name)
            names = [name for name in last.dependencies if name in self._packages]
            if unread := [name for name in names if name not in self._known and name not in entered]:
                pending += (self._packages[name] for name in unread)
            elif pending.pop().name not in self._known:
                self._known[last.name] = self._read(last, [self._known[name] for name in names if name in self._known])
        return self._known[package.name]

    def _read(self, package: Package, inherited: list[Mentions]) -> Mentions:
        texts = [_text(path) for path in sorted(_hooks_of(package))]
        words = frozenset(re.findall(r"\w+", "\n".join(texts)))
        variables = [(word, self._environ.get(word)) for word in sorted(words)]
        stamp = digest_of(ascii((texts, variables, [mentions.stamp for mentions in inherited])).encode())
        return Mentions(words.union(*(mentions.words for mentions in inherited)), stamp)


def _hooks_of(package: Package) -> set[str]:
    listed = re.findall(r"^source;(.*\.sh)$", _text(os.path.join(package.share, "package.dsv")), re.MULTILINE)
    share = glob.escape(package.share)
    in_folders = (path for folder in _HOOK_FOLDERS for path in glob.glob(os.path.join(share, folder, "*.sh")))
    return {*(os.path.join(package.prefix, path) for path in listed), *in_folders}


def _text(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
