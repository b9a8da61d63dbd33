"""Findings about spawners that ask for a controller which the manager does not know."""

from collections.abc import Collection, Iterable, Iterator
from itertools import takewhile

from colcon_rosxml.check import hooks
from colcon_rosxml.check.parameters.declared import declared_instead
from colcon_rosxml.check.robot.variants import suggestion_for, text_at
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile, Launch
from colcon_rosxml.core.diagnostics import Diagnostic, Place, Step, listed
from colcon_rosxml.launch.plan import Parameter, ParameterFile, Process, ServerParameter
from colcon_rosxml.workspace.facts.controllers import ControllerFile, settings_in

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
_OPTIONS_WITH_VALUE = (
    "-c",
    "-n",
    "-p",
    "--controller-manager",
    "--controller-ros-args",
    "--param-file",
    "--namespace",
    "--wait-for",
)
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
    """Check the spawners of a Python launch file, as far as their arguments are written out."""
    for node in file.facts.nodes if file.kind == "python-launch" else ():
        if node.program in _SPAWNERS:
            yield from _check_names(file, _controllers_in(node.arguments), None, Place(file.path, node.line))


def _controllers_in(words: Collection[str]) -> list[str]:
    """Return the controllers among a spawner's arguments, or none if it is told their type."""
    words = list(takewhile(lambda word: word != "--ros-args", words))
    if any(word.partition("=")[0] in _TYPE_OPTIONS for word in words):
        return []
    pairs = zip(["", *words], words, strict=False)
    return [it for before, it in pairs if it.isidentifier() and it[0] != "_" and not _takes_value(before)]


def _takes_value(option: str) -> bool:
    return option in _OPTIONS_WITH_VALUE or (option.startswith("--") and option.endswith("timeout"))


def _check_names(
    file: CheckedFile, names: list[str], declared: set[str] | None, place: Place, chain: Iterable[Step] = ()
) -> Iterator[Diagnostic]:
    if names and declared is None:
        declared = declared_instead(file, "controller", names, with_dependencies=True)
    if declared is not None and (lacking := [name for name in names if name not in declared]):
        message = f"no parameter gives the type of the controller '{lacking[0]}'"
        hint = (
            f"the declared controllers are {listed(sorted(declared))}" if declared else "the manager's files have none"
        )
        hint = suggestion_for(lacking[0], declared) or hint
        notes = [f"nor of {listed(lacking[1:])}"] if lacking[1:] else []
        yield UNKNOWN_CONTROLLER.at(place, message, hint, chain=chain, notes=notes)


def _declared_in_ros_1(launch: Launch) -> set[str] | None:
    """Return the controllers that a plan loads. None if there is none, since another launch file then does."""
    paths = (it.name.split("/") for it in launch.plan.entries if isinstance(it, ServerParameter))
    loaded = {parts[-2] for parts in paths if parts[-1] == "type" and len(parts) > 2}
    return loaded if loaded and not launch.plan.skipped else None


def _declared_in_ros_2(launch: Launch, processes: list[Process], words: Collection[str]) -> set[str] | None:
    """Return the controllers that a plan's managers get. None if it does not show all their parameters."""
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
        if not text or "$(" in text or not (root := settings_in(text)):
            return None
        declared.update(ControllerFile(root).declared)
    return declared
