"""Findings about an SRDF by itself."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.robot.variants import suggestion_for
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, did_you_mean
from colcon_rosxml.robot.parts import attribute, name_of
from colcon_rosxml.xacro.document import Element

INVALID_SRDF = Rule(
    "invalid-srdf",
    "warning",
    """An element of an SRDF lacks an attribute, repeats a name, or names a group that the file does not have.

    srdfdom or MoveIt logs an error and drops the element. MoveIt still starts, but without that group, pose or end
    effector.
    """,
    in_build=True,
)
_REQUIRED = {
    "virtual_joint": ("name", "type", "parent_frame", "child_link"),
    "group": ("name",),
    "group_state": ("name", "group"),
    "end_effector": ("name", "group", "parent_link"),
    "passive_joint": ("name",),
    "disable_collisions": ("link1", "link2"),
    "enable_collisions": ("link1", "link2"),
    "disable_default_collisions": ("link",),
    "link_sphere_approximation": ("link",),
    "joint_property": ("joint_name", "property_name", "value"),
}
_REQUIRED_INSIDE: dict[str, dict[str, tuple[str, ...]]] = {
    "group": {"link": ("name",), "joint": ("name",), "group": ("name",), "chain": ("base_link", "tip_link")},
    "group_state": {"joint": ("name", "value")},
}
_VIRTUAL_TYPES = ("fixed", "floating", "planar")


@hooks.srdf
def check_srdf(srdf: Robot) -> Iterator[Diagnostic]:
    for part in srdf.root.elements():
        yield from _require(part, part, _REQUIRED.get(part.name, ()))
        for element in part.elements():
            yield from _require(element, part, _REQUIRED_INSIDE.get(part.name, {}).get(element.name, ()))
            if part.name == "group_state" and not all(map(_is_number, attribute(element, "value").split())):
                message = f"the value '{attribute(element, 'value')}' of the joint '{name_of(element)}' is not a number"
                yield INVALID_SRDF.at_element(element, message, "MoveIt takes no units and no calculation", within=part)
    for joint in srdf.model.parts("virtual_joint"):
        if (kind := attribute(joint, "type").strip().lower()) and kind not in _VIRTUAL_TYPES:
            hint = did_you_mean(kind, _VIRTUAL_TYPES) or "the types are fixed, floating and planar"
            yield INVALID_SRDF.at_element(joint, f"the virtual joint '{name_of(joint)}' has the type '{kind}'", hint)
    yield from _check_groups(srdf)


def _require(element: Element, part: Element, names: tuple[str, ...]) -> Iterator[Diagnostic]:
    if lacking := [name for name in names if f' {name}="' not in element.markup]:
        message = f"the <{element.name}> has no {' and no '.join(lacking)}"
        yield INVALID_SRDF.at_element(element, message, within=part)


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def _check_groups(srdf: Robot) -> Iterator[Diagnostic]:
    groups: dict[str, Element] = {}
    for group in srdf.model.parts("group"):
        name = name_of(group).strip()
        if groups.setdefault(name, group) is not group:
            yield INVALID_SRDF.at_element(group, f"there is already a group named '{name}'", "rename or remove one")
        elif not group.elements():
            yield INVALID_SRDF.at_element(group, f"the group '{name}' is empty", "give it joints, links or a chain")
        elif name in map(name_of, group.elements("group")):
            yield INVALID_SRDF.at_element(group, f"the group '{name}' holds itself", "remove the inner <group>")
    uses = [(it, "name") for group in groups.values() for it in group.elements("group")]
    uses += ((it, "group") for it in srdf.model.parts("group_state"))
    uses += ((it, key) for it in srdf.model.parts("end_effector") for key in ("group", "parent_group"))
    reported = {""}
    for element, key in uses:
        if (name := attribute(element, key).strip()) not in groups and name not in reported:
            reported.add(name)
            hint = suggestion_for(name, groups) or f'add <group name="{name}">, or name another group'
            yield INVALID_SRDF.at_element(element, f"there is no group '{name}'", hint, attribute=key)
    for effector in srdf.model.parts("end_effector"):
        if attribute(effector, "group") == attribute(effector, "parent_group") != "":
            message = f"the group of the end effector '{name_of(effector)}' is its own parent group"
            yield INVALID_SRDF.at_element(effector, message, "give the arm's group as parent_group")
