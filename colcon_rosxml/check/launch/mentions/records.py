"""What a file names. A text that is not written out has ``UNKNOWN`` in it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from colcon_rosxml.workspace.install_rules.copies import UNKNOWN


class PackageMention(NamedTuple):
    name: str
    line: int
    is_optional: bool = False
    """Whether a Python launch file names it under a condition, as when it chooses among drivers."""
    is_guess: bool = False
    """Whether it may be the name of something else."""


class PathMention(NamedTuple):
    """A file or a folder in a package's share folder."""

    package: str
    name: str
    line: int
    may_be_absent: bool = False
    """Whether the file is tested for, or is one that a node writes."""
    is_loaded: bool = False
    """Whether a Python launch file includes it, or gives it to a node as its parameters."""


class Remap(NamedTuple):
    source: str
    target: str
    line: int


class NodeMention(NamedTuple):
    """All after ``line`` is read only from Python. For other launch files, the plan has it."""

    package: str
    program: str
    line: int
    name: str | None = None
    namespace: str | None = None
    parameter_files: tuple[PathMention, ...] = ()
    remaps: tuple[Remap, ...] = ()


class Mentions(NamedTuple):
    packages: Sequence[PackageMention] = ()
    paths: Sequence[PathMention] = ()
    nodes: Sequence[NodeMention] = ()
    imports: Sequence[PackageMention] = ()
    """Python modules, which may or may not be ROS packages."""


def is_written_out(text: str | None) -> bool:
    return bool(text and UNKNOWN not in text)


def names_own_file(setting: str) -> bool:
    """Whether a setting seems to be for a file that a node writes, or that each user makes for their own robot."""
    written = r"save|output(?!\s*[=:]\s*[\"']?(?:screen|log|both))|dump|write|export|generated|out_?file|\s-o\s"
    return bool(re.search(rf"(?i){written}|calib|optional|(?<![a-z])(?:log|map)(?![a-z])", setting))


def is_for_tests(name: str) -> bool:
    """``name`` is that of a file within its package."""
    return bool(re.search(r"(?:^|/)tests?/|\.test$", name))
