"""Findings about numbers that urdfdom accepts, though no robot can have them."""

import math
from collections.abc import Iterator

from colcon_rosxml.check.robot.gazebo.bodies import is_for_classic
from colcon_rosxml.check.robot.model import attribute, first, name_of, number
from colcon_rosxml.check.robot.urdf.numbers import numbers_in
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic
from colcon_rosxml.xacro.document import Element

NEGATIVE_MASS = Rule(
    "negative-mass",
    "error",
    """A link's mass is negative.

    Simulators refuse the link.
    """,
    in_build=True,
)
IMPOSSIBLE_INERTIA = Rule(
    "impossible-inertia",
    "warning",
    """No body can have a link's inertia.

    A principal moment is negative, or exceeds the other two together by more than 1%. sdformat refuses it. It is a
    note in a robot for ROS 1 or Gazebo Classic, which loads it, though the simulation may be unstable.
    """,
    in_build=True,
)
ZERO_AXIS = Rule(
    "zero-axis",
    "warning",
    """A joint that moves has an axis of length zero.

    urdfdom accepts it. KDL divides by that length, so robot_state_publisher sends transforms that are not numbers, and
    sdformat refuses the joint. Give the direction, as in <axis xyz="0 0 1"/>.
    """,
    in_build=True,
)
REVERSED_LIMITS = Rule(
    "reversed-limits",
    "warning",
    """A joint's lower limit is above its upper limit.

    No position is then allowed, so MoveIt finds every state out of bounds. sdformat warns, and swaps the two.
    """,
    in_build=True,
)
_INERTIA = ("ixx", "iyy", "izz", "ixy", "ixz", "iyz")
_SLACK = 0.01
"""Inertias are written with few digits, and a thin plate lies right on the edge of what is possible."""


def check_elements(robot: Robot) -> Iterator[Diagnostic]:
    for link in robot.model.parts("link"):
        if inertial := first(link, "inertial"):
            yield from _check_inertial(inertial, link, robot)
    for name, joint in robot.model.joints.items():
        if (kind := attribute(joint, "type")) in ("revolute", "prismatic", "continuous", "planar"):
            yield from _check_motion(name, kind, joint)


def _check_inertial(inertial: Element, link: Element, robot: Robot) -> Iterator[Diagnostic]:
    mass, inertia = first(inertial, "mass"), first(inertial, "inertia")
    if mass and -math.inf < number(mass, "value") < 0:
        message = f"the link '{name_of(link)}' has the mass {attribute(mass, 'value')}"
        yield NEGATIVE_MASS.at_element(mass, message, "give it a positive mass, in kilograms", within=link)
    entries = [number(inertia, name, math.nan) for name in _INERTIA]
    if inertia and all(map(math.isfinite, entries)) and (flaw := _flaw(*entries)):
        message = f"no body has the inertia of the link '{name_of(link)}': {flaw}"
        fix = "recompute it about the centre of mass; simulators refuse it or become unstable"
        yield IMPOSSIBLE_INERTIA.at_element(
            inertia, message, fix, within=link, severity="note" if is_for_classic(robot) else None
        )


def _check_motion(name: str, kind: str, joint: Element) -> Iterator[Diagnostic]:
    axis, limit = first(joint, "axis"), first(joint, "limit")
    # An <axis> without xyz is zero for urdfdom, while no <axis> at all means the x axis.
    if axis and ("xyz" not in axis.attributes or numbers_in(attribute(axis, "xyz"), True) == [0, 0, 0]):
        message = f"the axis of the {kind} joint '{name}' has no direction"
        yield ZERO_AXIS.at_element(axis, message, 'give it one, such as xyz="0 0 1"', within=joint)
    lower, upper = number(limit, "lower"), number(limit, "upper")
    if limit and kind in ("revolute", "prismatic") and math.inf > lower > upper > -math.inf:
        message = f"the lower limit of the joint '{name}', {lower:g}, is above its upper limit, {upper:g}"
        fix = "swap them" if {"lower", "upper"} <= limit.attributes.keys() else "a limit that is left out is 0"
        yield REVERSED_LIMITS.at_element(limit, message, fix, within=joint)


def _flaw(xx: float, yy: float, zz: float, xy: float, xz: float, yz: float) -> str | None:
    small, middle, large = _principal_moments(xx, yy, zz, xy, xz, yz)
    moments = f"{small:.3g}, {middle:.3g} and {large:.3g}"
    if small < -_SLACK * abs(large) or min(xx, yy, zz) < 0:
        return f"of its principal moments {moments}, one is negative"
    if small + middle < large * (1 - _SLACK):
        return f"of its principal moments {moments}, the last is more than the others together"
    return None


def _principal_moments(xx: float, yy: float, zz: float, xy: float, xz: float, yz: float) -> list[float]:
    """The eigenvalues of the symmetric matrix, smallest first, by the trigonometric solution of its cubic."""
    mean = (xx + yy + zz) / 3
    spread = math.hypot(xx - mean, yy - mean, zz - mean, xy, xy, xz, xz, yz, yz) / math.sqrt(6)
    if not (xy or xz or yz) or not 0 < spread < math.inf:
        return sorted([xx, yy, zz])
    a, b, c, d, e, f = (value / spread for value in (xx - mean, yy - mean, zz - mean, xy, xz, yz))
    determinant = a * b * c + 2 * d * e * f - a * f * f - b * e * e - c * d * d
    angle = math.acos(max(-1.0, min(1.0, determinant / 2))) / 3
    return sorted(mean + 2 * spread * math.cos(angle + third * math.tau / 3) for third in range(3))
