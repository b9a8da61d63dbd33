"""Findings about how a URDF's links and joints fit together."""

from collections.abc import Iterable, Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.robot.model import RobotModel
from colcon_rosxml.check.robot.variants import MOST_SUGGESTIONS
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, Related, did_you_mean, first_at
from colcon_rosxml.robot.parts import first, name_of
from colcon_rosxml.robot.tree import Joint, LinkTree, circles
from colcon_rosxml.robot.versions import needed_limits
from colcon_rosxml.xacro.document import Element

MISSING_LINK = Rule(
    "missing-link",
    "error",
    """A joint lacks its parent or child, or names a link that does not exist.

    urdfdom refuses the robot.
    """,
    in_build=True,
)
DUPLICATE_NAME = Rule(
    "duplicate-name",
    "error",
    """Two links, joints or materials have one name.

    urdfdom refuses the robot. A macro that is called twice needs a prefix for its names.
    """,
    in_build=True,
)
SEVERAL_ROOTS = Rule(
    "several-roots",
    "error",
    """The links form more than one tree.

    urdfdom refuses the robot. Join each link to the others with a joint.
    """,
    in_build=True,
)
LINK_LOOP = Rule(
    "link-loop",
    "error",
    """The joints form a loop, or a link has two parents.

    A URDF is a tree, so urdfdom refuses the robot.
    """,
    in_build=True,
)
MISSING_LIMITS = Rule(
    "missing-limits",
    "error",
    """A revolute or prismatic joint lacks its limits.

    urdfdom refuses the robot. A <limit> needs effort and velocity. From URDF 1.2 on it needs lower and upper instead.
    """,
    in_build=True,
)
MISSING_MIMICKED_JOINT = Rule(
    "missing-mimicked-joint",
    "error",
    """A joint mimics one that does not exist.

    robot_state_publisher then cannot place the joint's links.
    """,
    in_build=True,
)
MIMIC_LOOP = Rule(
    "mimic-loop",
    "warning",
    """A joint mimics itself, directly or through other joints.

    Nothing then gives these joints a position. MoveIt logs an error, and ignores every <mimic> of the robot.
    """,
    in_build=True,
)


@hooks.robot
def check_robot(robot: Robot) -> Iterator[Diagnostic]:
    return _Structure(robot.model).findings()


class _Structure:
    """The checks on one robot's tree."""

    def __init__(self, model: RobotModel) -> None:
        self._model = model
        self._links, self._joints = model.links, model.joints
        self._tree = model.tree
        if model.tree.undefined or "" in model.links:
            named = model.links.keys() - {""}
            connected = [it for it in model.tree.joints if it.parent in named and it.child in named]
            self._tree = LinkTree(model.parts("link"), connected)
        self._suggestions = 0

    def findings(self) -> Iterator[Diagnostic]:
        yield from self._check_names()
        for joint in self._joints.values():
            yield from self._check_ends(joint)
            yield from self._check_motion(joint)
        yield from self._check_loops()
        # A joint that does not count leaves a second root behind, which is the same mistake.
        if len(self._tree.above) == len(self._model.parts("joint")):
            yield from self._check_roots()

    def _check_names(self) -> Iterator[Diagnostic]:
        for kind in ("link", "joint", "material"):
            known: dict[str, Element] = {}
            for element in self._model.parts(kind):
                if (earlier := known.setdefault(name := name_of(element), element)) is not element:
                    related = first_at(earlier.place, earlier.chain)
                    fix = "rename or remove one; a macro that is called twice needs a prefix for its names"
                    message = f"there is already a {kind} named '{name}'"
                    yield DUPLICATE_NAME.at_element(element, message, fix, related=related)

    def _check_ends(self, joint: Joint) -> Iterator[Diagnostic]:
        name, element = joint.name, joint.element
        ends = {"parent": joint.parent, "child": joint.child}
        lacking = {role: link for role, link in ends.items() if not link or link not in self._links}
        for role, link in lacking.items():
            if link and (end := first(element, role)):
                fix = self._suggest(link, self._links) or f'add <link name="{link}"/>, or name another link'
                message = f"the joint '{name}' has the {role} '{link}', but there is no such link"
                yield MISSING_LINK.at_element(end, message, fix, within=element)
            else:
                yield MISSING_LINK.at_element(element, f"the joint '{name}' has no {role}", f'add <{role} link="..."/>')
        if not lacking and (other := self._tree.above[joint.child][0]) is not joint:
            message = f"the link '{joint.child}' is the child of both '{other.name}' and '{name}'"
            fix = "URDF is a tree: remove one of the joints, or swap its parent and child"
            related = [Related("the other joint is at", other.element.place)]
            yield LINK_LOOP.at_element(element, message, fix, related=related)

    def _check_motion(self, joint: Joint) -> Iterator[Diagnostic]:
        name, element, kind, limit, mimic = joint.name, joint.element, joint.kind, joint.limit, joint.mimic
        if kind in ("revolute", "prismatic") and not limit:
            fix = 'add <limit lower="..." upper="..." effort="..." velocity="..."/>'
            fix += ', or use type="continuous"' if kind == "revolute" else ""
            yield MISSING_LIMITS.at_element(element, f"the {kind} joint '{name}' has no limits", fix)
        needed = needed_limits(self._model.version, kind)
        if limit and (lacking := " and ".join(key for key in needed if key not in limit.attributes)):
            message = f"the limits of the joint '{name}' lack {lacking}"
            yield MISSING_LIMITS.at_element(limit, message, f"add {lacking} to <limit>", within=element)
        if mimic and "joint" in mimic.attributes and (leader := joint.leader) not in self._joints:
            fix = self._suggest(leader, self._joints) or "name a joint of this robot"
            message = f"the joint '{name}' mimics '{leader}', but there is no such joint"
            yield MISSING_MIMICKED_JOINT.at_element(mimic, message, fix, within=element)

    def _check_loops(self) -> Iterator[Diagnostic]:
        for joints in self._tree.loops():
            message = f"the links {' -> '.join(it.child for it in (joints[0], *reversed(joints)))} form a loop"
            yield LINK_LOOP.at_element(joints[0].element, message, "URDF is a tree: remove one of the joints")
        for loop in circles({name: it.leader for name, it in self._joints.items() if it.leader}):
            message = f"the joint '{loop[0]}' mimics itself" + "".join(f", through '{name}'" for name in loop[1:2])
            yield MIMIC_LOOP.at_element(
                self._joints[loop[0]].element, message, "one joint must lead, and have no <mimic>"
            )

    def _check_roots(self) -> Iterator[Diagnostic]:
        roots = self._tree.roots
        if len(roots) > 1:
            # The stray one is likely to be a link that no joint mentions at all.
            stray = next((name for name in reversed(roots) if name not in self._tree.below), roots[-1])
            message = f"the robot has {len(roots)} root links: {', '.join(map(repr, roots[:8]))}"
            fix = f"add a joint whose child is '{stray}', or remove that link"
            yield SEVERAL_ROOTS.at_element(self._links[stray], message + (", ..." if roots[8:] else ""), fix)

    def _suggest(self, name: str, known: Iterable[str]) -> str | None:
        self._suggestions += 1
        return did_you_mean(name, known) if self._suggestions <= MOST_SUGGESTIONS else None
