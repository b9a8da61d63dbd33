"""The way in: a launch file to a plan, and a plan to text. Nothing here starts a process."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal

from colcon_rosxml.core.diagnostics import LimitError, Place, RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.dialects import detect
from colcon_rosxml.launch.journal import Journal
from colcon_rosxml.launch.plan import Dialect, Plan
from colcon_rosxml.launch.tags import Tag, is_launch_file, read_tags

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
) -> Plan:
    """Work out what a launch file would do. ``library`` shares compiled templates between expansions of xacro."""
    root, dialect = open_launch_file(path, inputs, dialect)
    journal = Journal(root.place.file, inputs)
    if expand_xacro:
        from colcon_rosxml.launch.xacro_command import XacroCommands

        journal.expand_command = XacroCommands(journal, library).output_of
    if dialect == "ros1":
        from colcon_rosxml.launch.ros1.loader import load
    elif dialect == "ros2":
        from colcon_rosxml.launch.ros2.actions import load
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
        from colcon_rosxml.launch.json_writer import write
    elif form == "tree":
        from colcon_rosxml.launch.tree_writer import write
    elif plan.dialect == "ros1":
        from colcon_rosxml.launch.ros1.flat import write
    else:
        from colcon_rosxml.launch.ros2.flat import write
    return write(plan)
