"""Which links and joints are left once sdformat has joined the links that are fixed to each other."""

from functools import cached_property

from colcon_rosxml.check.robot.model import RobotModel
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.robot.parts import attribute, first, name_of, number
from colcon_rosxml.robot.tree import LinkTree
from colcon_rosxml.xacro.document import Element


class Bodies:
    """The rigid bodies that Gazebo makes of a robot's links."""

    def __init__(self, model: RobotModel) -> None:
        self._model = model
        self._kept = {
            attribute(block, "reference")
            for block in model.parts("gazebo")
            if _is_on(first(block, "preserveFixedJoint")) or _is_on(first(block, "disableFixedJointLumping"))
        }
        self.added = {
            name_of(it) for block in model.parts("gazebo") for it in block.elements() if it.name in ("link", "joint")
        }
        """The links and joints that only Gazebo gets, such as those that close a loop."""

    def is_removed(self, joint: str) -> bool:
        """Whether a joint is gone, because its child has become a part of its parent."""
        it = self._model.joints.get(joint)
        return it is not None and it.kind == "fixed" and it.parent != "world" and joint not in self._kept

    def mass_of(self, link: str) -> float:
        """The mass of a link, with that of the links that become a part of it."""
        links = [link, *(joint.child for joint in self._joined.descent(link))]
        return sum(abs(number(first(first(self._model.links.get(it), "inertial"), "mass"), "value")) for it in links)

    @cached_property
    def _joined(self) -> LinkTree:
        return LinkTree((), [joint for name, joint in self._model.joints.items() if self.is_removed(name)])


def is_for_classic(robot: Robot) -> bool:
    """Whether a robot seems to be made for Gazebo Classic, which accepts more than its successor."""
    package, plugins = robot.file.package, robot.model.gazebo_plugins
    is_ros_1 = package is not None and package.build_type == "catkin" and "catkin" in package.dependencies
    hardware = (first(first(block, "hardware"), "plugin") for block in robot.model.parts("ros2_control"))
    names = [*(attribute(plugin, "filename") for _, plugin in plugins), *(it.text for it in hardware if it)]
    return is_ros_1 or any("libgazebo" in name or "gazebo_ros2_control/" in name for name in names)


def _is_on(element: Element | None) -> bool:
    """Whether a setting is true. sdformat takes it from an attribute, or else from the text."""
    return element is not None and (attribute(element, "value") or element.text).strip().lower() in ("true", "yes", "1")
