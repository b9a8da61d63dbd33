"""The parts of a URDF by name, read once for all rules."""

import math
from collections.abc import Iterator
from functools import cached_property

from colcon_rosxml.core.markup import unescape
from colcon_rosxml.workspace.view import JointOutline, RobotOutline
from colcon_rosxml.xacro.document import Element


class RobotModel:
    """Where a name is there twice, the first one counts."""

    def __init__(self, root: Element) -> None:
        self.root = root
        self._parts: dict[str, list[Element]] = {}
        for element in root.elements():
            self._parts.setdefault(element.name, []).append(element)

    def parts(self, tag: str) -> list[Element]:
        """The elements of one kind that stand directly in ``<robot>``."""
        return self._parts.get(tag, [])

    @cached_property
    def links(self) -> dict[str, Element]:
        return self._by_name("link")

    @cached_property
    def joints(self) -> dict[str, Element]:
        return self._by_name("joint")

    @cached_property
    def tree(self) -> dict[str, JointOutline]:
        """What each joint connects, and how it moves."""
        return {name: _outline_of(name, joint) for name, joint in self.joints.items()}

    @cached_property
    def controlled(self) -> list[tuple[Element, Element]]:
        """Each joint that a ``<ros2_control>`` lists, after that block."""
        return [(block, joint) for block in self.parts("ros2_control") for joint in block.elements("joint")]

    @cached_property
    def gazebo_plugins(self) -> list[tuple[Element, Element]]:
        """Each plugin of the model, a link or a sensor, after its ``<gazebo>``."""
        return [
            (block, plugin)
            for block in self.parts("gazebo")
            for owner in (block, *block.elements("sensor"))
            for plugin in owner.elements("plugin")
        ]

    def outline(self, file: str) -> RobotOutline:
        files = (it.text.strip() for _, plugin in self.gazebo_plugins for it in plugin.elements("parameters"))
        return RobotOutline(
            name_of(self.root),
            file,
            tuple(self.links),
            tuple(self.joints),
            tuple(self.tree.values()),
            tuple(self._interfaces("command_interface")),
            tuple(self._interfaces("state_interface")),
            tuple(files),
        )

    def _by_name(self, tag: str) -> dict[str, Element]:
        named: dict[str, Element] = {}
        for element in self.parts(tag):
            named.setdefault(name_of(element), element)
        return named

    def _interfaces(self, tag: str) -> Iterator[str]:
        for block in self.parts("ros2_control"):
            for part in block.elements():
                yield from (f"{name_of(part)}/{name_of(interface)}" for interface in part.elements(tag))


def first(element: Element | None, tag: str) -> Element | None:
    """The first child of a kind. The parsers of ROS read no other."""
    for child in element.children if element else ():
        if type(child) is Element and child.name == tag:
            return child
    return None


def attribute(element: Element | None, name: str) -> str:
    """One attribute, without the cost of splitting them all. It is empty if it or its element is missing."""
    return unescape(element.markup.partition(f' {name}="')[2].partition('"')[0]) if element else ""


def name_of(element: Element) -> str:
    return attribute(element, "name")


def number(element: Element | None, name: str, default: float = 0.0) -> float:
    """An attribute as a number. One that is no number is NaN, so that no comparison blames it a second time."""
    try:
        return float(attribute(element, name) or default)
    except ValueError:
        return math.nan


def _outline_of(name: str, joint: Element) -> JointOutline:
    inside = {child.name: child for child in reversed(joint.elements())}
    kind, limit = attribute(joint, "type"), inside.get("limit")
    lower, upper = (number(limit, "lower"), number(limit, "upper")) if kind in ("revolute", "prismatic") else (0.0, 0.0)
    return JointOutline(
        name,
        kind,
        attribute(inside.get("parent"), "link"),
        attribute(inside.get("child"), "link"),
        attribute(inside.get("mimic"), "joint"),
        *((lower, upper) if -math.inf < lower < upper < math.inf else ()),
    )
