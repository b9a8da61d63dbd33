"""The way in: a launch file to a plan, and a plan to text. Nothing here starts a process."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal

from colcon_rosxml.core.diagnostics import LimitError, Place, RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.plan import Dialect, Plan
from colcon_rosxml.launch.reading.dialects import detect
from colcon_rosxml.launch.reading.files import is_launch_file, read_tags
from colcon_rosxml.launch.reading.tags import Tag
from colcon_rosxml.launch.running.journal import Journal, Options

if TYPE_CHECKING:
    from colcon_rosxml.xacro.library import Library

__all__ = ["is_launch_file", "open_launch_file", "resolve", "write_plan"]


def resolve(
    path: str,
    inputs: Inputs,
    *,
    args: Mapping[str, str],
    dialect: Dialect | None = None,
    expand_xacro: bool = False,
    library: "Library | None" = None,
    python: bool = False,
    keep_going: bool = False,
) -> Plan:
    """Works out what a launch file would do.

    ``library`` shares compiled templates between expansions of xacro. ``python`` allows Python launch files to run.
    With ``keep_going``, a tag that fails is skipped and its error goes into the plan.
    """
    if python:
        raise RosxmlError("Python launch files cannot be run yet", Place(path))
    root, dialect = open_launch_file(path, inputs, dialect)
    journal = Journal(root.place.file, inputs, Options(expand_xacro, python, keep_going), library)
    if dialect == "ros1":
        from colcon_rosxml.launch.ros1.loader import load
    elif dialect == "ros2":
        from colcon_rosxml.launch.ros2.loader import load
    else:
        from colcon_rosxml.launch.draft.actions import load
    try:
        load(root, args, journal)
    except RecursionError:
        raise LimitError("includes, tags and values are nested too deeply, taken together", root.place) from None
    return journal.plan(dialect)


def open_launch_file(path: str, inputs: Inputs, dialect: Dialect | None) -> tuple[Tag, Dialect]:
    """The tags of a file, and its dialect unless one is given."""
    path = os.path.abspath(path)
    content = inputs.read(path)
    if path.endswith(".py"):
        raise RosxmlError("a Python launch file cannot be read without running it", Place(path))
    root = read_tags(content, path)
    if root.from_yaml and dialect not in (None, "ros2"):
        raise RosxmlError(f"the dialect {dialect} has no YAML form", root.place)
    return root, dialect or detect(root, inputs)


def write_plan(plan: Plan, form: Literal["xml", "json", "tree"] = "xml") -> str:
    """The plan as a flat launch file, as JSON, or as a tree for people."""
    if form == "json":
        from colcon_rosxml.launch.writers.json_plan import write
    elif form == "tree":
        from colcon_rosxml.launch.writers.tree import write
    elif plan.dialect == "ros1":
        from colcon_rosxml.launch.writers.ros1_xml import write
    else:
        from colcon_rosxml.launch.writers.ros2_xml import write
    return write(plan)
