"""The attributes of a URDF's tags as urdfdom reads them: by the robot's version, and with their defaults."""

from collections.abc import Mapping

from colcon_rosxml.compare.values import numbers_in
from colcon_rosxml.robot.poses import Quaternion, rotation_of, rotation_of_quaternion
from colcon_rosxml.robot.versions import ignored_in
from colcon_rosxml.xacro.document import Element

_DEFAULTS = {
    "robot": {"version": "1.0"},
    "origin": {"xyz": "0 0 0"},
    "axis": {"xyz": "1 0 0"},
    "mesh": {"scale": "1 1 1"},
    "mimic": {"multiplier": "1", "offset": "0"},
    "dynamics": {"damping": "0", "friction": "0"},
    "safety_controller": {"soft_lower_limit": "0", "soft_upper_limit": "0", "k_position": "0"},
}
_LARGEST_ANGLE = 1e6
"""Beyond this, a double holds too few digits of a turn."""


def attributes_read(element: Element, version: str) -> dict[str, str]:
    """Return the attributes of an element with its defaults. One that the version ignores is marked in its name."""
    tag, ignored = element.name, ignored_in(version, element.name)
    read = {f"{name} (ignored)" if name in ignored else name: text for name, text in element.attributes.items()}
    if tag == "origin" and "quat_xyzw" not in read:
        read.setdefault("rpy", "0 0 0")
    elif tag == "limit" and version < "1.2":
        read = {"lower": "0", "upper": "0"} | read
    elif tag == "limit" and "acceleration" in read:
        read.setdefault("deceleration", read["acceleration"])
    return _DEFAULTS.get(tag, {}) | read


def rotation_in(origin: Mapping[str, str]) -> Quaternion | None:
    """Return the rotation that the attributes of an ``<origin>`` give, or None if they give none, or two."""
    if "quat_xyzw" in origin:
        xyzw = numbers_in(origin["quat_xyzw"], 4)
        return rotation_of_quaternion(xyzw) if xyzw and "rpy" not in origin else None
    rpy = numbers_in(origin["rpy"], 3)
    return rotation_of(rpy) if rpy and max(map(abs, rpy)) < _LARGEST_ANGLE else None
