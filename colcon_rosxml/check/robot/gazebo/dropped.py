"""Findings about what Gazebo leaves out of a robot."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.robot.gazebo.bodies import Bodies
from colcon_rosxml.check.robot.model import RobotModel
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, listed
from colcon_rosxml.robot.parts import attribute, first, name_of

MASSLESS_LINK = Rule(
    "massless-link",
    "warning",
    """In a robot for Gazebo, a link that moves by itself has no mass.

    sdformat drops the link, its joint, and all that hangs on it. Add an <inertial>. A link needs none if it is fixed
    to a link that has one. It is a note where little shows that the robot is really simulated.
    """,
    in_build=True,
)
MISPLACED_SENSOR = Rule(
    "misplaced-sensor",
    "warning",
    """A Gazebo sensor is on something that cannot carry it.

    Gazebo takes a force_torque sensor only on a joint that sdformat keeps, and every other sensor only on a link. It
    leaves the others out, and their topics stay silent.
    """,
    in_build=True,
)


@hooks.robot
def check_robot(robot: Robot) -> Iterator[Diagnostic]:
    if robot.model.parts("gazebo"):
        bodies = Bodies(robot.model)
        yield from _check_masses(robot, bodies)
        yield from _check_sensors(robot.model, bodies)


def _check_masses(robot: Robot, bodies: Bodies) -> Iterator[Diagnostic]:
    model = robot.model
    joint_of = {joint.child: joint.name for joint in model.joints.values()}
    own_bodies = (name for name in model.links if name != "world" and not bodies.is_removed(joint_of.get(name, "")))
    massless = [it for it in own_bodies if bodies.mass_of(it) == 0 and joint_of.get(it) not in bodies.added_names]
    # A robot with no mass at all is a drawing, or a sensor's frames, unless something is to drive it.
    if not massless or not (model.gazebo_plugins or any(first(it, "inertial") for it in model.links.values())):
        return
    name, *others = massless
    lost = f"it, its joint '{joint_of[name]}' and all that hangs on it" if name in joint_of else "the whole robot"
    yield MASSLESS_LINK.at_element(
        model.links[name],
        f"the link '{name}' has no mass, so Gazebo drops {lost}",
        "add an <inertial> with a mass above zero",
        notes=[f"other links without mass: {listed(others)}"] if others else [],
        severity=None if _is_simulated(robot, name in joint_of) else "note",
    )


def _is_simulated(robot: Robot, has_parent: bool) -> bool:
    """Whether a robot is meant for Gazebo. A plugin on one that moves shows that; a camera's settings do not."""
    blocks, file = robot.model.parts("gazebo"), robot.file
    owners = (file.workspace.owner_of(block.place.file) for block in blocks)
    can_move = any(joint.kind != "fixed" for joint in robot.model.joints.values())
    return (can_move and any(first(block, "plugin") for block in blocks)) or (has_parent and file.package in owners)


def _check_sensors(model: RobotModel, bodies: Bodies) -> Iterator[Diagnostic]:
    for block in model.parts("gazebo"):
        for sensor in block.elements("sensor"):
            kind, reference = attribute(sensor, "type"), attribute(block, "reference")
            if problem := _sensor_problem(kind, reference, model, bodies):
                message = f"the {kind} sensor '{name_of(sensor)}' is {problem[0]}"
                yield MISPLACED_SENSOR.at_element(block, message, problem[1])


def _sensor_problem(kind: str, reference: str, model: RobotModel, bodies: Bodies) -> tuple[str, str] | None:
    joint = model.joints.get(reference)
    if not reference:
        return "on no link or joint", 'add reference="..." to <gazebo>'
    if kind != "force_torque":
        is_on_joint = joint and reference not in model.links
        return (f"on the joint '{reference}'", f"refer to its link '{joint.child}'") if joint and is_on_joint else None
    if joint is None and reference in model.links:
        return f"on the link '{reference}'", "refer to the joint whose force it is to measure"
    if bodies.is_removed(reference):
        return (
            f"on the fixed joint '{reference}', which Gazebo removes",
            "add <preserveFixedJoint>true</preserveFixedJoint>",
        )
    return None
