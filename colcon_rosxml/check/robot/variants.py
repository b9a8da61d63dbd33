"""Which robot a file is written for, and which of the names in it are really missing.

Robots are expanded with their defaults, while a file may be meant for other arguments. So a name that the robot lacks
is a mistake only if no template near by could give it either.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Literal

from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import RosxmlError, did_you_mean, suggestion_of
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.workspace.facts.records import NameKind
from colcon_rosxml.workspace.facts.summary import words_in
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.robots import RobotOutline

Part = Literal["link", "joint"]

MOST_SUGGESTIONS = 50
"""Each suggestion searches all names, which a generated robot with thousands of faults could not afford."""


def names_in(robot: RobotOutline, part: Part) -> tuple[str, ...]:
    return robot.links if part == "link" else robot.joints


def is_in(robot: RobotOutline, packages: Iterable[WorkspacePackage | None]) -> bool:
    """Return whether a robot's file lies in one of these packages."""
    return any(it and robot.file.startswith((f"{it.share}/", f"{it.source}/")) for it in packages)


def suggestion_for(name: str, known: Iterable[str]) -> str | None:
    """Return a hint with the name that was meant. Joints often differ only in a number, which is no misspelling."""
    hint = did_you_mean(name, known)
    return hint if hint and _numbers_in(suggestion_of(hint) or "") == _numbers_in(name) else None


def _numbers_in(text: str) -> list[str]:
    return [digits.lstrip("0") for digits in re.findall(r"\d+", text)]


def is_unexpanded(file: CheckedFile) -> bool:
    """Return whether a URDF with no directive is meant to go through xacro, which may change its attributes."""
    return file.kind == "urdf" and ("xmlns:xacro" in file.text or file.workspace.uses_of(file.path).is_included)


def packages_around(file: CheckedFile, *more: WorkspacePackage | None) -> Iterator[WorkspacePackage]:
    """Yield the package of a file and these others, and all in the workspace that they depend on."""
    queue = list({it.name: it for it in (file.package, *more) if it}.values())
    seen = {package.name for package in queue}
    for package in queue:
        file.consulted.add(package.source)
        yield package
        queue += filter(None, (file.workspace.package(name) for name in package.dependencies if name not in seen))
        seen.update(package.dependencies)


def text_at(file: CheckedFile, path: str) -> str:
    """Return the text of a file, or an empty one if it is missing or cannot be read."""
    try:
        return decode(file.inputs.read_optional(path) or b"", path)
    except RosxmlError:
        return ""


class Variants:
    """The names that the templates around a file and its robot may give, with any arguments."""

    def __init__(self, file: CheckedFile, robot: RobotOutline) -> None:
        self._file, self._workspace, self._robot = file, file.workspace, robot

    def lacking(self, part: Part, names: Iterable[str]) -> list[str]:
        """Return the first of these links or joints that the robot lacks, and that seemingly no variant of it has."""
        known = set(names_in(self._robot, part))
        unknown = (name for name in dict.fromkeys(names) if name not in known and not self._defines(part, name))
        return [
            name
            for name in islice(unknown, MOST_SUGGESTIONS)
            if suggestion_for(name, known) or not (self._may_give(part, name) or self._has_unseen_parts)
        ]

    def may_write(self, kind: NameKind, name: str) -> bool:
        """Return whether a template may give a part of ``<ros2_control>`` that has this name."""
        return self._defines(kind, name) or any(self._patterns_for(kind, name))

    @property
    def has_fixed_name(self) -> bool:
        """Whether no argument can give the robot another name."""
        return not any(self._workspace.computes_names(package, "robot") for package in self._packages())

    @cached_property
    def _has_unseen_parts(self) -> bool:
        """Whether a template can include a file from outside the workspace, such as a gripper."""
        included = (it for package in self._packages() for it in self._workspace.names_in(package, "included-package"))
        return not all(map(self._workspace.package, included))

    def _may_give(self, part: Part, name: str) -> bool:
        patterns = list(self._patterns_for(part, name))
        # A name such as ${name}_joint fits nearly anything, so the words must be there too.
        is_telling = any(set(words_in(it.lower())) - {"joint", "link"} for it in patterns)
        return is_telling or (bool(patterns) and all(self._defines("word", word) for word in words_in(name)[-3:]))

    def _defines(self, kind: NameKind, name: str) -> bool:
        return any(self._workspace.defines(package, kind, name) for package in self._packages())

    def _patterns_for(self, kind: NameKind, name: str) -> Iterator[str]:
        return (it for package in self._packages() for it in self._workspace.patterns_for(package, kind, name))

    def _packages(self) -> Iterator[str]:
        return (it.name for it in packages_around(self._file, self._workspace.owner_of(self._robot.file)))
