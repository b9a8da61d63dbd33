"""Positions and rotations in space."""

import math
from collections.abc import Sequence
from typing import NamedTuple

Vector = tuple[float, float, float]
Quaternion = tuple[float, float, float, float]
"""A rotation as w, x, y and z."""


class Pose(NamedTuple):
    position: Vector = (0, 0, 0)
    rotation: Quaternion = (1, 0, 0, 0)

    def then(self, inner: "Pose") -> "Pose":
        """The pose of a frame that lies at ``inner`` within this one."""
        (x, y, z), (dx, dy, dz) = self.position, _turned(self.rotation, inner.position)
        return Pose((x + dx, y + dy, z + dz), _product(self.rotation, inner.rotation))

    def inverse(self) -> "Pose":
        back, (x, y, z) = _reversed(self.rotation), self.position
        return Pose(_turned(back, (-x, -y, -z)), back)


def rotation_of(rpy: Sequence[float]) -> Quaternion:
    """Return the rotation of a roll, pitch and yaw, which turn about the fixed axes x, y and z in that order."""
    roll, pitch, yaw = rpy[0] / 2, rpy[1] / 2, rpy[2] / 2
    about_x, about_y = (math.cos(roll), math.sin(roll), 0, 0), (math.cos(pitch), 0, math.sin(pitch), 0)
    return _product((math.cos(yaw), 0, 0, math.sin(yaw)), _product(about_y, about_x))


def rotation_of_quaternion(xyzw: Sequence[float]) -> Quaternion:
    """Return the rotation of URDF's ``quat_xyzw``. urdfdom scales it to length one, and takes zero for no turn."""
    (x, y, z, w), length = xyzw, math.hypot(*xyzw)
    return (w / length, x / length, y / length, z / length) if length else (1, 0, 0, 0)


def rpy_of(rotation: Quaternion) -> Vector:
    """Return the roll, pitch and yaw of a rotation. Half angles keep their digits at a pitch of 90 degrees."""
    w, x, y, z = rotation
    up, down = math.hypot(w + y, x - z), math.hypot(w - y, x + z)
    difference, total = math.atan2(x - z, w + y), math.atan2(x + z, w - y)
    roll, yaw = (math.remainder(it, math.tau) for it in (total + difference, total - difference))
    return roll, 2 * math.atan2(up, down) - math.pi / 2, yaw


def angle_between(first: Quaternion, second: Quaternion) -> float:
    """The angle of the turn from one rotation to the other, from 0 to pi."""
    w, x, y, z = _product(_reversed(first), second)
    return 2 * math.atan2(math.hypot(x, y, z), abs(w))  # acos would lose half of the digits near 0


def _reversed(rotation: Quaternion) -> Quaternion:
    w, x, y, z = rotation
    return w, -x, -y, -z


def _product(first: Quaternion, second: Quaternion) -> Quaternion:
    (a, b, c, d), (w, x, y, z) = first, second
    return (
        a * w - b * x - c * y - d * z,
        a * x + b * w + c * z - d * y,
        a * y - b * z + c * w + d * x,
        a * z + b * y - c * x + d * w,
    )


def _turned(rotation: Quaternion, vector: Vector) -> Vector:
    (w, a, b, c), (x, y, z) = rotation, vector
    p, q, r = 2 * (b * z - c * y), 2 * (c * x - a * z), 2 * (a * y - b * x)
    return x + w * p + b * r - c * q, y + w * q + c * p - a * r, z + w * r + a * q - b * p
