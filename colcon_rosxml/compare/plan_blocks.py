"""Turns a launch plan into named blocks of settings, which no longer depend on how its files are arranged."""

import os
import shlex
from collections.abc import Iterator
from hashlib import sha256
from typing import Any, NamedTuple

from colcon_rosxml.compare.parameters import ParameterReader, PlacedValue, is_readable
from colcon_rosxml.core.diagnostics import Diagnostic, Place
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.plan import (
    Computation,
    Directive,
    OpaqueInclude,
    Origin,
    Pairs,
    Parameter,
    ParameterFile,
    Plan,
    Process,
    ServerParameter,
)


class Words(NamedTuple):
    """A command line or an attribute, in which the spelling of numbers does not count."""

    text: str


class Block(NamedTuple):
    """A process, or another entry of a plan, with all that is set for it."""

    kind: str
    name: str
    origin: Origin
    settings: dict[str, PlacedValue]
    summary: str = ""
    is_pose: bool = False
    """Whether its numbers are a position and angles."""


def plan_blocks(plan: Plan, inputs: Inputs) -> Iterator[Block]:
    parameters = ParameterReader(plan, inputs)
    for entry in plan.entries:
        if isinstance(entry, Process):
            for process in (entry, *entry.components):
                yield _process(process, parameters, last_remap_wins=plan.dialect == "ros1")
        elif isinstance(entry, OpaqueInclude):
            yield _opaque_include(entry, parameters, inputs)
        elif isinstance(entry, ServerParameter):
            values = {entry.source: entry.value, "type": None if entry.type == "auto" else entry.type}
            yield Block("parameter", entry.name, entry.origin, _settings(values, entry.origin))
        elif isinstance(entry, Directive):
            yield _directive(entry, parameters)


def gaps_in(plan: Plan) -> Iterator[Diagnostic]:
    """A warning for each part of a plan of which only the name is known."""

    def gap(what: str, place: Place, hint: str | None = None) -> Diagnostic:
        return Diagnostic("warning", f"{plan.launch_time.shown(what)} is not compared", place, hint=hint)

    for entry in plan.entries:
        place = entry.origin.place
        if isinstance(entry, OpaqueInclude):
            yield gap(f"what {entry.file} starts", place, "--python runs it" if entry.file.endswith(".py") else None)
        elif isinstance(entry, Directive) and entry.surroundings:
            yield gap(f"what <{entry.tag}> starts", place)
        elif isinstance(entry, ServerParameter) and entry.source != "value":
            yield gap(f"what the {entry.source} {entry.value} gives", place)
        elif isinstance(entry, Computation) and plan.launch_time.held[entry.token].name == "command":
            yield gap(f"what {entry.token} gives", place)
    for process in plan.processes():
        for file in process.parameters:
            if isinstance(file, ParameterFile) and not is_readable(file, plan):
                yield gap(f"the content of {file.path}", file.place)
        values = [*(process.arguments or ()), *(it.value for it in process.parameters if isinstance(it, Parameter))]
        if any(path in str(value) for path, _ in plan.python.temporary_paths for value in values):
            yield gap("the content of a temporary file", process.origin.place)


def _process(process: Process, parameters: ParameterReader, last_remap_wins: bool) -> Block:
    is_component = process.kind == "composable"
    values: dict[str, Any] = {
        "package": process.package,
        "plugin" if is_component else "executable": process.executable,
        "namespace": None if process.name or process.namespace == "/" else process.namespace,
        "container": process.container,
        "lifecycle": process.tag == "lifecycle_node" or None,
        "arguments": _command(process.arguments),
        "ros arguments": _command(process.ros_arguments),
        **_remaps(process.remaps[::-1] if last_remap_wins else process.remaps),
        **({} if is_component else _environment((*process.environment.differences, *process.env))),
        **{name: Words(text) for name, text in process.options},
    }
    settings = _settings(values, process.origin)
    settings |= parameters.settings(process.parameters, process.full_name, process.origin)
    extra = parameters.settings(process.extra_arguments, process.full_name, process.origin)
    settings |= {f"extra {name}": setting for name, setting in extra.items()}
    if process.kind == "executable":
        words = process.arguments or ("",)
        return Block(
            process.kind, process.name or os.path.basename(words[0]), process.origin, settings, " ".join(words)
        )
    program = "/".join(filter(None, (process.package, process.executable)))
    kind = "composable node" if is_component else process.kind
    is_pose = process.executable == "static_transform_publisher"
    return Block(kind, process.full_name or program, process.origin, settings, program if process.name else "", is_pose)


def _directive(directive: Directive, parameters: ParameterReader) -> Block:
    attributes = dict(directive.attributes)
    name = attributes.get("name") or attributes.get("param") or ""
    summary = " ".join(f"{key}={value}" for key, value in directive.attributes if value != name)
    settings = _settings(dict(_inner_attributes(directive)), directive.origin)
    if directive.surroundings:
        settings |= _surroundings(directive.surroundings._replace(variables=()), parameters)
    return Block(directive.tag, name, directive.origin, settings, summary)


def _inner_attributes(directive: Directive, path: str = "") -> Iterator[tuple[str, str]]:
    yield from ((path + name, value) for name, value in directive.attributes)
    for number, child in enumerate(directive.children, 1):
        yield f"{path}tag #{number}", child.tag
        yield from _inner_attributes(child, f"{path}{child.tag} #{number} ")


def _opaque_include(include: OpaqueInclude, parameters: ParameterReader, inputs: Inputs) -> Block:
    """The block of an include that is not followed. What the file starts is not known, so all of its text counts."""
    data = inputs.read_optional(include.file)
    values: dict[str, Any] = {
        "file": include.file,
        "checksum of its text": data and sha256(data.replace(b"\r\n", b"\n")).hexdigest()[:12],
    }
    settings = _settings(values, include.origin) | _surroundings(include, parameters)
    return Block("include", os.path.basename(include.file), include.origin, settings)


def _surroundings(include: OpaqueInclude, parameters: ParameterReader) -> dict[str, PlacedValue]:
    """What is in force for something that only launch can follow."""
    values: dict[str, Any] = {
        "namespace": include.namespace,
        **{f"argument {name}": value for name, value in (*include.variables, *include.arguments)},
        **_remaps(include.remaps),
        **_environment(include.environment.differences),
    }
    return _settings(values, include.origin) | parameters.settings(include.parameters, None, include.origin)


def _settings(values: dict[str, Any], origin: Origin) -> dict[str, PlacedValue]:
    gates = [" ".join([gate.tag, *(f"{name} {text}" for name, text in gate.attributes)]) for gate in origin.gates]
    values = values | {"waits for": Words(", ".join(gates)) if gates else None}
    return {name: PlacedValue(value, origin) for name, value in values.items() if value is not None}


def _command(words: tuple[str, ...] | None) -> Words | None:
    return Words(" ".join(shlex.quote(word) if len(word.split()) != 1 else word for word in words)) if words else None


def _remaps(remaps: Pairs) -> dict[str, str]:
    """A setting for each remapped name. The first remap of a name is the one that is used."""
    return {f"remap {name}": target for name, target in reversed(remaps)}


def _environment(variables: tuple[tuple[str, str | None], ...]) -> dict[str, Any]:
    return {f"env {name}": Words("(unset)") if value is None else value for name, value in variables}
