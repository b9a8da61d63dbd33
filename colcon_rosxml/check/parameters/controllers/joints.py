"""Findings about the joints, links and interfaces that controllers ask of a robot."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from colcon_rosxml.check import hooks
from colcon_rosxml.check.parameters.controllers.sections import ControllerFile, Section, place_of, typed_sections
from colcon_rosxml.check.robot.variants import Part, Variants, best_fits, names_in, packages_around, suggestion_for
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, listed
from colcon_rosxml.workspace.view import RobotOutline

if TYPE_CHECKING:
    import yaml

NOT_IN_ROBOT = Rule(
    "not-in-robot",
    "warning",
    """The settings of a controller or of MoveIt name a joint or link that the robot does not have.

    The controller manager cannot start such a controller, and MoveIt passes over such a limit. The robot is the one of
    the workspace that fits best. A name that a template could give with other arguments is not reported.
    """,
    in_build=True,
)
MISSING_INTERFACE = Rule(
    "missing-interface",
    "warning",
    """A controller needs an interface that the robot's <ros2_control> does not offer.

    The controller manager refuses to activate it. Add the interface to the joint, or ask for another. It is a note if
    another controller in the file can drive the joint, or if other arguments may give the robot that interface.
    """,
    in_build=True,
)
_JOINT_KEY = r"(?:command_)?joints?|(?:left|right)_wheel|dof_names|\w*(?:wheel|joint)s?_names?"
_FRAME_KEYS = ("base_frame_id", "frame_id")
_COMMAND_BY_CLASS = {
    "diff_drive_controller": "velocity",
    "position_controllers": "position",
    "velocity_controllers": "velocity",
    "effort_controllers": "effort",
}


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.kind != "yaml" or not re.search(r"(?:joint|wheel|dof)s?(?:_names?)?:", file.text):
        return
    controllers = ControllerFile(file.yaml)
    sections = [it for it in controllers.sections if it not in controllers.managers]
    sections += (
        it for it in typed_sections(file.yaml) if re.search("Controller|Trajectory|Gripper|^$", it.text("type"))
    )
    if not (joints := [node for section in sections for node in _joints_of(section)]):
        return
    robots = robots_around(file, [node.value for node in joints])
    yield from unknown_names(file, robots, "joint", joints)
    settings = (it.settings.get(key) for it in sections if _joints_of(it) for key in _FRAME_KEYS)
    yield from unknown_names(file, robots, "link", [node for it in settings if it for node in it.items])
    if robots := [robot for robot in robots if robot.commands]:
        yield from min((list(_check_interfaces(file, controllers, robot)) for robot in robots), key=len)


def _joints_of(section: Section) -> list[yaml.Node]:
    settings = (setting for name, setting in section.settings.items() if re.fullmatch(_JOINT_KEY, name))
    return [node for setting in settings for node in setting.items if node.tag.endswith(":str")]


def robots_around(file: CheckedFile, names: Sequence[str]) -> list[RobotOutline]:
    """The robots that a file with these names may be meant for.

    A robot of another package must have half of them, since "joint1" or "base_link" is in many robots. If some robot
    could not be expanded, that may be the one, so only the packages that the file depends on count.
    """
    workspace, near = file.workspace, set(packages_around(file))
    robots, is_complete = workspace.robots()
    fits = best_fits((it for it in robots if is_complete or workspace.owner_of(it.file) in near), names)
    if fits and 2 * len(set(names).intersection(fits[0].joints)) >= len(set(names)):
        return fits
    own = [robot for robot in robots if file.package and workspace.owner_of(robot.file) == file.package]
    outside = (name for package in near for name in package.dependencies if not workspace.package(name))
    may_be_outside = any(re.search("description|moveit_config|resources|support", name) for name in outside)
    return (best_fits(own, names) or own) if is_complete and not may_be_outside else []


def unknown_names(
    file: CheckedFile, robots: Sequence[RobotOutline], part: Part, nodes: Sequence[yaml.Node]
) -> Iterator[Diagnostic]:
    """One finding for all of them. A name with a slash belongs to a chained controller, or to a namespace."""
    if not robots:
        return
    outlines = file.workspace.robots().outlines
    anywhere = {name for robot in outlines for name in names_in(robot, part)}
    # A controller finds a joint by its interfaces. If the URDF lacks that joint, <ros2_control> has the finding.
    interfaces = (it for robot in outlines for it in (*robot.commands, *robot.states) if part == "joint")
    anywhere.update(it.rpartition("/")[0] for it in interfaces)
    plain = [node for node in nodes if node.value not in anywhere and re.fullmatch(r"[\w.-]+", node.value)]
    if lacking := Variants(file, robots[0]).lacking(part, (node.value for node in plain)):
        name, *others = lacking
        known = names_in(robots[0], part)
        yield NOT_IN_ROBOT.at(
            place_of(next(node for node in plain if node.value == name), file.path),
            f"the robot '{robots[0].name}' has no {part} '{name}'",
            suggestion_for(name, known) or (f"its {part}s are {listed(known, 8)}" if known else None),
            notes=[f"it also lacks {listed(others)}"] if others else [],
        )


def _check_interfaces(file: CheckedFile, controllers: ControllerFile, robot: RobotOutline) -> Iterator[Diagnostic]:
    offered, known = {"command": set(robot.commands), "state": set(robot.states)}, set(robot.joints)
    variants = Variants(file, robot)
    problems = []
    driven: set[str] = set()
    for section in (it for it in controllers.sections if "command_joints" not in it.settings):
        joints = [node for node in _joints_of(section) if node.value in known]
        needs = _needs_of(section, controllers.type_of(section))
        lacking = [
            (it, kind, name) for it in joints for kind, name in needs if f"{it.value}/{name}" not in offered[kind]
        ]
        problems += [(section, *it) for it in lacking[:1]]
        driven.update(joint.value for joint in joints if needs and not lacking)
    for section, joint, kind, name in problems:
        others = sorted(it for it in offered[kind] if it.startswith(f"{joint.value}/"))
        is_unused = not any(it.endswith(f"/{name}") for it in offered[kind])
        may_be_switched_off = is_unused and variants.may_write(f"{kind}_interface", name)
        if not any(it.startswith(f"{joint.value}/") for it in (*robot.commands, *robot.states)):
            may_be_switched_off = variants.may_write("joint", joint.value)
        yield MISSING_INTERFACE.at(
            place_of(joint, file.path),
            f"the controller '{section.name}' needs the {kind} interface '{joint.value}/{name}', which the robot lacks",
            f"<ros2_control> offers {listed(others)}" if others else "add it to <ros2_control>",
            severity="note" if joint.value in driven or may_be_switched_off else None,
        )


def _needs_of(section: Section, kind: str) -> list[tuple[str, str]]:
    """The command and state interfaces that a controller asks of each of its joints."""
    package = kind.partition("/")[0]
    if package == "joint_trajectory_controller":
        return [(it, name) for it in ("command", "state") for name in section.texts(f"{it}_interfaces")]
    if package == "diff_drive_controller" and section.text("open_loop") != "true":
        feedback = "velocity" if section.text("position_feedback") == "false" else "position"
        return [("command", "velocity"), ("state", feedback)]
    name = section.text("interface_name") if package == "forward_command_controller" else _COMMAND_BY_CLASS.get(package)
    return [("command", name)] if name else []
