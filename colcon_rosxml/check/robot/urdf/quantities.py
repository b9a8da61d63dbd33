"""Findings about the numbers of a URDF."""

import math
import re
from collections.abc import Iterator

from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic
from colcon_rosxml.xacro.document import Element

NOT_A_NUMBER = Rule(
    "not-a-number",
    "error",
    """An attribute does not hold the numbers that it must.

    urdfdom refuses the robot, or drops the element.
    """,
    in_build=True,
)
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

    A principal moment is negative, or exceeds the other two together by more than 1%. sdformat refuses it, and
    older simulators become unstable.
    """,
    in_build=True,
)
_INERTIA = ("ixx", "iyy", "izz", "ixy", "ixz", "iyz")
_COUNTS: dict[str, dict[str, int]] = {
    "axis": {"xyz": 3},
    "box": {"size": 3},
    "calibration": {"rising": 1, "falling": 1},
    "color": {"rgba": 4},
    "cylinder": {"radius": 1, "length": 1},
    "dynamics": {"damping": 1, "friction": 1},
    "inertia": dict.fromkeys(_INERTIA, 1),
    "limit": dict.fromkeys(["lower", "upper", "effort", "velocity"], 1),
    "mass": {"value": 1},
    "mesh": {"scale": 3},
    "mimic": {"multiplier": 1, "offset": 1},
    "origin": {"xyz": 3, "rpy": 3},
    "safety_controller": dict.fromkeys(["soft_lower_limit", "soft_upper_limit", "k_position", "k_velocity"], 1),
    "sphere": {"radius": 1},
}
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII).fullmatch
_SLACK = 0.01
"""Inertias are written with few digits, and a thin plate lies right on the edge of what is possible."""


def check_elements(robot: Robot) -> Iterator[Diagnostic]:
    for part in robot.root.elements():
        if part.name in ("link", "joint", "material"):
            for element in part.walk():
                if element.name in _COUNTS:
                    yield from _check_element(element, part)


def _check_element(element: Element, part: Element) -> Iterator[Diagnostic]:
    attributes, counts = element.attributes, _COUNTS[element.name]
    for name, text in attributes.items():
        if name in counts and (len(words := text.split()) != counts[name] or not all(map(_NUMBER, words))):
            wanted = "a number" if counts[name] == 1 else f"{counts[name]} numbers"
            message = f'<{element.name} {name}="{text}"> is not {wanted}'
            yield NOT_A_NUMBER.at_element(element, message, _fix_for(text, wanted), within=part, attribute=name)
            return
    if element.name == "mass" and float(attributes.get("value", 0)) < 0:
        message = f"the link '{part.attributes.get('name')}' has the mass {attributes['value']}"
        yield NEGATIVE_MASS.at_element(element, message, "give it a positive mass, in kilograms", within=part)
    elif element.name == "inertia" and (flaw := _flaw(*(float(attributes.get(name, 0)) for name in _INERTIA))):
        message = f"no body has the inertia of the link '{part.attributes.get('name')}': {flaw}"
        fix = "recompute it about the centre of mass; simulators refuse it or become unstable"
        yield IMPOSSIBLE_INERTIA.at_element(element, message, fix, within=part)


def _fix_for(text: str, wanted: str) -> str:
    if "," in text:
        return "separate numbers with blanks, and write a decimal point"
    if re.search(r"[*/({]|[a-df-z]", text.replace("nan", "").replace("inf", "")):
        return "a property or a calculation must stand inside ${}"
    return f"write {wanted}"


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
