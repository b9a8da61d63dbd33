"""What follows from a change to a robot: its total mass, and the links that moved."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from colcon_rosxml.compare.attributes import attributes_read, rotation_in
from colcon_rosxml.compare.differences import Move
from colcon_rosxml.compare.values import numbers_in
from colcon_rosxml.robot.parts import attribute, first
from colcon_rosxml.robot.poses import Pose, angle_between
from colcon_rosxml.robot.tree import Joint, LinkTree
from colcon_rosxml.robot.versions import version_of
from colcon_rosxml.xacro.document import Element

_SMALLEST_MOVE = 1e-7
"""In metres or radians. Rounding noise adds up along a chain of joints."""


class _Frame(NamedTuple):
    root: str
    pose: Pose


def total_mass(robot: Element) -> float:
    return sum(sorted(map(link_mass, robot.elements("link"))))  # sorted, so that the order of links changes no digit


def link_mass(link: Element) -> float:
    """The mass of a link, or 0 if it has none that is a number."""
    return (numbers_in(attribute(first(first(link, "inertial"), "mass"), "value"), 1) or [0])[0]


def moved_links(old: Element, new: Element, tolerance: float = 0) -> Iterator[Move]:
    """The links of both robots that lie elsewhere when all joints are at zero, parents first.

    They are seen from the first link that both trees have, so a new root such as ``world`` moves nothing.
    """
    before, after = _frames(old), _frames(new)
    anchors: dict[tuple[str, str], tuple[str, Pose]] = {}
    for link, (old_root, old_pose) in before.items():
        if link not in after:
            continue
        new_root, new_pose = after[link]
        if (old_root, new_root) not in anchors:
            anchors[old_root, new_root] = link, old_pose.then(new_pose.inverse())
        anchor, alignment = anchors[old_root, new_root]
        position, rotation = alignment.then(new_pose)
        sizes = math.dist(old_pose.position, position), angle_between(old_pose.rotation, rotation)
        metres, radians = (size if max(_SMALLEST_MOVE, tolerance) < size < math.inf else 0.0 for size in sizes)
        if metres or radians:
            yield Move(link, anchor, metres, radians)


def _frames(robot: Element) -> dict[str, _Frame]:
    """Where each link lies in its tree. Links on a loop, or below an origin that is not numbers, are left out."""
    tree = LinkTree((), [it for it in map(Joint, robot.elements("joint")) if it.parent and it.child])
    frames = {link: _Frame(link, Pose()) for link in tree.below if link not in tree.above}
    version = version_of(robot)
    for root in list(frames):
        for joint in tree.descent(root):
            if joint.parent in frames and joint.child not in frames and (origin := _origin(joint.element, version)):
                frames[joint.child] = _Frame(root, frames[joint.parent].pose.then(origin))
    return frames


def _origin(joint: Element, version: str) -> Pose | None:
    if not (origin := first(joint, "origin")):
        return Pose()
    read = attributes_read(origin, version)
    xyz, rotation = numbers_in(read["xyz"], 3), rotation_in(read)
    return Pose((xyz[0], xyz[1], xyz[2]), rotation) if xyz and rotation else None
