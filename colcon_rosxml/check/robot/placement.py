"""Findings about blocks that stand where their reader does not look."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, did_you_mean
from colcon_rosxml.robot.parts import first
from colcon_rosxml.xacro.document import Element

MISPLACED_BLOCK = Rule(
    "misplaced-block",
    "warning",
    """A <ros2_control>, <gazebo> or <transmission> is misspelt or not directly in <robot>.

    ros2_control and sdformat look for these only among the children of <robot>, and pass over the others without a
    word. The hardware, sensor or plugin is then missing. The same holds for a <sensor> or <plugin> in no <gazebo>.
    """,
    in_build=True,
)
_BLOCKS = ("ros2_control", "gazebo", "transmission")
_KNOWN = ("link", "joint", "material", *_BLOCKS)


@hooks.robot
def check_robot(robot: Robot) -> Iterator[Diagnostic]:
    for part in robot.root.elements():
        if part.name in ("link", "joint", "material", "ros2_control"):
            inside = part.elements()
        else:
            inside = list(part.walk())[1:]
            yield from _check_top(part)
        for element in inside:
            if element.name in _BLOCKS and _is_lost(element, part):
                message = f"<{element.name}> is not read inside <{part.name}>"
                yield MISPLACED_BLOCK.at_element(element, message, "move it directly into <robot>", within=part)
            elif part.name in ("link", "joint") and _is_for_gazebo(element):
                yield _outside_gazebo(element, part)


def _check_top(part: Element) -> Iterator[Diagnostic]:
    if _is_for_gazebo(part):
        yield _outside_gazebo(part, part)
    elif part.name not in _KNOWN and (hint := did_you_mean(part.name, _KNOWN)):
        yield MISPLACED_BLOCK.at_element(part, f"nothing reads <{part.name}>", hint)


def _is_lost(element: Element, part: Element) -> bool:
    """Whether a block is passed over in silence. ros2_control has its own transmissions, and refuses other blocks."""
    is_sdf = part.name == "gazebo" and element.name != "ros2_control"
    return part.name != "ros2_control" and not is_sdf and bool(element.elements())


def _is_for_gazebo(element: Element) -> bool:
    """Whether a sensor or plugin is Gazebo's. URDF has a <sensor> too, which names its parent."""
    if element.name == "sensor":
        return "type" in element.attributes and not first(element, "parent")
    return element.name == "plugin" and "filename" in element.attributes


def _outside_gazebo(element: Element, part: Element) -> Diagnostic:
    hint = 'move it into <gazebo reference="...">' if element.name == "sensor" else "move it into <gazebo>"
    return MISPLACED_BLOCK.at_element(element, f"Gazebo does not read a <{element.name}> here", hint, within=part)
