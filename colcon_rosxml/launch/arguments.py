"""The arguments that a launch file takes, found without running it, so that none need be given."""

from collections.abc import Iterator
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.plan import Dialect
from colcon_rosxml.launch.reading.files import read_tags
from colcon_rosxml.launch.reading.tags import Tag
from colcon_rosxml.launch.resolve import open_launch_file
from colcon_rosxml.launch.running.journal import Journal


class Argument(NamedTuple):
    name: str
    default: str | None
    """As it is written."""
    description: str | None
    choices: tuple[str, ...]
    place: Place


def list_arguments(path: str, inputs: Inputs, dialect: Dialect | None) -> list[Argument]:
    """The file's own. In ROS 2, also those of includes with a fixed path, which see the command line too."""
    root, dialect = open_launch_file(path, inputs, dialect)
    arguments = list(_declared_in(root))
    if dialect == "ros2":
        arguments += _reached_through_includes(root, inputs)
    first: dict[str, Argument] = {}
    return [argument for argument in arguments if first.setdefault(argument.name, argument) is argument]


def write_arguments(arguments: list[Argument], as_json: bool) -> str:
    if as_json:
        import json

        rows = [argument._asdict() | argument.place._asdict() for argument in arguments]
        return json.dumps([{key: row[key] for key in row if key != "place"} for row in rows], indent=2) + "\n"
    cells = [f"{name} (required)" if default is None else f"{name}:={default}" for name, default, *_ in arguments]
    width = min(max(map(len, cells), default=0), 60)
    lines = []
    for cell, argument in zip(cells, arguments, strict=True):
        lines.append(f"{cell:<{width}}  {argument.place}\n")
        if argument.description:
            lines.append(f"    {' '.join(argument.description.split())}\n")
        if argument.choices:
            lines.append(f"    one of: {', '.join(argument.choices)}\n")
    return "".join(lines)


def _declared_in(parent: Tag) -> Iterator[Argument]:
    for tag in parent.children:
        given = {name: str(value) for name, value in tag.attributes.items()}
        if tag.name == "arg" and "name" in given and "value" not in given:
            choices = tuple(str(choice.attributes.get("value", "")) for choice in tag.children)
            description = given.get("description", given.get("doc"))
            yield Argument(given["name"], given.get("default"), description, choices, tag.place)
        elif tag.name != "include":
            yield from _declared_in(tag)


def _reached_through_includes(root: Tag, inputs: Inputs) -> Iterator[Argument]:
    from colcon_rosxml.launch.ros2.loader import new_context
    from colcon_rosxml.launch.ros2.required import declarations

    context = new_context(Journal(root.place.file, inputs))
    files: dict[str, dict[str, Argument]] = {}
    program = context.compile(root)
    context.report_mistakes(program)
    for action, _, passed in declarations(context, program):
        name, file = action.literals["name"], action.place.file
        if file != root.place.file and name not in passed:
            if file not in files:
                files[file] = {found.name: found for found in _declared_in(read_tags(inputs.read(file), file))}
            yield files[file][name]
