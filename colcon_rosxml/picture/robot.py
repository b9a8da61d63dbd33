"""Draws a tree of links. A link's box also describes the joint that holds it, which keeps the arrows short."""

import math
from collections.abc import Iterator

from colcon_rosxml.picture.drawing import BLUE, GOLD, GREEN, GREY, PURPLE, RED, Arrow, Box, Drawing, Look
from colcon_rosxml.picture.links import MarkedTree
from colcon_rosxml.robot.parts import attribute
from colcon_rosxml.robot.tree import Joint

_LOOKS = {"fixed": GREY, "revolute": BLUE, "continuous": GREEN}
_MOST_UNFOLDED = 12
"""A robot with no more links than this is easy to read as it is."""
_LINES_FOR_FOLDED = 60
"""The lists of folded links share this many lines, but each may have ``_SHORTEST_LIST``."""
_SHORTEST_LIST = 6
_DEEPEST_INDENT = 6


def draw_robot(tree: MarkedTree, fold: bool = True) -> Drawing:
    """A robot's drawing. With ``fold``, the fixed links of a large one are listed in the box that they move with."""
    folds = _folds(tree) if fold and len(tree.link_faults) > _MOST_UNFOLDED else {}
    folded_into = {name: top for top, members in folds.items() for _, name in members}
    room = max(_SHORTEST_LIST, _LINES_FOR_FOLDED // max(len(folds), 1))
    drawing, positions = Drawing("robot", [], []), {}
    for name in tree.link_faults:
        if name not in folded_into:
            box = _box(name, tree, folded_into)
            positions[name] = drawing.add(box._replace(listed=tuple(_listed(folds.get(name, []), room))))
    positions |= {name: positions[top] for name, top in folded_into.items()}

    for joint in tree.joints:
        start, end = positions[joint.parent], positions[joint.child]
        if len(tree.above[joint.child]) > 1:
            drawing.arrows.append(Arrow(start, end, RED, joint.name))
        elif joint.child not in folded_into:
            drawing.arrows.append(Arrow(start, end, _look(joint, tree)))
    return drawing


def _folds(tree: MarkedTree) -> dict[str, list[tuple[int, str]]]:
    """For each link that heads a rigid group, the other links of the group with their depths. Faults stay in view."""

    def is_foldable(name: str) -> bool:
        joints = tree.above.get(name, [])
        if len(joints) != 1 or tree.link_faults[name] or tree.joint_faults[joints[0]]:
            return False
        return joints[0].kind == "fixed" and joints[0].parent in tree.links

    folds = {}
    for top in tree.link_faults:
        if not is_foldable(top):
            members, waiting = [], [(-1, top)]
            while waiting:
                depth, name = waiting.pop()
                members.append((depth, name))
                waiting += [(depth + 1, it.child) for it in reversed(tree.below.get(name, [])) if is_foldable(it.child)]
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


def _box(link: str, tree: MarkedTree, folded_into: dict[str, str]) -> Box:
    joints = tree.above.get(link, [])
    details = [line for joint in joints for line in _described(joint, tree.version, joint.parent in folded_into)]
    faults = [*tree.link_faults[link], *(f"{joint.name} {it}" for joint in joints for it in tree.joint_faults[joint])]
    look = RED._replace(dashed=link not in tree.links) if faults else _look(joints[0], tree) if joints else GOLD
    return Box(link, look, tuple(details), tuple(faults))


def _look(joint: Joint, tree: MarkedTree) -> Look:
    look = RED if tree.joint_faults[joint] else _LOOKS.get(joint.kind, PURPLE)
    return look._replace(dashed=joint.mimic is not None)


def _described(joint: Joint, version: str, name_parent: bool) -> Iterator[str]:
    yield joint.name
    lower, upper = (attribute(joint.limit, end) or ("0" if version < "1.2" else "?") for end in ("lower", "upper"))
    if joint.limit and joint.kind == "revolute":
        yield f"revolute, {_number(lower, math.degrees(1))}° to {_number(upper, math.degrees(1))}°"
    elif joint.limit and joint.kind == "prismatic":
        yield f"prismatic, {_number(lower)} to {_number(upper)} m"
    elif joint.kind:
        yield joint.kind
    if name_parent:
        yield f"on {joint.parent}"
    if mimic := joint.mimic:
        multiplier, offset = _number(attribute(mimic, "multiplier") or "1"), _number(attribute(mimic, "offset") or "0")
        rule = ("" if multiplier == "1" else f" * {multiplier}") + ("" if offset == "0" else f" + {offset}")
        yield f"mimics {joint.leader}{rule.replace('+ -', '- ')}"


def _number(text: str, factor: float = 1) -> str:
    try:
        return f"{round(float(text) * factor, 9) + 0.0:.4g}"
    except ValueError:
        return text
