"""A robot's links and joints, with whatever keeps them from being one tree."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from colcon_rosxml.core.diagnostics import Diagnostic
from colcon_rosxml.xacro.document import Element

JOINT_TYPES = ("fixed", "revolute", "continuous", "prismatic", "planar", "floating")


class Link(NamedTuple):
    name: str
    element: Element
    """For a link that is not defined, the joint that names it."""
    is_defined: bool
    faults: list[str]


class Joint(NamedTuple):
    name: str
    type: str
    parent: str
    child: str
    limit: dict[str, str] | None
    mimic: dict[str, str] | None
    element: Element
    faults: list[str]


class LinkTree:
    """Every joint has both of its ends among ``links``. One that is not defined, or not named, gets a stand-in."""

    def __init__(self, robot: Element) -> None:
        self.name = robot.attributes.get("name", "")
        self.links: dict[str, Link] = {}
        for element in robot.elements("link"):
            name = element.attributes.get("name", "")
            if self.links.setdefault(name, Link(name, element, True, [])).element is not element:
                _add_once(self.links[name].faults, "is defined more than once")
        self.joints = [self._joint(element) for element in robot.elements("joint")]
        self.above: dict[str, list[Joint]] = {name: [] for name in self.links}
        """For each link, the joints whose child it is."""
        self.below: dict[str, list[Joint]] = {name: [] for name in self.links}
        for joint in self.joints:
            self.above[joint.child].append(joint)
            self.below[joint.parent].append(joint)
        self._mark_joints()
        self._mark_loops()
        self._mark_roots()

    def warnings(self) -> Iterator[Diagnostic]:
        parts: list[Link | Joint] = [*self.links.values(), *self.joints]
        for part in parts:
            for fault in part.faults:
                message = f"the {'link' if isinstance(part, Link) else 'joint'} '{part.name}' {fault}"
                yield Diagnostic("warning", message, part.element.place)

    def as_data(self) -> dict[str, Any]:
        """The JSON form. docs/diff.md lists its keys, which are public."""
        nodes = [{"name": link.name, **_place_and_faults(link)} for link in self.links.values()]
        edges = [
            {
                "from": joint.parent,
                "to": joint.child,
                "name": joint.name,
                "type": joint.type,
                "limit": joint.limit,
                "mimic": joint.mimic,
                **_place_and_faults(joint),
            }
            for joint in self.joints
        ]
        return {"kind": "robot", "name": self.name, "nodes": nodes, "edges": edges}

    def _joint(self, element: Element) -> Joint:
        name, kind = element.attributes.get("name", ""), element.attributes.get("type", "")
        first = {child.name: child.attributes for child in reversed(element.elements())}
        ends = []
        for role in ("parent", "child"):
            link = first.get(role, {}).get("link") or f"{role} of {name}"
            self.links.setdefault(link, Link(link, element, False, ["is not defined"]))
            ends.append(link)
        return Joint(name, kind, ends[0], ends[1], first.get("limit"), first.get("mimic"), element, [])

    def _mark_joints(self) -> None:
        named = {joint.name: joint for joint in reversed(self.joints)}
        for joint in self.joints:
            if named[joint.name] is not joint:
                joint.faults.append("is defined more than once")
            if joint.type not in JOINT_TYPES:
                joint.faults.append("has an unknown type" if joint.type else "has no type")
            if joint.type in ("revolute", "prismatic") and joint.limit is None:
                joint.faults.append("has no limits")
            if joint.mimic is not None and joint.mimic.get("joint") not in named:
                joint.faults.append("mimics a joint that is not defined")
        for name, joints in self.above.items():
            if len(joints) > 1:
                self.links[name].faults.append(f"is the child of {len(joints)} joints")

    def _mark_loops(self) -> None:
        """Walk up from each link. A loop that this misses has a link with two parents, which is marked already."""
        settled: set[str] = set()
        for link in self.links:
            path: dict[str, Joint] = {}
            while self.above[link] and link not in settled and link not in path:
                path[link] = self.above[link][0]
                link = path[link].parent
            if link in path:
                for joint in [*path.values()][[*path].index(link) :]:
                    joint.faults.append("is part of a loop")
            settled.update(path)

    def _mark_roots(self) -> None:
        """The root of the largest tree is taken as the true one."""
        roots = [link for link in self.links.values() if link.is_defined and not self.above[link.name]]
        if len(roots) > 1:
            main = max(roots, key=lambda root: self._size_below(root.name))
            for root in roots:
                if root is not main:
                    root.faults.append(f"is not connected to the root {main.name}")

    def _size_below(self, root: str) -> int:
        reached = [root]
        for link in reached:
            reached += [joint.child for joint in self.below[link] if self.above[joint.child][0] is joint]
        return len(reached)


def _add_once(faults: list[str], fault: str) -> None:
    if fault not in faults:
        faults.append(fault)


def _place_and_faults(part: Link | Joint) -> dict[str, Any]:
    return {**part.element.place._asdict(), "faults": part.faults}
