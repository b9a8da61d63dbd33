"""The parts of a URDF by name, read once for all rules."""

import math
from collections.abc import Iterator
from functools import cached_property

from colcon_rosxml.robot.parts import name_of, number
from colcon_rosxml.robot.tree import Joint, LinkTree
from colcon_rosxml.robot.versions import version_of
from colcon_rosxml.workspace.robots import JointOutline, RobotOutline
from colcon_rosxml.xacro.document import Element


class RobotModel:
    """The parts of one robot. Where a name is there twice, the first one counts."""

    def __init__(self, root: Element) -> None:
        self.root, self.version = root, version_of(root)
        self._parts: dict[str, list[Element]] = {}
        for element in root.elements():
            self._parts.setdefault(element.name, []).append(element)

    def parts(self, tag: str) -> list[Element]:
        """The elements of one kind that stand directly in ``<robot>``."""
        return self._parts.get(tag, [])

    @cached_property
    def tree(self) -> LinkTree:
        """The links, and the joints that count."""
        return LinkTree(self.parts("link"), list(self.joints.values()))

    @property
    def links(self) -> dict[str, Element]:
        return self.tree.links

    @cached_property
    def joints(self) -> dict[str, Joint]:
        joints: dict[str, Joint] = {}
        for joint in map(Joint, self.parts("joint")):
            joints.setdefault(joint.name, joint)
        return joints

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
            tuple(map(_outline_of, self.tree.joints)),
            tuple(self._interfaces("command_interface")),
            tuple(self._interfaces("state_interface")),
            tuple(files),
        )

    def _interfaces(self, tag: str) -> Iterator[str]:
        for block in self.parts("ros2_control"):
            for part in block.elements():
                yield from (f"{name_of(part)}/{name_of(interface)}" for interface in part.elements(tag))


def _outline_of(joint: Joint) -> JointOutline:
    has_range = joint.kind in ("revolute", "prismatic")
    lower, upper = (number(joint.limit, "lower"), number(joint.limit, "upper")) if has_range else (0.0, 0.0)
    ends = (lower, upper) if -math.inf < lower < upper < math.inf else ()
    return JointOutline(joint.name, joint.kind, joint.parent, joint.child, joint.leader, *ends)
