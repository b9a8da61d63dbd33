"""Findings about an SRDF by itself."""

from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from colcon_rosxml.check import hooks
from colcon_rosxml.check.robot.srdf.forms import PROPERTIES, ROBOT, Form, Kind, elements_read, names_used, trimmed
from colcon_rosxml.check.robot.urdf.numbers import numbers_in
from colcon_rosxml.check.robot.variants import suggestion_for
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, did_you_mean, listed
from colcon_rosxml.robot.parts import name_of
from colcon_rosxml.xacro.document import Element

INVALID_SRDF = Rule(
    "invalid-srdf",
    "warning",
    """An element of an SRDF is misspelt or misplaced, has a missing or wrong value, or names an unknown group.

    srdfdom or MoveIt logs an error and drops the element. MoveIt still starts, but without that group, pose or end
    effector.
    """,
    in_build=True,
)
_MOTION_MODELS = ("holonomic", "diff_drive")


@hooks.srdf
def check_srdf(srdf: Robot) -> Iterator[Diagnostic]:
    root, file = srdf.root, srdf.file
    is_part = (root.name != "robot" or not name_of(root)) and file.workspace.uses_of(file.path).is_included
    if root.name != "robot" and not is_part:
        yield INVALID_SRDF.at_element(root, f"the root element is <{root.name}>", "srdfdom reads only a <robot>")
        return
    for element, form in elements_read(root):
        if element is not root or not is_part:
            yield from _check_attributes(element, form)
        yield from _check_children(element, form)
    for setting in srdf.model.parts("joint_property"):
        if (name := trimmed(setting, "property_name")) in PROPERTIES and trimmed(setting, "value"):
            yield from _check_value(setting, "value", _MOTION_MODELS if name == "motion_model" else range(1, 2))
    yield from _check_groups(srdf)


def _check_attributes(element: Element, form: Form) -> Iterator[Diagnostic]:
    given = {key for key, text in element.attributes.items() if text.strip() or form.attributes.get(key) == "text"}
    if lacking := [key for key in form.attributes if key not in given]:
        yield INVALID_SRDF.at_element(element, f"the <{element.name}> has no {' and no '.join(lacking)}")
    else:
        for key, kind in form.attributes.items():
            yield from _check_value(element, key, kind)


def _check_value(element: Element, key: str, kind: Kind) -> Iterator[Diagnostic]:
    if isinstance(kind, str):
        return
    text = trimmed(element, key)
    start = f"the <{element.name}> has the {key} '{text}'"
    if isinstance(kind, range):
        if len(numbers_in(" ".join(text.split()), True) or ()) not in kind:
            message = f"{start}, which is not {'a number' if kind.start == 1 else f'{kind.start} numbers'}"
            yield INVALID_SRDF.at_element(element, message, "MoveIt takes no units and no calculation")
    elif (text.lower() if key == "type" else text) not in kind:
        yield INVALID_SRDF.at_element(element, start, did_you_mean(text, kind) or f"there are {', '.join(kind)}")


def _check_children(element: Element, form: Form) -> Iterator[Diagnostic]:
    """Findings about children that are not read. One that is like no known tag may be for another program."""
    for name, child in {it.name: it for it in reversed(element.elements()) if it.name not in form.children}.items():
        homes = [f"<{tag}>" for tag, it in {"robot": ROBOT, **ROBOT.children}.items() if name in it.children]
        hint = f"move it into {' or '.join(homes)}" if homes else did_you_mean(name, form.children)
        if hint and not (form is ROBOT and name in ("link", "joint")):  # a file may be a URDF as well
            message = f"<{name}> is not read in this <{element.name}>"
            # Grippers often list their mimic joints like this, and MoveIt does not plan for those anyway.
            yield INVALID_SRDF.at_element(child, message, hint, severity="note" if name == "passive_joint" else None)


def _check_groups(srdf: Robot) -> Iterator[Diagnostic]:
    groups: dict[str, Element] = {}
    for group in srdf.model.parts("group"):
        name = trimmed(group)
        if groups.setdefault(name, group) is not group:
            yield INVALID_SRDF.at_element(group, f"there is already a group named '{name}'", "rename or remove one")
        elif all(map(_adds_nothing, group.elements())):
            hint = "give it joints, links or a chain between two links"
            yield INVALID_SRDF.at_element(group, f"the group '{name}' is empty", hint)
    yield from _check_circles(groups)
    effectors = srdf.model.parts("end_effector")
    uses = [*names_used(srdf.root, "group"), *((trimmed(it, "parent_group"), it, "parent_group") for it in effectors)]
    reported = {""}
    for name, element, key in uses:
        if name not in groups and name not in reported:
            reported.add(name)
            hint = suggestion_for(name, groups) or f'add <group name="{name}">, or name another group'
            yield INVALID_SRDF.at_element(element, f"there is no group '{name}'", hint, attribute=key)
    for effector in effectors:
        if trimmed(effector, "group") == trimmed(effector, "parent_group") != "":
            message = f"the group of the end effector '{name_of(effector)}' is its own parent group"
            yield INVALID_SRDF.at_element(effector, message, "give the arm's group as parent_group")


def _adds_nothing(member: Element) -> bool:
    if member.name == "chain":
        return trimmed(member, "base_link") == trimmed(member, "tip_link") != ""
    known = ROBOT.children["group"].children
    return member.name not in known and not did_you_mean(member.name, known)


def _check_circles(groups: Mapping[str, Element]) -> Iterator[Diagnostic]:
    try:
        TopologicalSorter({name: map(trimmed, it.elements("group")) for name, it in groups.items() if name}).prepare()
    except CycleError as error:
        name, *others, _ = error.args[1]
        message = f"the group '{name}' holds itself" + (f", through {listed(others)}" if others else "")
        yield INVALID_SRDF.at_element(groups[name], message, "remove the inner <group>")
