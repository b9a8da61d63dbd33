"""Findings about the links, joints and files that ``<gazebo>`` and its plugins name."""

import os
import re
from collections.abc import Iterator

from colcon_rosxml.check.robot.control.joints import hint_for_joint
from colcon_rosxml.check.robot.gazebo.bodies import Bodies
from colcon_rosxml.check.robot.model import RobotModel, attribute, first, name_of
from colcon_rosxml.check.robot.variants import suggestion_for
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, listed
from colcon_rosxml.xacro.document import Element

UNKNOWN_GAZEBO_REFERENCE = Rule(
    "unknown-gazebo-reference",
    "warning",
    """A <gazebo> refers to no link or joint of the robot.

    sdformat drops the block without a word, with its sensors and its friction. It is a note if nothing but a colour or
    a switch is lost and no name is close.
    """,
    in_build=True,
)
UNKNOWN_PLUGIN_JOINT = Rule(
    "unknown-plugin-joint",
    "warning",
    """A Gazebo plugin names a joint or link that the model does not have.

    The plugin then stops or does nothing, so the robot does not drive. sdformat removes fixed joints from the model,
    unless <preserveFixedJoint> keeps them.
    """,
    in_build=True,
)
WRONG_SIMULATOR = Rule(
    "wrong-simulator",
    "warning",
    """The hardware class in <ros2_control> is for one Gazebo, and the plugin that loads it is for the other.

    gazebo_ros2_control, for Gazebo Classic, and gz_ros2_control each load only their own classes. Use the two parts
    from the same package.
    """,
    in_build=True,
)
_JOINT_TAG = r"(?i)((left|right|front|rear|back|wheel|steering|mimic)_?)*joint(_?name)?"
_LINK_TAG = r"(?i)(body|link)_?name"
_MINOR_SETTINGS = ("material", "visual", "turnGravityOff", "gravity", "selfCollide", "self_collide", "static")
_CLASSIC_HARDWARE = "gazebo_ros2_control/GazeboSystem"
_NEW_HARDWARE = ("gz_ros2_control/GazeboSimSystem", "ign_ros2_control/IgnitionSystem")


def check_robot(robot: Robot) -> Iterator[Diagnostic]:
    if robot.model.parts("gazebo"):
        yield from _check_references(robot.model)
        yield from _check_plugins(robot.model)
        yield from _check_simulator(robot.model)


def _check_references(model: RobotModel) -> Iterator[Diagnostic]:
    """The blocks of one file get one finding, since a rename or a prefix leaves them all behind."""
    lost: dict[tuple[str, bool], list[tuple[Element, str, str | None]]] = {}
    for block in model.parts("gazebo"):
        name = attribute(block, "reference")
        if name and name not in model.links and name not in model.joints and block.elements():
            hint = suggestion_for(name, [*model.links, *model.joints]) or _longer_name(name, model)
            matters = bool(hint) or any(it.name not in _MINOR_SETTINGS for it in block.elements())
            lost.setdefault((block.place.file, matters), []).append((block, name, hint))
    for (_, matters), ((block, name, hint), *others) in lost.items():
        names = [it for it in dict.fromkeys(other for _, other, _ in others) if it != name]
        yield UNKNOWN_GAZEBO_REFERENCE.at_element(
            block,
            f"<gazebo> refers to '{name}', but the robot has no such link or joint",
            hint or "name a link or a joint, or remove the block",
            notes=[f"it also lacks {listed(names)}"] if names else [],
            severity=None if matters else "note",
        )


def _longer_name(name: str, model: RobotModel) -> str | None:
    twins = (name.removesuffix("_link"), f"{name}_link")
    return next((f"did you mean '{it}'?" for it in twins if it in model.links), None)


def _check_plugins(model: RobotModel) -> Iterator[Diagnostic]:
    bodies = Bodies(model)
    for block, plugin in model.gazebo_plugins:
        problems = [
            (setting, problem)
            for setting in plugin.elements()
            for name in re.findall(r"[^\s,]+", setting.text)
            if name not in bodies.added and (problem := _problem_with(setting.name, name, model, bodies))
        ]
        for setting, (lacking, hint) in problems[:1]:
            message = (
                f"the plugin '{name_of(plugin) or os.path.basename(attribute(plugin, 'filename'))}' names {lacking}"
            )
            notes = [f"it also names {other}" for _, (other, _) in problems[1:4]]
            yield UNKNOWN_PLUGIN_JOINT.at_element(setting, message, hint, within=block, notes=notes)


def _problem_with(tag: str, name: str, model: RobotModel, bodies: Bodies) -> tuple[str, str | None] | None:
    if "::" in name:
        return None  # in another model
    if re.fullmatch(_JOINT_TAG, tag):
        if name not in model.joints:
            return f"the joint '{name}', which the robot lacks", hint_for_joint(name, model)
        if bodies.is_removed(name):
            return (
                f"the fixed joint '{name}', which Gazebo removes",
                "let it move, or keep it with <preserveFixedJoint>",
            )
    elif re.fullmatch(_LINK_TAG, tag) and name not in model.links:
        return f"the link '{name}', which the robot lacks", suggestion_for(name, model.links) or _longer_name(
            name, model
        )
    return None


def _check_simulator(model: RobotModel) -> Iterator[Diagnostic]:
    loaders = {it for _, plugin in model.gazebo_plugins if "ros2_control" in (it := attribute(plugin, "filename"))}
    if len(loaders) != 1:
        return
    [loader] = loaders
    is_classic = "gazebo_ros2_control" in loader
    for block in model.parts("ros2_control"):
        plugin = first(first(block, "hardware"), "plugin")
        if plugin and (name := plugin.text.strip()) in (_NEW_HARDWARE if is_classic else [_CLASSIC_HARDWARE]):
            hint = f"write {_CLASSIC_HARDWARE if is_classic else _NEW_HARDWARE[0]}, or change the Gazebo plugin"
            yield WRONG_SIMULATOR.at_element(plugin, f"the plugin {loader} cannot load '{name}'", hint, within=block)
