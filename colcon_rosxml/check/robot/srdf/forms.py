"""The elements of an SRDF. Read from srdfdom 2.0.7, and from the robot model of MoveIt 2."""

from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from colcon_rosxml.robot.parts import attribute
from colcon_rosxml.xacro.document import Element

Kind = Literal["link", "joint", "group", "label", "text"] | tuple[str, ...] | range
"""What an attribute holds: a name, any text but an empty one, any text, one of some words, or so many numbers."""


class Form(NamedTuple):
    """What srdfdom reads of an element. It drops one that lacks an attribute."""

    attributes: Mapping[str, Kind]
    children: Mapping[str, "Form"] = {}


VARIABLES = {"planar": 3, "floating": 7, "fixed": 0}
"""How many values a pose gives to a joint of each type. Other types have one."""
PROPERTIES = {
    "angular_distance_weight": ("planar", "floating"),
    "motion_model": ("planar",),
    "min_translational_distance": ("planar",),
}
"""The properties of joints, with the types that can have them."""
_PAIR = Form({"link1": "link", "link2": "link"})
_VIRTUAL_JOINT = Form({"name": "text", "type": tuple(VARIABLES), "parent_frame": "label", "child_link": "link"})
_POSITION = Form({"name": "joint", "value": range(1, 99)})
_SPHERE = Form({"center": range(3, 99), "radius": range(1, 2)})
_MEMBERS = {
    "link": Form({"name": "link"}),
    "joint": Form({"name": "joint"}),
    "chain": Form({"base_link": "link", "tip_link": "link"}),
    "group": Form({"name": "group"}),
}
ROBOT = Form(
    {"name": "label"},
    {
        "virtual_joint": _VIRTUAL_JOINT,
        "group": Form({"name": "text"}, _MEMBERS),
        "group_state": Form({"name": "text", "group": "group"}, {"joint": _POSITION}),
        "end_effector": Form({"name": "text", "group": "group", "parent_link": "link"}),
        "passive_joint": Form({"name": "joint"}),
        "disable_collisions": _PAIR,
        "enable_collisions": _PAIR,
        "disable_default_collisions": Form({"link": "link"}),
        "link_sphere_approximation": Form({"link": "link"}, {"sphere": _SPHERE}),
        "joint_property": Form({"joint_name": "joint", "property_name": tuple(PROPERTIES), "value": "label"}),
    },
)


def elements_read(element: Element, form: Form = ROBOT) -> Iterator[tuple[Element, Form]]:
    """Yield an element and those in it that srdfdom reads, each with its form."""
    yield element, form
    for child in element.elements() if form.children else ():
        if child.name in form.children:
            yield from elements_read(child, form.children[child.name])


def names_used(root: Element, kind: Kind) -> Iterator[tuple[str, Element, str]]:
    """Yield each name of a link, a joint or a group that an SRDF refers to, with its element and attribute."""
    for element, form in elements_read(root):
        for key, held in form.attributes.items():
            if held == kind and (name := trimmed(element, key)):
                yield name, element, key


def trimmed(element: Element, key: str = "name") -> str:
    """Return an attribute as srdfdom reads it, without the blanks around it."""
    return attribute(element, key).strip()
