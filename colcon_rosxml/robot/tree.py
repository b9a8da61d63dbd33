"""The links of a robot, and how its joints connect them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from colcon_rosxml.robot.parts import attribute, name_of
from colcon_rosxml.xacro.document import Element


class Joint:
    """A ``<joint>``. ``parent`` and ``child`` name links, and ``leader`` the joint that it mimics. Any may be empty."""

    __slots__ = ("child", "element", "kind", "leader", "limit", "mimic", "name", "parent")

    def __init__(self, element: Element) -> None:
        first = {child.name: child for child in reversed(element.elements())}
        self.element, self.name, self.kind = element, name_of(element), attribute(element, "type")
        self.parent, self.child = attribute(first.get("parent"), "link"), attribute(first.get("child"), "link")
        self.limit, self.mimic = first.get("limit"), first.get("mimic")
        self.leader = attribute(self.mimic, "joint")


class LinkTree:
    """The links and joints of a robot, which may well be broken. Of two links with one name, the first counts."""

    def __init__(self, links: Sequence[Element], joints: Sequence[Joint]) -> None:
        self.links: dict[str, Element] = {}
        for link in links:
            self.links.setdefault(name_of(link), link)
        self.joints = joints
        self.above: dict[str, list[Joint]] = {}
        """For each link that is a child, its joints. In a sound robot there is one."""
        self.below: dict[str, list[Joint]] = {}
        for joint in joints:
            self.above.setdefault(joint.child, []).append(joint)
            self.below.setdefault(joint.parent, []).append(joint)

    @classmethod
    def of(cls, robot: Element) -> "LinkTree":
        return cls(robot.elements("link"), list(map(Joint, robot.elements("joint"))))

    @cached_property
    def roots(self) -> list[str]:
        """The links that are no joint's child."""
        return [link for link in self.links if link not in self.above]

    @cached_property
    def undefined(self) -> list[str]:
        """The links that joints name and the robot lacks."""
        return [end for joint in self.joints for end in (joint.parent, joint.child) if end not in self.links]

    @cached_property
    def is_whole(self) -> bool:
        """Whether all links hang on one root, and none is missing. A name or a joint may be there twice."""
        return len(self.roots) == 1 and not self.undefined and len(self.descent(self.roots[0])) == len(self.links) - 1

    def descent(self, top: str) -> list[Joint]:
        """The joints by which each link below one is first reached, parents first."""
        joints: dict[str, Joint] = {}
        reached = [top]
        for link in reached:
            for joint in self.below.get(link, ()):
                if joint.child not in joints and joint.child != top:
                    joints[joint.child] = joint
                    reached.append(joint.child)
        return list(joints.values())

    def loops(self) -> Iterator[list[Joint]]:
        """The joints of each loop, from child to parent. A loop that this misses has a link with two parents."""
        for links in circles({link: joints[0].parent for link, joints in self.above.items()}):
            yield [self.above[link][0] for link in links]


def circles(following: Mapping[str, str]) -> Iterator[list[str]]:
    """Each circle that one can walk by going from a name to the one that follows it."""
    settled: set[str] = set()
    for name in following:
        path: dict[str, None] = {}
        while name in following and name not in settled and name not in path:
            path[name] = None
            name = following[name]
        if name in path:
            yield [*path][[*path].index(name) :]
        settled.update(path)
