"""The parameters that a ROS 2 process gets, with its parameter files read."""

import os
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import yaml

from colcon_rosxml.compare.differences import Source
from colcon_rosxml.core.diagnostics import Place, RosxmlError, Step
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.core.yaml_reader import compose_yaml, place_of
from colcon_rosxml.launch.plan import Parameter, ParameterFile, Plan
from colcon_rosxml.launch.rcl import is_for_node, scalar_value

_EVERY_NODE = "/**"


class PlacedValue(NamedTuple):
    value: Any
    source: Source


class _Line(NamedTuple):
    """A place in a parameter file."""

    place: Place
    chain: tuple[Step, ...] = ()


_Sections = dict[str, dict[str, PlacedValue]]
"""For each node name or pattern, its parameters."""


class ParameterReader:
    """Works out the parameters of the processes in one plan. It reads each file once."""

    def __init__(self, plan: Plan, inputs: Inputs) -> None:
        self._plan, self._inputs = plan, inputs
        self._given = {
            (process.full_name, item.content or item.path)
            for process in plan.processes()
            for item in process.parameters
            if isinstance(item, ParameterFile)
        }
        self._files: dict[ParameterFile, _Sections | None] = {}

    def settings(
        self, parameters: Iterable[Parameter | ParameterFile], node: str | None, source: Source
    ) -> dict[str, PlacedValue]:
        """The values that win, by ``parameter NAME``. It does not matter whether a value comes from a file.

        A process may hold nodes that the plan does not know, such as a costmap. So a section for another node
        is kept too, as ``parameter NAME of NODE``, unless that node gets the same file itself.
        """
        sections: _Sections = {}
        settings: dict[str, PlacedValue] = {}
        for item in parameters:
            if isinstance(item, Parameter):
                sections.setdefault(node or _EVERY_NODE, {})[item.name] = PlacedValue(item.value, source)
            elif (read := self._read(item)) is None:
                state = "missing" if item.missing else "not known before launch time"
                settings[f"parameter file {os.path.basename(item.path)} ({state})"] = PlacedValue(item.path, source)
            else:
                for pattern, values in read.items():
                    if pattern == node or (pattern, item.content or item.path) not in self._given:
                        sections.setdefault(pattern, {}).update(values)
                if any("$(" in str(each.value) for values in read.values() for each in values.values()):
                    settings |= {f"variable {name}": PlacedValue(value, source) for name, value in item.variables}
        # As in rclcpp, a section keeps the position at which it first came, and the last section wins.
        for pattern, values in sections.items():
            if pattern in (_EVERY_NODE, node) or (node and is_for_node(pattern, node)):
                settings |= {f"parameter {name}": value for name, value in values.items()}
            else:
                settings |= {f"parameter {name} of {pattern}": value for name, value in values.items()}
        return settings

    def _read(self, file: ParameterFile) -> _Sections | None:
        if not is_readable(file, self._plan):
            return None
        key = file._replace(place=Place(""))
        if key not in self._files:
            try:
                self._files[key] = self._sections(file)
            except RosxmlError as error:
                error.locate(file.place)
                raise
        return self._files[key]

    def _sections(self, file: ParameterFile) -> _Sections:
        path = file.path if os.path.isabs(file.path) else os.path.join(self._inputs.cwd(), file.path)
        text = decode(self._inputs.read(path), path) if file.content is None else file.content
        for name, value in file.variables:
            text = text.replace(f"$(var {name})", value)
        sections: _Sections = {}
        for keys, node in _leaves(compose_yaml(text, path), ()):
            split = keys.index("ros__parameters") if "ros__parameters" in keys else 0
            pattern = "/" + "/".join(key.strip("/") for key in keys[:split]) if split else "no node"
            name = ".".join(keys[split + 1 :] if split else keys)
            place = place_of(node, path) if file.content is None else file.place  # a generated file is gone
            sections.setdefault(pattern, {})[name] = PlacedValue(_value(node), _Line(place))
        return sections


def is_readable(file: ParameterFile, plan: Plan) -> bool:
    """Whether the content of a parameter file is known before launch time."""
    return file.content is not None or not (file.missing or plan.launch_time.tokens_in(file.path))


def _leaves(node: yaml.Node | None, keys: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], yaml.Node]]:
    if isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            yield from _leaves(value, (*keys, str(_value(key) if isinstance(key.value, list) else key.value)))
    elif node is not None:
        yield keys, node


def _value(node: yaml.Node) -> Any:
    """A value with the type that ROS 2 gives it."""
    if isinstance(node, yaml.SequenceNode):
        return list(map(_value, node.value))
    if isinstance(node, yaml.MappingNode):
        return {".".join(keys): _value(leaf) for keys, leaf in _leaves(node, ())}
    return scalar_value(node.value, getattr(node, "style", None))
