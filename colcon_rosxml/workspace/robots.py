"""The names in the robots of a workspace, for the files that refer to them."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import chain, groupby
from typing import NamedTuple


class JointOutline(NamedTuple):
    """A joint. ``leader`` is the joint that it mimics. ``lower`` and ``upper`` are equal unless it has a range."""

    name: str
    kind: str
    parent: str
    child: str
    leader: str = ""
    lower: float = 0.0
    upper: float = 0.0


class RobotOutline(NamedTuple):
    """The names in a robot, for the files that refer to it. ``file`` is its template or URDF."""

    name: str
    file: str
    links: tuple[str, ...]
    joints: tuple[str, ...]
    tree: tuple[JointOutline, ...] = ()
    commands: tuple[str, ...] = ()
    """The command interfaces in its ``<ros2_control>``, as in "wheel/velocity"."""
    states: tuple[str, ...] = ()
    controller_files: tuple[str, ...] = ()
    """The parameter files of the controller manager that Gazebo starts for it."""


class _Robots(NamedTuple):
    outlines: tuple[RobotOutline, ...]
    is_complete: bool
    """False if some robot could not be expanded, so that a name may exist though no outline has it."""


class KnownRobots(_Robots):
    """The robots that a file may refer to. They are indexed, since each of many files looks for its own."""

    def best_fits(self, names: Iterable[str], is_wanted: Callable[[RobotOutline], bool]) -> list[RobotOutline]:
        """Return those of the wanted robots that have the most of these links and joints, and at least one."""
        scores = Counter(chain.from_iterable(self._having.get(name, ()) for name in set(names)))
        for _, equals in groupby(scores.most_common(), key=lambda it: it[1]):
            if fits := [self.outlines[index] for index, _ in sorted(equals) if is_wanted(self.outlines[index])]:
                return fits
        return []

    @cached_property
    def links(self) -> frozenset[str]:
        return frozenset(name for robot in self.outlines for name in robot.links)

    @cached_property
    def joints(self) -> frozenset[str]:
        """The joints of all robots, and what only ``<ros2_control>`` has: a controller finds one by its interfaces."""
        interfaces = (it for robot in self.outlines for it in (*robot.commands, *robot.states))
        return frozenset(it.rpartition("/")[0] for it in interfaces).union(*(it.joints for it in self.outlines))

    @cached_property
    def _having(self) -> dict[str, list[int]]:
        having: dict[str, list[int]] = {}
        for index, robot in enumerate(self.outlines):
            for name in {*robot.links, *robot.joints}:
                having.setdefault(name, []).append(index)
        return having
