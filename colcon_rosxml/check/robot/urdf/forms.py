"""The elements of a URDF, as urdfdom reads them in its newest version."""

from collections.abc import Mapping
from typing import NamedTuple


class Form(NamedTuple):
    """What urdfdom reads of an element."""

    numbers: Mapping[str, int] = {}
    """How many each attribute holds."""
    required: tuple[str, ...] = ()
    children: tuple[str, ...] = ()
    required_children: tuple[str, ...] = ()


def _singles(names: str) -> dict[str, int]:
    return dict.fromkeys(names.split(), 1)


SHAPES = ("box", "cylinder", "sphere", "capsule", "mesh")
JOINT_TYPES = ("revolute", "continuous", "prismatic", "fixed", "floating", "planar")
_INERTIA = _singles("ixx ixy ixz iyy iyz izz")
FORMS = {
    "link": Form(required=("name",), children=("inertial", "visual", "collision")),
    "inertial": Form(children=("origin", "mass", "inertia"), required_children=("mass", "inertia")),
    "mass": Form(_singles("value"), ("value",)),
    "inertia": Form(_INERTIA, tuple(_INERTIA)),
    "visual": Form(children=("origin", "geometry", "material"), required_children=("geometry",)),
    "collision": Form(children=("origin", "geometry"), required_children=("geometry",)),
    "origin": Form({"xyz": 3, "rpy": 3, "quat_xyzw": 4}),
    "geometry": Form(children=SHAPES),
    "box": Form({"size": 3}, ("size",)),
    "cylinder": Form(_singles("radius length"), ("radius", "length")),
    "capsule": Form(_singles("radius length"), ("radius", "length")),
    "sphere": Form(_singles("radius"), ("radius",)),
    "mesh": Form({"scale": 3}, ("filename",)),
    "material": Form(required=("name",), children=("color", "texture")),
    "color": Form({"rgba": 4}),
    "texture": Form(),
    "joint": Form(
        required=("name", "type"),
        children=(
            "origin",
            "parent",
            "child",
            "axis",
            "limit",
            "dynamics",
            "mimic",
            "safety_controller",
            "calibration",
        ),
    ),
    "parent": Form(),
    "child": Form(),
    "axis": Form({"xyz": 3}),
    "limit": Form(_singles("lower upper effort velocity acceleration deceleration jerk")),
    "dynamics": Form(_singles("damping friction")),
    "mimic": Form(_singles("multiplier offset"), ("joint",)),
    "safety_controller": Form(_singles("soft_lower_limit soft_upper_limit k_position k_velocity"), ("k_velocity",)),
    "calibration": Form(_singles("rising falling")),
}
ABOVE_ZERO = ("size", "radius", "length")
"""From URDF 1.2 on, these must be above zero, and the next ones must not be below it."""
NOT_NEGATIVE = ("effort", "velocity", "acceleration", "deceleration", "jerk")
REPEATED = ("visual", "collision")
"""Of any other element, only the first counts."""
