"""What follows from a change to a robot: its total mass, and the links that moved."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from colcon_rosxml.compare.differences import Move
from colcon_rosxml.compare.poses import Pose, angle_between, rotation_of
from colcon_rosxml.compare.values import numbers_in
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
    for inertial in link.elements("inertial")[:1]:
        for mass in inertial.elements("mass")[:1]:
            return (numbers_in(mass.attributes.get("value", ""), 1) or [0])[0]
    return 0


def joint_ends(joint: Element) -> tuple[str, str] | None:
    """The parent link and the child link of a joint that names both."""
    parents, children = joint.elements("parent"), joint.elements("child")
    if parents and children:
        return parents[0].attributes.get("link", ""), children[0].attributes.get("link", "")
    return None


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
    joints: dict[str, list[tuple[str, Element]]] = {}
    for joint in robot.elements("joint"):
        if ends := joint_ends(joint):
            joints.setdefault(ends[0], []).append((ends[1], joint))
    children = {child for below in joints.values() for child, _ in below}
    frames = {link: _Frame(link, Pose()) for link in joints if link not in children}
    reached = list(frames)
    for parent in reached:
        root, pose = frames[parent]
        for child, joint in joints.get(parent, ()):
            if child not in frames and (origin := _origin(joint)):
                frames[child] = _Frame(root, pose.then(origin))
                reached.append(child)
    return frames


def _origin(joint: Element) -> Pose | None:
    for origin in joint.elements("origin"):
        attributes = origin.attributes
        xyz, rpy = numbers_in(attributes.get("xyz", "0 0 0"), 3), numbers_in(attributes.get("rpy", "0 0 0"), 3)
        return Pose((xyz[0], xyz[1], xyz[2]), rotation_of(rpy)) if xyz and rpy else None
    return Pose()
