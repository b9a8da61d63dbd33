"""Which robot a file is written for, and which of the names in it are really missing.

Robots are expanded with their defaults, while a file may be meant for other arguments. So a name that the robot lacks
is a mistake only if no template near by could give it either.
"""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Literal

from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import RosxmlError, did_you_mean
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.view import RobotOutline

Part = Literal["link", "joint"]

MOST_SUGGESTIONS = 50
"""Each suggestion searches all names, which a generated robot with thousands of faults could not afford."""
_HOLE = r"\$\{[^}]*\}|\$\([^)]*\)"
_DEFINITIONS = {"link": r"<link\s[^<>]*>", "joint": r"<(?:gpio\s|joint\s(?=[^<>]*\btype\s*=))[^<>]*>"}
"""A controller may take a <gpio> of ros2_control for its joint."""
_NAME = r"""\bname\s*=\s*(?:"([^"]*)"|'([^']*)')"""


def names_in(robot: RobotOutline, part: Part) -> tuple[str, ...]:
    return robot.links if part == "link" else robot.joints


def best_fits(robots: Iterable[RobotOutline], names: Collection[str]) -> list[RobotOutline]:
    """The robots that have the most of these links and joints, or none if no robot has any."""
    wanted = set(names)
    scored = [(len(wanted.intersection((*it.links, *it.joints))), it) for it in robots]
    best = max((score for score, _ in scored), default=0)
    return [robot for score, robot in scored if score == best > 0]


def suggestion_for(name: str, known: Iterable[str]) -> str | None:
    """A robot's joints and meshes often differ only in a number, so a seventh one is no misspelt sixth."""
    hint = did_you_mean(name, known)
    return hint if hint and _numbers_in(hint) == _numbers_in(name) else None


def _numbers_in(text: str) -> list[str]:
    return [digits.lstrip("0") for digits in re.findall(r"\d+", text)]


def is_unexpanded(file: CheckedFile) -> bool:
    """Whether a URDF with no directive is still meant to go through xacro, which may change its attributes."""
    return file.kind == "urdf" and ("xmlns:xacro" in file.text or file.workspace.uses_of(file.path).is_included)


def packages_around(file: CheckedFile, *more: WorkspacePackage | None) -> Iterator[WorkspacePackage]:
    """The package of a file and these others, and all in the workspace that they depend on."""
    queue = list({it.name: it for it in (file.package, *more) if it}.values())
    seen = {package.name for package in queue}
    for package in queue:
        yield package
        queue += filter(None, (file.workspace.package(name) for name in package.dependencies if name not in seen))
        seen.update(package.dependencies)


def texts_in(file: CheckedFile, package: WorkspacePackage, *kinds: str) -> Iterator[tuple[str, str]]:
    """The name and the text of a package's files of some kinds. One that cannot be read has a finding of its own."""
    for name, summary in file.workspace.summaries(package.name).items():
        if summary.kind in kinds and (
            text := text_at(file, file.workspace.source_of(os.path.join(package.share, name)))
        ):
            yield name, text


def text_at(file: CheckedFile, path: str) -> str:
    """Empty for a file that is missing or cannot be read."""
    try:
        return decode(file.inputs.read_optional(path) or b"", path)
    except RosxmlError:
        return ""


class Variants:
    """The names that the templates around a file and its robot may give, with any arguments."""

    def __init__(self, file: CheckedFile, robot: RobotOutline) -> None:
        self._file, self._robot = file, robot

    def lacking(self, part: Part, names: Iterable[str]) -> list[str]:
        """The first of these links or joints that the robot lacks, and that seemingly no variant of it has."""
        known = set(names_in(self._robot, part))
        if not (unknown := [name for name in dict.fromkeys(names) if name not in known]):
            return []
        tags = (re.search(_NAME, tag) for tag in re.findall(_DEFINITIONS[part], self._text))
        written = {tuple(re.split(f"(?:{_HOLE})+", it[1] or it[2] or "")) for it in tags if it}
        without_prefix = set(map("".join, written))
        return [
            name
            for name in [it for it in unknown if it not in without_prefix][:MOST_SUGGESTIONS]
            if suggestion_for(name, known)
            or not (any(self._may_give(it, name) for it in written) or self._has_unseen_parts)
        ]

    def may_write(self, tag: str, name: str) -> bool:
        """Whether a template may give a part of ``<ros2_control>`` that has this tag and name, and nothing else."""
        written = re.findall(rf"""<{tag}\s+name\s*=\s*"([^"]*)"\s*/?>""", self._text)
        return any(_has_in_order(name, re.split(f"(?:{_HOLE})+", it)) for it in written)

    @property
    def has_fixed_name(self) -> bool:
        """Whether no argument can give the robot another name."""
        return not re.search(r"""<robot\s[^<>]*\bname\s*=\s*["'][^"']*\$""", self._text)

    @cached_property
    def _has_unseen_parts(self) -> bool:
        """Whether a template can include a file from outside the workspace, such as a gripper."""
        packages = set(re.findall(r"<xacro:include\s[^<>]*?\$\(find\s+([\w-]+)", self._text))
        return not all(map(self._file.workspace.package, sorted(packages)))

    def _may_give(self, pieces: Sequence[str], name: str) -> bool:
        if not _has_in_order(name, pieces):
            return False
        # A name such as ${name}_joint fits nearly anything, so the words must be there too.
        is_telling = bool(re.sub(r"joint|link|_", "", "".join(pieces).lower()))
        return is_telling or all(word in self._text for word in re.findall(r"[^\W\d_]+", name)[-3:])

    @cached_property
    def _text(self) -> str:
        packages = list(packages_around(self._file, self._file.workspace.owner_of(self._robot.file)))
        texts = (text for package in packages for _, text in texts_in(self._file, package, "template"))
        included = (text_at(self._file, path) for package in packages for path in self._other_includes(package))
        return "\n".join(re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", text) for text in (*texts, *included))

    def _other_includes(self, package: WorkspacePackage) -> Iterator[str]:
        """The included files whose names do not show that they are templates, such as arm.gazebo."""
        workspace = self._file.workspace
        for name, summary in workspace.summaries(package.name).items():
            for other, path in summary.references:
                if "*" not in path and not path.endswith((".xacro", ".urdf")):
                    owner = workspace.package(other)
                    folder = owner.share if owner else os.path.join(package.share, os.path.dirname(name))
                    yield workspace.source_of(os.path.normpath(f"{folder}/{path}"))


def _has_in_order(name: str, pieces: Sequence[str]) -> bool:
    """Whether a name is these pieces with any text between them."""
    if len(pieces) == 1 or not name.startswith(pieces[0]):
        return [name] == list(pieces)
    rest = name.removeprefix(pieces[0])
    for piece in pieces[1:-1]:
        if piece not in rest:
            return False
        rest = rest.partition(piece)[2]
    return rest.endswith(pieces[-1])
