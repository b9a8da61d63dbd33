"""A plan as JSON. docs/launch.md lists the keys, which are public."""

import json
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.plan import (
    Directive,
    OpaqueInclude,
    Origin,
    Parameter,
    ParameterFile,
    Plan,
    Process,
    ServerParameter,
    Untyped,
)
from colcon_rosxml.launch.running.words import split

_Object = dict[str, Any]


def write(plan: Plan) -> str:
    processes = []
    for entry in plan.entries:
        if isinstance(entry, Process):
            describe = _ros1_process if plan.dialect == "ros1" else _ros2_process
            processes += [describe(process) | _origin(process.origin) for process in (entry, *entry.components)]
        elif isinstance(entry, OpaqueInclude):
            processes.append(_opaque(entry) | _origin(entry.origin))
    result: _Object = {"dialect": plan.dialect, "processes": processes}
    if plan.dialect == "ros1":
        result["parameters"] = [_server_parameter(item) for item in plan.entries if isinstance(item, ServerParameter)]
    result["directives"] = [_directive(it) | _origin(it.origin) for it in plan.entries if isinstance(it, Directive)]
    result["xacro_calls"] = [
        {"file": call.file, "args": dict(call.args), "legacy": call.legacy, "called_at": _origin(call.origin)}
        for call in plan.xacro_calls
    ]
    launch_time = plan.launch_time
    text = json.dumps(result, indent=2)
    return launch_time.spell(text, lambda token: json.dumps(launch_time.held[token].shown)[1:-1]) + "\n"


def _origin(origin: Origin) -> _Object:
    keys: _Object = {**origin.place._asdict(), "included_from": [step.place._asdict() for step in origin.chain]}
    if origin.event:
        keys["on"] = origin.event
    if origin.gates:
        keys["waits_for"] = [{"tag": gate.tag, **dict(gate.attributes)} for gate in origin.gates]
    return keys


def _directive(directive: Directive) -> _Object:
    children = {"children": list(map(_directive, directive.children))} if directive.children else {}
    return {"tag": directive.tag, "attributes": dict(directive.attributes), **children}


def _ros1_process(process: Process) -> _Object:
    options = dict(process.options)
    return {
        "kind": process.kind,
        "package": process.package,
        "executable": process.executable,
        "name": process.name,
        "namespace": process.namespace,
        "arguments": _split(options.pop("args", ""), process),
        "remaps": process.remaps,
        "env": dict(process.env),
        "options": options,
    }


def _ros2_process(process: Process) -> _Object:
    is_component, options = process.kind == "composable", dict(process.options)
    arguments = list(process.arguments or ())
    if process.ros_arguments is not None:
        arguments += ["--ros-args", *process.ros_arguments]
    keys = {
        "kind": process.kind,
        "package": process.package,
        "plugin" if is_component else "executable": process.executable,
        "name": process.name,
        "namespace": process.namespace,
        "arguments": arguments,
        "remaps": process.remaps,
        "parameters": _parameters(process.parameters),
        "env": {} if is_component else dict(process.environment.differences) | dict(process.env),
        "options": options,
    }
    if is_component:
        keys |= {"container": process.container, "extra_arguments": _parameters(process.extra_arguments)}
    if process.kind == "executable":
        keys |= {"arguments": [], "cmd": _split(options.get("launch-prefix", ""), process) + arguments}
    if missing := [file.path for file in process.parameters if isinstance(file, ParameterFile) and file.missing]:
        keys["missing_parameter_files"] = missing
    return keys


def _opaque(include: OpaqueInclude) -> _Object:
    return {
        "kind": "include",
        "opaque": True,
        "include": include.file,
        "args": dict(include.arguments),
        "variables": dict(include.variables),
        "namespace": include.namespace,
        "remaps": include.remaps,
        "parameters": _parameters(include.parameters),
        "env": dict(include.environment.differences),
    }


def _parameters(parameters: tuple[Parameter | ParameterFile, ...]) -> list[_Object]:
    listed: list[_Object] = []
    for item in parameters:
        if isinstance(item, Parameter):
            listed.append({"name": item.name, "value": _plain(item.value)})
        elif item.content is not None:
            listed.append(_generated_file(item, item.content))
        elif not item.missing:
            listed.append({"file": item.path, "substituted": True} if item.substituted else {"file": item.path})
    return listed


def _generated_file(file: ParameterFile, text: str) -> _Object:
    from colcon_rosxml.core.yaml_reader import load_yaml

    try:
        return {"content": _plain(load_yaml(text, file.path))}
    except RosxmlError:
        return {"content": None, "text": text}


def _server_parameter(parameter: ServerParameter) -> _Object:
    return {"name": parameter.name, parameter.source: _plain(parameter.value), **parameter.origin.place._asdict()}


def _plain(value: Any) -> Any:
    """A value in the types that JSON has."""
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, Untyped):
        return value.text
    if isinstance(value, dict):
        return {_key(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set):
        return list(map(_plain, sorted(value, key=str) if isinstance(value, set) else value))
    if isinstance(value, bytes):
        from base64 import b64encode

        return b64encode(value).decode()
    return value.isoformat()


def _key(key: object) -> str:
    return json.dumps(key) if isinstance(key, bool | None) else str(key)


def _split(text: str, process: Process) -> list[str]:
    try:
        return split(text)
    except RosxmlError as error:
        error.locate(process.origin.place)
        raise
