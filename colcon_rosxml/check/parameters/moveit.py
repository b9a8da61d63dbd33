"""Findings about the settings of a MoveIt configuration."""

import os
import re
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.parameters.controllers.joints import robots_around, unknown_names
from colcon_rosxml.check.parameters.declared import declared_instead
from colcon_rosxml.check.robot.variants import suggestion_for
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, listed
from colcon_rosxml.workspace.facts.controllers import YamlSetting, entries_of, entry_of, flattened, place_of

INVALID_MOVEIT_LIMIT = Rule(
    "invalid-moveit-limit",
    "warning",
    """A limit for MoveIt is a whole number, or is switched on without a value above zero.

    MoveIt 2 declares its limits as floating-point parameters, so move_group stops at 2 where it needs 2.0. With a
    limit that is missing or zero, it cannot give a path its timing.
    """,
    in_build=True,
)
UNKNOWN_MOVEIT_NAME = Rule(
    "unknown-moveit-name",
    "warning",
    """MoveIt's settings name a planning group or a controller that is defined nowhere.

    A solver for a group that the SRDF lacks is never loaded, so the real group has no inverse kinematics. A controller
    in controller_names needs an entry with an action_ns, and the controller manager must have it under the same name.
    Otherwise MoveIt plans, but cannot run the plan.
    """,
    in_build=True,
)
_SIGNS = ("joint_limits", "cartesian_limits", "kinematics_solver", "controller_names")
_DECIMALS = r"default_\w+_scaling_factor|cartesian_limits\.max_\w+|joint_limits\..*\.m(?:in|ax)_position"
_ACTIONS = {"FollowJointTrajectory": "follow_joint_trajectory", "GripperCommand": "gripper_cmd"}
_SWITCH = r"(.*\bjoint_limits\.(.*)\.)has_(velocity|acceleration|deceleration|jerk)_limits"


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.may_have_key(*_SIGNS) and _is_for_moveit(file):
        settings = flattened(file.yaml)
        yield from _check_switches(file, settings)
        if file.package and file.package.build_type != "catkin":
            yield from _check_decimals(file, settings)
            yield from _check_accelerations(file, settings)
        if limits := entry_of(file.yaml, "joint_limits"):
            joints = [setting.key for _, setting in entries_of(limits.value)]
            limited = {joint for _, joint, _, _ in _switched_on(settings)}
            robots = robots_around(file, [it.value for it in joints])
            yield from unknown_names(file, robots, "joint", [it for it in joints if it.value in limited])
        yield from _check_groups(file)
        yield from _check_controllers(file, settings)


def _is_for_moveit(file: CheckedFile) -> bool:
    """Return whether a file's package is for MoveIt. Descriptions have files of the same form, which xacro reads."""
    if not (package := file.package):
        return False
    return (
        any(name.partition("_")[0] == "moveit" for name in package.dependencies)
        or bool(file.inputs.kind_of(os.path.join(package.source, ".setup_assistant")))
        or file.workspace.has_names(package.name, "group")
    )


def _switched_on(settings: dict[str, YamlSetting]) -> Iterator[tuple[YamlSetting, str, str, str]]:
    """Yield each switch that is on, with its joint, its kind of limit, and the full name of that limit."""
    for name, switch in settings.items():
        if (found := re.fullmatch(_SWITCH, name)) and switch.text.lower() == "true":
            yield switch, found[2], found[3], f"{found[1]}max_{found[3]}"


def _check_switches(file: CheckedFile, settings: dict[str, YamlSetting]) -> Iterator[Diagnostic]:
    faults = [
        (switch, joint, kind)
        for switch, joint, kind, name in _switched_on(settings)
        if name not in settings or not settings[name].text.strip("0.")
    ]
    for switch, joint, kind in faults[:1]:
        message = f"the joint '{joint}' has its {kind} limit switched on, but no max_{kind} above zero"
        notes = [f"the same holds for {len(faults) - 1} more"] if faults[1:] else []
        yield INVALID_MOVEIT_LIMIT.at(place_of(switch.key, file.path), message, f"give max_{kind}", notes=notes)


def _check_decimals(file: CheckedFile, settings: dict[str, YamlSetting]) -> Iterator[Diagnostic]:
    """Find whole numbers. MoveIt does not read a limit that is switched off, for which the assistant writes 0."""
    read = {name for _, _, _, name in _switched_on(settings)}
    whole = [
        setting
        for name, setting in settings.items()
        if setting.value.tag.endswith(":int") and (name in read or re.search(rf"\b(?:{_DECIMALS})$", name))
    ]
    for setting in [it for it in whole if it.text != "0" or "position" in it.key.value][:1]:
        lines = [str(place_of(it.key, file.path).line) for it in whole if it is not setting]
        yield INVALID_MOVEIT_LIMIT.at(
            place_of(setting.key, file.path),
            f"{setting.key.value} is the whole number {setting.text}, but MoveIt needs a decimal point",
            f"write {setting.text}.0",
            notes=[f"more such lines: {listed(lines, 12)}"] if lines else [],
        )


def _check_accelerations(file: CheckedFile, settings: dict[str, YamlSetting]) -> Iterator[Diagnostic]:
    switches = [it for name, it in settings.items() if name.endswith(".has_acceleration_limits")]
    if switches and not any(it.text.lower() == "true" for it in switches):
        message = "no joint has an acceleration limit, which newer releases of MoveIt need to give a path its timing"
        hint = "set has_acceleration_limits: true, and give max_acceleration"
        yield INVALID_MOVEIT_LIMIT.at(place_of(switches[0].key, file.path), message, hint, severity="note")


def _check_groups(file: CheckedFile) -> Iterator[Diagnostic]:
    solved = {name: it for name, it in entries_of(file.yaml) if entry_of(it.value, "kinematics_solver")}
    if groups := declared_instead(file, "group", solved):
        for name in (name for name in solved if name not in groups):
            hint = suggestion_for(name, groups) or f"its groups are {listed(sorted(groups))}"
            # A file that serves all the groups may have more for another robot.
            is_spare = groups <= solved.keys() or bool(groups & solved.keys() and not suggestion_for(name, groups))
            place, message = place_of(solved[name].key, file.path), f"the SRDF has no group '{name}'"
            yield UNKNOWN_MOVEIT_NAME.at(place, message, hint, severity="note" if is_spare else None)


def _check_controllers(file: CheckedFile, settings: dict[str, YamlSetting]) -> Iterator[Diagnostic]:
    for name, setting in settings.items():
        if name == "controller_names" or name.endswith("_controller_manager.controller_names"):
            start = name.removesuffix("controller_names")
            beside = {key.removeprefix(start): it.text for key, it in settings.items() if key.startswith(start)}
            declared = declared_instead(file, "controller", (node.value for node in setting.items))
            problems = [
                (node, it) for node in setting.items if (it := _controller_problem(node.value, beside, declared))
            ]
            for node, (message, hint) in problems[:1]:
                notes = [f"also: {other}" for _, (other, _) in problems[1:4]]
                yield UNKNOWN_MOVEIT_NAME.at(place_of(node, file.path), message, hint, notes=notes)


def _controller_problem(name: str, beside: dict[str, str], declared: set[str] | None) -> tuple[str, str] | None:
    entries = {key.rpartition(".")[0] for key in beside if "." in key}
    if name not in entries:
        hint = suggestion_for(name, entries) or "add one with its type and joints"
        return f"the controller '{name}' is listed, but has no entry", hint
    action = _ACTIONS.get(beside.get(f"{name}.type", ""))
    if action and f"{name}.action_ns" not in beside:
        return f"MoveIt skips the controller '{name}', which has no action_ns", f"add action_ns: {action}"
    # A gripper often has a driver of its own, but a trajectory needs a controller.
    if declared and name not in declared and name.isidentifier() and action == "follow_joint_trajectory":
        hint = suggestion_for(name, declared) or f"the package declares {listed(sorted(declared))}"
        return f"the controller manager has no controller '{name}'", hint
    return None
