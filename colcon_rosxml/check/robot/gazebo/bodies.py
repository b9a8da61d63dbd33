"""Which links and joints are left once sdformat has joined the links that are fixed to each other."""

from functools import cached_property

from colcon_rosxml.check.robot.model import RobotModel
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.robot.parts import attribute, first, name_of, number, text_of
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
        blocks = (block for block in model.parts("gazebo") if not attribute(block, "reference"))
        self.added = [it for block in blocks for it in block.elements() if it.name in ("link", "joint", "frame")]
        """The links, joints and frames that only Gazebo gets, such as a joint that closes a loop."""
        self.added_names = set(map(name_of, self.added))

    def is_removed(self, joint: str) -> bool:
        """Whether a joint is gone, because its child has become a part of its parent."""
        it = self._model.joints.get(joint)
        return it is not None and it.kind == "fixed" and it.parent != "world" and joint not in self._kept

    def body_of(self, link: str) -> str:
        """Return the link of which a link becomes a part, or that link itself."""
        return self._bodies.get(link, link)

    def mass_of(self, link: str) -> float:
        """The mass of a link, with that of the links that become a part of it."""
        links = [link, *(joint.child for joint in self._joined.descent(link))]
        return sum(abs(number(first(first(self._model.links.get(it), "inertial"), "mass"), "value")) for it in links)

    @cached_property
    def _bodies(self) -> dict[str, str]:
        tops = (link for link in self._joined.below if link not in self._joined.above)
        return {joint.child: top for top in tops for joint in self._joined.descent(top)}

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


def is_for_gz(robot: Robot) -> bool:
    """Return whether a robot is made for the new Gazebo: it has a plugin or a sensor, and no sign of Classic."""
    has_sensor = any(first(block, "sensor") for block in robot.model.parts("gazebo"))
    return (has_sensor or bool(robot.model.gazebo_plugins)) and not is_for_classic(robot)


def setting_of(element: Element) -> str:
    """Return the value of one of the converter's own settings. It stands in an attribute, or else in the text."""
    return attribute(element, "value").strip() or text_of(element)


def _is_on(element: Element | None) -> bool:
    return element is not None and setting_of(element).lower() in ("true", "yes", "1")
