"""Findings about spawners that ask for a controller which the manager does not know."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import takewhile

from colcon_rosxml.check import hooks
from colcon_rosxml.check.parameters.controllers.declared import declared_in, read_controllers
from colcon_rosxml.check.robot.variants import packages_around, suggestion_for, text_at
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile, Launch
from colcon_rosxml.core.diagnostics import Diagnostic, Place, Step, listed
from colcon_rosxml.launch.plan import Parameter, ParameterFile, Process, ServerParameter

UNKNOWN_CONTROLLER = Rule(
    "unknown-controller",
    "warning",
    """A spawner asks for a controller that has no type in the controller manager's parameters.

    The controller manager cannot load it, and the spawner ends with an error. Add the controller and its type to the
    manager's parameter file. Where the launch file does not show which file that is, all files of the package and of
    its dependencies count.
    """,
    in_build=True,
)
_SPAWNERS = ("spawner", "spawner.py")
_OPTIONS_WITH_VALUE = r"-[cnpt]|--(controller-(manager|type|ros-args)|param-file|namespace|wait-for|[\w-]*timeout)"
_TYPE_OPTIONS = ("-t", "--controller-type")


@hooks.plan
def check_plan(launch: Launch) -> Iterator[Diagnostic]:
    processes = [it for it in launch.plan.processes() if it.package == "controller_manager"]
    for spawner in (it for it in processes if it.executable in _SPAWNERS):
        words = spawner.arguments or dict(spawner.options).get("args", "").split()
        names = [name for name in _controllers_in(words) if not launch.plan.launch_time.tokens_in(name)]
        if launch.plan.dialect == "ros1":
            declared = _declared_in_ros_1(launch)
        else:
            declared = _declared_in_ros_2(launch, processes, words)
        yield from _check_names(launch.file, names, declared, spawner.origin.place, spawner.origin.chain)


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    """The spawners of a Python launch file, as far as their arguments are written out."""
    if file.kind != "python-launch" or not re.search(r"""executable\s*=\s*["']spawner""", file.text):
        return
    import ast

    try:
        calls = [node for node in ast.walk(ast.parse(file.text)) if isinstance(node, ast.Call)]
    except (SyntaxError, ValueError, RecursionError):
        return
    for call in calls:
        given = {it.arg: it.value for it in call.keywords}
        arguments = given.get("arguments")
        if getattr(given.get("executable"), "value", None) in _SPAWNERS and isinstance(arguments, ast.List):
            words = [str(it.value) if isinstance(it, ast.Constant) else "" for it in arguments.elts]
            yield from _check_names(file, _controllers_in(words), None, Place(file.path, call.lineno))


def _controllers_in(words: Collection[str]) -> list[str]:
    """None are left to check if the spawner is told the type."""
    words = list(takewhile(lambda word: word != "--ros-args", words))
    if any(word.partition("=")[0] in _TYPE_OPTIONS for word in words):
        return []
    pairs = zip(["", *words], words, strict=False)
    return [
        it for before, it in pairs if re.fullmatch(r"[A-Za-z]\w*", it) and not re.fullmatch(_OPTIONS_WITH_VALUE, before)
    ]


def _check_names(
    file: CheckedFile, names: list[str], declared: set[str] | None, place: Place, chain: Iterable[Step] = ()
) -> Iterator[Diagnostic]:
    if names and declared is None:
        declared = declared_in(file, packages_around(file))
    if declared is not None and (lacking := [name for name in names if name not in declared]):
        message = f"no parameter gives the type of the controller '{lacking[0]}'"
        hint = (
            f"the declared controllers are {listed(sorted(declared))}" if declared else "the manager's files have none"
        )
        hint = suggestion_for(lacking[0], declared) or hint
        notes = [f"nor of {listed(lacking[1:])}"] if lacking[1:] else []
        yield UNKNOWN_CONTROLLER.at(place, message, hint, chain=chain, notes=notes)


def _declared_in_ros_1(launch: Launch) -> set[str] | None:
    """None if the plan loads no controller at all, since another launch file then does."""
    paths = (it.name.split("/") for it in launch.plan.entries if isinstance(it, ServerParameter))
    loaded = {parts[-2] for parts in paths if parts[-1] == "type" and len(parts) > 2}
    return loaded if loaded and not launch.plan.skipped else None


def _declared_in_ros_2(launch: Launch, processes: list[Process], words: Collection[str]) -> set[str] | None:
    """None if the plan does not show all the parameters of a manager."""
    given = [it for manager in processes if manager.executable == "ros2_control_node" for it in manager.parameters]
    paths = [it.path for it in given if isinstance(it, ParameterFile)]
    paths += (path for robot in launch.robots for path in robot.controller_files)
    if not paths or launch.plan.skipped:
        return None
    declared = {
        it.name.removesuffix(".type") for it in given if isinstance(it, Parameter) and it.name.endswith(".type")
    }
    for path in (*paths, *(word for word in words if word.endswith((".yaml", ".yml")))):
        text = text_at(launch.file, path)
        if not text or "$(" in text or not (controllers := read_controllers(text, path)):
            return None
        declared.update(controllers.declared)
    return declared
