"""What the environment hooks of packages do when the workspace is sourced, found without running them."""

import os
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from colcon_rosxml.core import limits
from colcon_rosxml.core.inputs import bytes_of
from colcon_rosxml.workspace.installed.stored import digest_of
from colcon_rosxml.workspace.package import WorkspacePackage

SOURCE = "source"


class HookAction(NamedTuple):
    """One line of a ``.dsv`` file, with its paths made absolute. ``source`` has no variable, and a script as value."""

    kind: str
    variable: str
    value: str


class HookWords(NamedTuple):
    """The words in the hooks of a package and of all that it depends on."""

    words: frozenset[str]
    stamp: str
    """A digest of what a shell would go by: the hooks, and the variables that they name."""


class Hooks:
    """The hooks of a workspace. Those of a package are read once, however many depend on it."""

    def __init__(self, packages: Mapping[str, WorkspacePackage], environ: Mapping[str, str]) -> None:
        self._packages, self._environ = packages, environ
        self._known: dict[str, HookWords] = {}

    def mentions(self, package: WorkspacePackage) -> HookWords:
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

    def _read(self, package: WorkspacePackage, inherited: list[HookWords]) -> HookWords:
        actions = list(actions_of(package))
        texts = [_script_text(it.value) if it.kind == SOURCE else it.variable for it in actions]
        words = frozenset(re.findall(r"\w+", "\n".join(texts)))
        variables = [(word, self._environ.get(word)) for word in sorted(words)]
        stamp = digest_of(ascii((actions, texts, variables, [mentions.stamp for mentions in inherited])).encode())
        return HookWords(words.union(*(mentions.words for mentions in inherited)), stamp)


def actions_of(package: WorkspacePackage) -> Iterator[HookAction]:
    """What colcon's setup.bash does for a package, in its order."""
    return _actions_in(os.path.join(package.share, "package.dsv"), package.prefix, set())


def _actions_in(path: str, prefix: str, seen: set[str]) -> Iterator[HookAction]:
    """The actions of a .dsv file, its own settings first. Of scripts with one stem, .dsv counts, or .bash, or .sh."""
    seen.add(path)
    scripts: dict[str, set[str]] = {}
    for line in _text(path).splitlines():
        kind, _, rest = line.partition(";")
        if kind == SOURCE:
            stem, suffix = os.path.splitext(os.path.join(prefix, rest))
            scripts.setdefault(stem, set()).add(suffix)
        elif rest and not kind.startswith("#"):
            yield from _settings(kind, rest, prefix)
    for stem, suffixes in scripts.items():
        if os.path.exists(f"{stem}.dsv"):
            yield from _actions_in(f"{stem}.dsv", prefix, seen) if f"{stem}.dsv" not in seen else ()
        elif not suffixes.isdisjoint((".bash", ".sh")):
            yield HookAction(SOURCE, "", stem + (".bash" if ".bash" in suffixes else ".sh"))


def _settings(kind: str, rest: str, prefix: str) -> Iterator[HookAction]:
    variable, _, written = rest.partition(";")
    for value in [written] if kind.startswith("set") else written.split(";"):
        path = os.path.join(prefix, value) if value else prefix
        if os.path.exists(path) or not (kind.startswith("set") or kind.endswith("-if-exists")):
            yield HookAction(kind, variable, path)
        elif kind.startswith("set"):
            yield HookAction(kind, variable, value)


def _script_text(path: str) -> str:
    """The text of a script. A .bash script often just sources the .sh beside it, so that is added."""
    return _text(path) + (_text(path.removesuffix("bash") + "sh") if path.endswith(".bash") else "")


def _text(path: str) -> str:
    return os.fsdecode(bytes_of(path, limits.FILE_BYTES))
