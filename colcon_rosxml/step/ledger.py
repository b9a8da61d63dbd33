"""What the terminal has shown, and how each package stood when it was last built.

It is what lets a build show only new warnings, and end with one line for the whole workspace. Losing it only means
that warnings are shown once more.
"""

import contextlib
import os
import threading
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError, counted, listed, printable
from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.built import BuiltWorkspace


class Mark(NamedTuple):
    """A warning, as far as is needed to know it again."""

    cause: str
    """What findings with the same cause have in common, such as their rule and line."""
    wording: str
    """Its rule, file and message. With these the same, a warning that has only moved to another line is not new."""


class Tally(NamedTuple):
    states: Mapping[str, int] = {}
    """How many files are in each state."""
    marks: Sequence[Mark] = ()


class Ledger:
    """The ledger of one build, whose steps may run in several threads."""

    def __init__(self, workspace: BuiltWorkspace) -> None:
        self._workspace = workspace
        self._path = os.path.join(workspace.options.build_base, "colcon_rosxml_ledger.jsonl")
        self._lock = threading.Lock()
        self.now: dict[str, Tally] = {}
        self.removed: list[str] = []
        self._shown: set[str] = set()

    @cached_property
    def earlier(self) -> dict[str, Tally]:
        content = stored.load(self._path) or {}
        known = ((name, fields) for name, fields in content.items() if name in self._workspace.packages)
        return {name: Tally(states, [Mark(*mark) for mark in marks]) for name, (states, marks) in known}

    def to_show(self, package: str, marks: Sequence[Mark], always: bool) -> list[bool]:
        """Which of a package's warnings are new or have changed, and are not shown already for another package."""
        with self._lock:
            own = self.earlier.get(package, Tally()).marks
            before, now = Counter(it.wording for it in own), Counter(it.wording for it in marks)
            known, news = set(own), []
            for mark in marks:
                is_old = mark in known or now[mark.wording] <= before[mark.wording] or mark.cause in self._shown
                is_elsewhere = package not in self._reporters.get(mark.cause, {package})
                news.append(always or not (is_old or is_elsewhere))
            self._shown.update(mark.cause for mark, is_new in zip(marks, news, strict=True) if is_new)
            return news

    @property
    def has_shown(self) -> bool:
        return bool(self._shown)

    def save(self) -> None:
        with contextlib.suppress(RosxmlError):
            stored.save(self._path, dict(sorted((self.earlier | self.now).items())))

    def closing_line(self, unbuilt: Mapping[str, Mapping[str, int]]) -> str | None:
        """The line with which a build ends. ``unbuilt`` has the states of the packages that it has left alone."""
        tallies = self.earlier | self.now
        states = {name: tally.states for name, tally in tallies.items()} | dict(unbuilt)
        total: Counter[str] = Counter()
        for counts in states.values():
            total.update(counts)
        causes = {mark.cause for tally in tallies.values() for mark in tally.marks}
        new, old = len(causes & self._shown), len(causes - self._shown)
        to_declare = [name for name, it in states.items() if it.get("needs-argument") or it.get("misnamed")]
        init = f" (rosxml init {to_declare[0]})" if len(to_declare) == 1 else " (rosxml init)"
        undeclared = [
            total["needs-argument"] and f"{_robots(total['needs-argument'], 'needs', 'need')} arguments",
            total["misnamed"] and f"{_robots(total['misnamed'], 'is a template', 'are templates')} named .urdf",
        ]
        troubles = [
            total["waiting"] and f"{_robots(total['waiting'], 'needs', 'need')} a package or a variable",
            total["broken"] + total["failed"] and f"{total['broken'] + total['failed']} broken",
            new and f"{counted(new, 'warning')} above",
            old and f"{counted(old, 'warning')} as before",
        ]
        parts = [
            total["fresh"] and f"{counted(total['fresh'], 'file')} current",
            total["stale"] and f"{total['stale']} stale",
            self.removed and f"removed {listed(self.removed, 2)}",
            any(undeclared) and _joined(undeclared) + init,
            *troubles,
        ]
        status = " (rosxml status)" if total["stale"] or total["waiting"] or old else ""
        return printable(f"rosxml: {_joined(parts)}{status}") if any(parts) else None

    @cached_property
    def _reporters(self) -> dict[str, set[str]]:
        """For each cause, the packages that had it."""
        reporters: dict[str, set[str]] = {}
        for name, tally in self.earlier.items():
            for mark in tally.marks:
                reporters.setdefault(mark.cause, set()).add(name)
        return reporters


def _robots(count: int, singular: str, plural: str) -> str:
    return f"{counted(count, 'robot')} {singular if count == 1 else plural}"


def _joined(parts: Iterable[object]) -> str:
    return "; ".join(str(part) for part in parts if part)
