"""Draws a tree of links. A link's box also describes the joint that holds it, which keeps the arrows short."""

import math
from collections.abc import Iterator

from colcon_rosxml.picture.drawing import BLUE, GOLD, GREEN, GREY, PURPLE, RED, Arrow, Box, Drawing, Look
from colcon_rosxml.picture.links import Joint, Link, LinkTree

_LOOKS = {"fixed": GREY, "revolute": BLUE, "continuous": GREEN}
_MOST_UNFOLDED = 12
"""A robot with no more links than this is easy to read as it is."""
_LINES_FOR_FOLDED = 60
"""The lists of folded links share this many lines, but each may have ``_SHORTEST_LIST``."""
_SHORTEST_LIST = 6
_DEEPEST_INDENT = 6


def draw_robot(tree: LinkTree, fold: bool = True) -> Drawing:
    """With ``fold``, the links of a large robot that are fixed to another link are listed in that link's box."""
    folds = _folds(tree) if fold and len(tree.links) > _MOST_UNFOLDED else {}
    folded_into = {name: top for top, members in folds.items() for _, name in members}
    room = max(_SHORTEST_LIST, _LINES_FOR_FOLDED // max(len(folds), 1))
    drawing, positions = Drawing("robot", [], []), {}
    for name, link in tree.links.items():
        if name not in folded_into:
            box = _box(link, tree.above[name], folded_into)
            positions[name] = drawing.add(box._replace(listed=tuple(_listed(folds.get(name, []), room))))
    positions |= {name: positions[top] for name, top in folded_into.items()}

    for joint in tree.joints:
        start, end = positions[joint.parent], positions[joint.child]
        if len(tree.above[joint.child]) > 1:
            drawing.arrows.append(Arrow(start, end, RED, joint.name))
        elif joint.child not in folded_into:
            drawing.arrows.append(Arrow(start, end, _look(joint)))
    return drawing


def _folds(tree: LinkTree) -> dict[str, list[tuple[int, str]]]:
    """For each link that heads a rigid group, the other links of the group with their depths. Faults stay in view."""

    def is_foldable(name: str) -> bool:
        joints = tree.above[name]
        if len(joints) != 1 or tree.links[name].faults or joints[0].faults:
            return False
        return joints[0].type == "fixed" and tree.links[joints[0].parent].is_defined

    folds = {}
    for top in tree.links:
        if not is_foldable(top):
            members, waiting = [], [(-1, top)]
            while waiting:
                depth, name = waiting.pop()
                members.append((depth, name))
                waiting += [
                    (depth + 1, joint.child) for joint in reversed(tree.below[name]) if is_foldable(joint.child)
                ]
            if members[1:]:
                folds[top] = members[1:]
    return folds


def _listed(members: list[tuple[int, str]], room: int) -> Iterator[str]:
    """An indented list. If it is too long, the links nearest to the top stay."""
    count = len(members) if len(members) <= room else room - 1
    nearest = set(sorted(members, key=lambda member: member[0])[:count])
    for depth, name in members:
        if (depth, name) in nearest:
            yield f"{'  ' * min(depth, _DEEPEST_INDENT)}+ {name}"
    if count < len(members):
        yield f"+ {len(members) - count} more fixed links"


def _box(link: Link, joints: list[Joint], folded_into: dict[str, str]) -> Box:
    details = [line for joint in joints for line in _described(joint, joint.parent in folded_into)]
    faults = [*link.faults, *(f"{joint.name} {fault}" for joint in joints for fault in joint.faults)]
    look = RED._replace(dashed=not link.is_defined) if faults else _look(joints[0]) if joints else GOLD
    return Box(link.name, look, tuple(details), tuple(faults))


def _look(joint: Joint) -> Look:
    look = RED if joint.faults else _LOOKS.get(joint.type, PURPLE)
    return look._replace(dashed=joint.mimic is not None)


def _described(joint: Joint, name_parent: bool) -> Iterator[str]:
    yield joint.name
    lower, upper = (joint.limit or {}).get("lower", "0"), (joint.limit or {}).get("upper", "0")
    if joint.limit is not None and joint.type == "revolute":
        yield f"revolute, {_number(lower, math.degrees(1))}° to {_number(upper, math.degrees(1))}°"
    elif joint.limit is not None and joint.type == "prismatic":
        yield f"prismatic, {_number(lower)} to {_number(upper)} m"
    elif joint.type:
        yield joint.type
    if name_parent:
        yield f"on {joint.parent}"
    if joint.mimic is not None:
        multiplier, offset = _number(joint.mimic.get("multiplier", "1")), _number(joint.mimic.get("offset", "0"))
        rule = ("" if multiplier == "1" else f" * {multiplier}") + ("" if offset == "0" else f" + {offset}")
        yield f"mimics {joint.mimic.get('joint', '')}{rule.replace('+ -', '- ')}"


def _number(text: str, factor: float = 1) -> str:
    try:
        return f"{round(float(text) * factor, 9) + 0.0:.4g}"
    except ValueError:
        return text
