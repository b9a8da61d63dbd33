"""Which files of a package include or load which, worked out once from their summaries."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from fnmatch import filter as matching
from typing import NamedTuple

from colcon_rosxml.workspace.roles.summary import FileSummary, Reference

_HABIT = 3
"""How many robots must define a name for what they include, before that counts as the package's habit."""


class Uses(NamedTuple):
    is_included: bool = False
    """By another template."""
    is_loaded: bool = False
    """By a launch file."""


class Definers(NamedTuple):
    exist: bool = False
    are_a_habit: bool = False
    """Whether many templates define the name and then include something."""


class IncludeGraph:
    def __init__(self, package: str, summaries: Mapping[str, FileSummary]) -> None:
        self._package, self._summaries = package, summaries
        self._by_own_name: dict[str, list[str]] = {}
        for name, summary in summaries.items():
            if summary.kind in ("template", "urdf"):
                self._by_own_name.setdefault(os.path.basename(name), []).append(name)
        self._matches: dict[str, list[str]] = {}
        self._included: set[str] = set()
        self._loaded: set[str] = set()
        self._definers: Counter[str] = Counter()
        self._including_definers: Counter[str] = Counter()
        for name, summary in summaries.items():
            self._add(name, summary)

    def uses_of(self, name: str) -> Uses:
        return Uses(name in self._included, name in self._loaded)

    def definers_of(self, defined: str, besides: str) -> Definers:
        own = self._summaries.get(besides)
        own_count = bool(own and defined in (*own.defines, *own.links))
        return Definers(self._definers[defined] > own_count, self._including_definers[defined] >= _HABIT)

    def _add(self, name: str, summary: FileSummary) -> None:
        used = {file for reference in summary.references for file in self._files_for(reference, name)} - {name}
        if summary.kind != "template":
            self._loaded |= used
            return
        self._included |= used
        self._definers.update({*summary.defines, *summary.links})
        self._including_definers.update(summary.defines if summary.references else ())

    def _files_for(self, reference: Reference, user: str) -> Iterator[str]:
        """The files that a reference may mean. Among files of one name, the folders that it names decide."""
        own_name = os.path.basename(reference.pattern)
        if reference.package not in ("", self._package) or not own_name.strip("*"):
            return
        if own_name not in self._matches:
            self._matches[own_name] = matching(self._by_own_name, own_name) if "*" in own_name else [own_name]
        beside = os.path.normpath(os.path.join(os.path.dirname(user), reference.pattern))
        if beside in self._summaries:
            yield beside
            return
        tail = "*/" + reference.pattern.rpartition("../")[2].lstrip("/")
        namesakes = [file for match in self._matches[own_name] for file in self._by_own_name.get(match, ())]
        in_folder = [it[1:] for it in matching((f"/{it}" for it in namesakes), tail)]
        yield from in_folder or ([] if own_name.startswith("*.") else namesakes)
