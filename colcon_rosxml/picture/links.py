"""A robot's links and joints, marked with whatever keeps them from being one tree."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from colcon_rosxml.core.diagnostics import Diagnostic
from colcon_rosxml.robot.parts import name_of
from colcon_rosxml.robot.tree import Joint, LinkTree
from colcon_rosxml.robot.versions import needed_limits, version_of
from colcon_rosxml.xacro.document import Element

_JOINT_TYPES = ("fixed", "revolute", "continuous", "prismatic", "planar", "floating")


class MarkedTree(LinkTree):
    """A tree with the faults of each link and joint. A joint's end that has no name gets one, so that it has a box."""

    def __init__(self, robot: Element) -> None:
        joints = list(map(Joint, robot.elements("joint")))
        for joint in joints:
            joint.parent, joint.child = (
                joint.parent or f"parent of {joint.name}",
                joint.child or f"child of {joint.name}",
            )
        super().__init__(robot.elements("link"), joints)
        self.name, self.version = name_of(robot), version_of(robot)
        counts = Counter(map(name_of, robot.elements("link")))
        self.link_faults = {link: ["is defined more than once"] * (count > 1) for link, count in counts.items()}
        """It has all links, also those that only a joint names."""
        self.link_faults |= {link: ["is not defined"] for link in self.undefined}
        self.joint_faults: dict[Joint, list[str]] = {joint: [] for joint in joints}
        self._elements = {end: it.element for it in reversed(joints) for end in (it.parent, it.child)} | self.links
        """Where each link is defined, or else first named."""
        self._mark_joints()
        self._mark_links()

    def warnings(self) -> Iterator[Diagnostic]:
        for link, faults in self.link_faults.items():
            yield from (Diagnostic("warning", f"the link '{link}' {it}", self._elements[link].place) for it in faults)
        for joint, faults in self.joint_faults.items():
            yield from (Diagnostic("warning", f"the joint '{joint.name}' {it}", joint.element.place) for it in faults)

    def as_data(self) -> dict[str, Any]:
        """The JSON form. docs/diff.md lists its keys, which are public."""
        nodes = [
            {"name": it, **self._elements[it].place._asdict(), "faults": faults}
            for it, faults in self.link_faults.items()
        ]
        edges = [
            {
                "from": joint.parent,
                "to": joint.child,
                "name": joint.name,
                "type": joint.kind,
                "limit": joint.limit and joint.limit.attributes,
                "mimic": joint.mimic and joint.mimic.attributes,
                **joint.element.place._asdict(),
                "faults": faults,
            }
            for joint, faults in self.joint_faults.items()
        ]
        return {"kind": "robot", "name": self.name, "nodes": nodes, "edges": edges}

    def _mark_joints(self) -> None:
        named = {joint.name: joint for joint in reversed(self.joints)}
        for joint, faults in self.joint_faults.items():
            if named[joint.name] is not joint:
                faults.append("is defined more than once")
            if joint.kind not in _JOINT_TYPES:
                faults.append("has an unknown type" if joint.kind else "has no type")
            if joint.kind in ("revolute", "prismatic") and not joint.limit:
                faults.append("has no limits")
            elif joint.limit:
                lacking = set(needed_limits(self.version, joint.kind)) - joint.limit.attributes.keys()
                faults += (f"has no {end} limit" for end in ("lower", "upper") if end in lacking)
            if joint.mimic and joint.leader not in named:
                faults.append("mimics a joint that is not defined")
        for loop in self.loops():
            for joint in loop:
                self.joint_faults[joint].append("is part of a loop")

    def _mark_links(self) -> None:
        for link, joints in self.above.items():
            if joints[1:]:
                self.link_faults[link].append(f"is the child of {len(joints)} joints")
        if self.roots[1:]:
            main = max(self.roots, key=lambda root: len(self.descent(root)))  # the largest tree is the true one
            for root in self.roots:
                if root != main:
                    self.link_faults[root].append(f"is not connected to the root {main}")
