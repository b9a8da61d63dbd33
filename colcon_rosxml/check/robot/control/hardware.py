"""Findings about the place and the form of ``<ros2_control>``."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.robot.control.classes import UNKNOWN_PLUGIN_CLASS, PluginClasses
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, Severity, did_you_mean
from colcon_rosxml.robot.parts import attribute, first, name_of
from colcon_rosxml.xacro.document import Element

INVALID_ROS2_CONTROL = Rule(
    "invalid-ros2-control",
    "error",
    """A <ros2_control> block lacks something that it must have, repeats a name, or holds an unknown element.

    The parser of ros2_control throws, so the controller manager has no hardware. It is a warning where some releases
    pass over the mistake, and a note where an argument may still choose the hardware plugin.
    """,
    in_build=True,
)
_CHILDREN = ("hardware", "joint", "sensor", "gpio", "transmission", "properties")
_TYPES = ("system", "actuator", "sensor")
_INTERFACES = ("command_interface", "state_interface")
_STANDARD_INTERFACES = ("position", "velocity", "effort", "acceleration")


@hooks.robot
def check_robot(robot: Robot) -> Iterator[Diagnostic]:
    classes, names = PluginClasses(robot.file), set()
    offered: set[tuple[str, str, str]] = set()
    for block in robot.model.parts("ros2_control"):
        if (name := name_of(block)) in names:
            message = f"there is already a <ros2_control> named '{name}'"
            yield INVALID_ROS2_CONTROL.at_element(block, message, "give each a name of its own", severity="warning")
        else:
            yield from list(_check_interfaces(block, offered))[:1]
        names.add(name)
        yield from _check_form(block)
        yield from _check_plugins(block, classes)


def _check_form(block: Element) -> Iterator[Diagnostic]:
    hint: str | None
    yield from _require(block, block, "name", "type")
    if (kind := block.attributes.get("type", "system").strip()) not in _TYPES:
        hint = did_you_mean(kind, _TYPES) or "the types are system, actuator and sensor"
        yield INVALID_ROS2_CONTROL.at_element(block, f"the <ros2_control> has the unknown type '{kind}'", hint)
    joints = set(map(name_of, block.elements("joint")))
    for child in block.elements():
        if child.name not in _CHILDREN:
            hint = "move it into <hardware>" if child.name in ("plugin", "param") else None
            hint = hint or did_you_mean(child.name, _CHILDREN) or f"it may hold {', '.join(_CHILDREN)}"
            yield INVALID_ROS2_CONTROL.at_element(
                child, f"<ros2_control> cannot hold <{child.name}>", hint, within=block
            )
        elif child.name not in ("hardware", "properties"):
            yield from _require(child, block, "name")
        for element in child.elements():
            if element.name in ("param", *_INTERFACES):
                yield from _require(element, block, "name")
            elif child.name == "transmission" and element.name in ("joint", "actuator"):
                yield from _check_transmitted(element, block, joints)
            elif hint := _hint_if_ignored(element, child):
                message = f"ros2_control passes over <{element.name}> in <{child.name}>"
                yield INVALID_ROS2_CONTROL.at_element(element, message, hint, within=block, severity="warning")


def _hint_if_ignored(element: Element, parent: Element) -> str | None:
    if parent.name == "hardware":
        return "move it behind </hardware>" if element.name in ("joint", "sensor", "gpio") else None
    return did_you_mean(element.name, _INTERFACES)


def _check_transmitted(element: Element, block: Element, joints: set[str]) -> Iterator[Diagnostic]:
    yield from _require(element, block, "name", "role")
    if element.name == "joint" and (name := name_of(element)) and name not in joints:
        message = f"the transmission has the joint '{name}', which this <ros2_control> does not list"
        hint = did_you_mean(name, joints) or f'add <joint name="{name}"> to the block'
        yield INVALID_ROS2_CONTROL.at_element(element, message, hint, within=block)


def _require(element: Element, block: Element, *names: str) -> Iterator[Diagnostic]:
    if lacking := [name for name in names if f' {name}="' not in element.markup]:
        message = f"the <{element.name}> has no {' and no '.join(lacking)}"
        yield INVALID_ROS2_CONTROL.at_element(element, message, within=block)


def _check_interfaces(block: Element, offered: set[tuple[str, str, str]]) -> Iterator[Diagnostic]:
    """Findings about interfaces. They are warnings, since the hardware plugin decides which it exports."""
    for joint in block.elements("joint"):
        for interface in (it for it in joint.elements() if it.name in _INTERFACES):
            name = name_of(interface)
            shown = f"the {interface.name.replace('_', ' ')} '{name_of(joint)}/{name}'"
            if (key := (interface.name, name_of(joint), name)) in offered:
                problem = f"{shown} is there twice", "remove one of them"
            elif name not in _STANDARD_INTERFACES and (hint := did_you_mean(name, _STANDARD_INTERFACES)):
                problem = f"no controller asks for {shown}", hint
            else:
                offered.add(key)
                continue
            yield INVALID_ROS2_CONTROL.at_element(interface, *problem, within=block, severity="warning")


def _check_plugins(block: Element, classes: PluginClasses) -> Iterator[Diagnostic]:
    hardware = first(block, "hardware")
    if hardware is None and not first(block, "plugin"):
        message = f"the <ros2_control> '{name_of(block)}' has no <hardware>"
        yield INVALID_ROS2_CONTROL.at_element(block, message, "add one with a <plugin>", severity="note")
    for owner in filter(None, [hardware, *block.elements("transmission")]):
        plugin = first(owner, "plugin")
        if plugin is None or not (name := plugin.text.strip()):
            message = f"the <{owner.name}> of '{name_of(block)}' names no plugin class"
            hint = f"write <plugin>{attribute(plugin, 'name') or 'package/Class'}</plugin>"
            severity: Severity = "note" if _is_computed(owner) else "error"
            yield INVALID_ROS2_CONTROL.at_element(owner, message, hint, within=block, severity=severity)
        elif problem := classes.problem_with(name):
            yield UNKNOWN_PLUGIN_CLASS.at_element(plugin, *problem, within=block)
        elif name != plugin.text:
            message = f"the class name '{name}' has blanks or line breaks around it"
            yield UNKNOWN_PLUGIN_CLASS.at_element(plugin, message, f"write <plugin>{name}</plugin>", within=block)


def _is_computed(element: Element) -> bool:
    """Whether the template has a directive or an expression that may give the element a plugin."""
    return any(str(it.tag)[0] == "{" or (it.tag == "plugin" and "$" in (it.text or "")) for it in element.tag.element)
