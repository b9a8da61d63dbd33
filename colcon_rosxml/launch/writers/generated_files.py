"""Puts the parameter files that Python code has generated into a flat file, since they are gone after the run.

A process's own values become ``<param>`` tags. But a file may also hold values for nodes that start inside the
process, such as Nav2's costmaps, and only a file can reach those. Launch then writes that part to a file as it runs.
"""

import copy
import json
from collections.abc import Iterator
from typing import Any, TypeVar, cast

import yaml

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.yaml_reader import compose_yaml, construct_yaml
from colcon_rosxml.launch.plan import (
    Computation,
    Directive,
    Entry,
    Environment,
    OpaqueInclude,
    Origin,
    Parameter,
    ParameterFile,
    Plan,
    Process,
)
from colcon_rosxml.launch.rcl import scalar_value
from colcon_rosxml.launch.ros2.syntax.values import checked

_EVERY_NODE = "/**"

_Owner = TypeVar("_Owner", Process, OpaqueInclude)
_Sections = list[tuple[str, yaml.MappingNode]]


def with_files_inlined(plan: Plan, known_nodes: set[str]) -> Plan:
    """Returns the plan without its generated files. ``known_nodes`` are the full names of all nodes that it starts."""
    launch_time, entries = copy.deepcopy(plan.launch_time), list[Entry]()
    paths: dict[tuple[str, object], str] = {}

    def written(file: ParameterFile, text: str, origin: Origin) -> ParameterFile:
        if (key := (text, origin.gates)) not in paths:
            paths[key] = launch_time.hold("eval", _writing_expression(text))
            entries.append(Computation(origin, paths[key], Environment()))
        return ParameterFile(paths[key], file.place)

    def parameters_of(owner: Process | OpaqueInclude) -> Iterator[Parameter | ParameterFile]:
        for item in owner.parameters:
            if isinstance(item, Parameter) or item.content is None:
                yield item
                continue
            can_split = isinstance(owner, Process) and not launch_time.tokens_in(item.content)
            values, rest = _split(item.content, cast(Process, owner), known_nodes) if can_split else ([], item.content)
            yield from values
            if rest is not None:
                yield written(item, rest, owner.origin)

    def inlined(owner: _Owner) -> _Owner:
        return owner._replace(parameters=tuple(parameters_of(owner)))

    for entry in plan.entries:
        if isinstance(entry, Process):
            entry = inlined(entry)._replace(components=tuple(map(inlined, entry.components)))
        elif isinstance(entry, OpaqueInclude):
            entry = inlined(entry)
        elif isinstance(entry, Directive) and entry.surroundings:
            entry = entry._replace(surroundings=inlined(entry.surroundings))
        entries.append(entry)
    python = plan.python._replace(ending=plan.python.ending and inlined(plan.python.ending))
    return plan._replace(entries=tuple(entries), launch_time=launch_time, python=python)


def _split(text: str, process: Process, known_nodes: set[str]) -> tuple[list[Parameter], str | None]:
    """Returns the values of a file for one process, and the text of what must stay a file."""
    try:
        root = compose_yaml(text, "")
        sections = list(_sections(root, "")) if root else []
        if process.kind == "composable":
            return _for_component(sections, process), None
        own = [section for section in sections if section[0] in (_EVERY_NODE, process.full_name)]
        # A node without a name in the launch file may have any.
        rest = [it for it in sections if it not in own and not (process.name and it[0] in known_nodes)]
        if rest and (any("*" in name for name, _ in sections) or not process.name):
            return [], text
        values = [Parameter(*pair) for _, node in own for pair in _leaves(node, "", _as_rcl_reads)]
        return values, _as_file(rest) if rest else None
    except RosxmlError:
        return [], text


def _writing_expression(text: str) -> str:
    """Returns a Python expression that writes a text to a new temporary file, and gives its path."""
    file = '__import__("tempfile").NamedTemporaryFile("w", encoding="utf-8", prefix="launch_params_", delete=False)'
    return f"(lambda file: [file.write({json.dumps(text, ensure_ascii=False)}), file.close(), file.name][-1])({file})"


def _for_component(sections: _Sections, process: Process) -> list[Parameter]:
    """Returns a component's values. launch_ros reads the file itself, and sends those for every node first."""
    if not sections or any("*" in name and name != _EVERY_NODE for name, _ in sections):
        raise RosxmlError("the releases of launch_ros differ on this file")
    nodes = [node for wanted in (_EVERY_NODE, process.full_name) for name, node in sections if name == wanted]
    values = dict(pair for node in nodes for pair in _leaves(node, "", lambda it: construct_yaml(it, "")))
    return [Parameter(*pair) for pair in values.items()]


def _sections(node: yaml.Node, name: str) -> Iterator[tuple[str, yaml.MappingNode]]:
    """Yields each node's full name with its parameters."""
    if not isinstance(node, yaml.MappingNode):
        raise RosxmlError("a value stands outside ros__parameters")
    for key, inner in node.value:
        if key.value == "ros__parameters" and isinstance(inner, yaml.MappingNode):
            yield name, inner
        else:
            yield from _sections(inner, f"{name}/{str(key.value).strip('/')}".removesuffix("/"))


def _leaves(node: yaml.MappingNode, prefix: str, read: Any) -> Iterator[tuple[str, Any]]:
    for key, inner in node.value:
        if isinstance(inner, yaml.MappingNode):
            yield from _leaves(inner, f"{prefix}{key.value}.", read)
        elif (value := checked(read(inner), None)) == []:
            raise RosxmlError("<param> cannot hold an empty list")
        else:
            yield f"{prefix}{key.value}", value


def _as_rcl_reads(node: yaml.Node) -> Any:
    """Returns a value as a node gets it from its files, which it reads with rcl."""
    if isinstance(node, yaml.SequenceNode):
        return list(map(_as_rcl_reads, node.value))
    return scalar_value(node.value, node.style) if isinstance(node, yaml.ScalarNode) else {}


def _as_file(sections: _Sections) -> str:
    def mapping(key: str, value: yaml.Node) -> tuple[yaml.Node, yaml.Node]:
        return yaml.ScalarNode("tag:yaml.org,2002:str", key), value

    tag = "tag:yaml.org,2002:map"
    pairs = [mapping(name, yaml.MappingNode(tag, [mapping("ros__parameters", node)])) for name, node in sections]
    text: str = yaml.serialize(yaml.MappingNode(tag, pairs), allow_unicode=True)
    return text
