"""The draft's ``<param>`` and ``<params>``, as the parameters of today's ROS 2."""

from collections.abc import Iterator
from typing import Any

from colcon_rosxml.core.diagnostics import LimitError, Place, RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.launch.plan import Parameter, ParameterFile, Untyped
from colcon_rosxml.launch.rcl import is_for_node
from colcon_rosxml.launch.ros2.actions.parameters import file_parameter, typed_text
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.syntax.program import Action
from colcon_rosxml.launch.ros2.syntax.values import checked

_SECTION = "ros__parameters"


def parameters_of(context: Context, parent: Action, node: str, prefix: str = "") -> list[Parameter | ParameterFile]:
    """The parameters inside a tag. ``node`` is the full name of the node that gets them."""
    parameters: list[Parameter | ParameterFile] = []
    for action in context.each(parent, "draft_param", "params"):
        with context.journal.at(action.place):
            if action.kind == "draft_param":
                parameters.append(Parameter(prefix + context.need(action, "name"), _value(context, action)))
                continue
            namespace = (context.get(action, "ns") or "").strip("/.").replace("/", ".")
            inner = f"{prefix}{namespace}." if namespace else prefix
            if "from" in action.templates:
                file = file_parameter(context, context.need(action, "from"))
                parameters += _written_out(context, file.path, node, inner) if inner else [file]
            parameters += parameters_of(context, action, node, inner)
    return parameters


def _value(context: Context, action: Action) -> Any:
    text, separator = context.need(action, "value"), action.literals.get("sep")
    if separator is None:
        return _typed_or_text(context, text)
    if not separator:
        raise RosxmlError("'sep' cannot be empty")
    pieces = [piece.strip() for piece in text.split(separator)] if text else []
    items = [_typed_or_text(context, piece) for piece in pieces]
    kinds = set(map(type, items)) - {Untyped}
    # The draft lets a list mix types. A ROS 2 parameter cannot, so it gets the one that holds them all.
    if kinds == {int, float}:
        return [item if isinstance(item, Untyped) else float(item) for item in items]
    if len(kinds) > 1 or list in kinds:
        return [item if isinstance(item, str) else piece for item, piece in zip(items, pieces, strict=True)]
    return items


def _typed_or_text(context: Context, text: str) -> Any:
    try:
        return typed_text(context, text, None)
    except LimitError:
        raise
    except RosxmlError:
        return text


def _written_out(context: Context, path: str, node: str, prefix: str) -> list[Parameter]:
    """The values of a file, which take its place: ROS 2 cannot load a file into a namespace."""
    from colcon_rosxml.core.yaml_reader import load_yaml

    journal = context.journal
    content = journal.read(context.known(path, "a parameter file in a namespace"))
    with journal.reading(), journal.at(Place(path, 1)):
        text = decode(content, path)
        journal.spend_on_yaml(text)
        data = load_yaml(text, path) or {}
        if not isinstance(data, dict):
            raise RosxmlError("a parameter file must hold a mapping")
        sections = list(_sections(data, ""))
        chosen = [section for pattern, section in sections if is_for_node(pattern, node)] if sections else [data]
        return [parameter for section in chosen for parameter in _flattened(section, prefix)]


def _sections(data: dict[Any, Any], pattern: str) -> Iterator[tuple[str, dict[Any, Any]]]:
    for key, value in data.items():
        if key == _SECTION and isinstance(value, dict):
            yield pattern, value
        elif isinstance(value, dict):
            yield from _sections(value, f"{pattern}/{str(key).strip('/')}")


def _flattened(data: dict[Any, Any], prefix: str) -> Iterator[Parameter]:
    for key, value in data.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield Parameter(f"{prefix}{key}", checked(value, None))
