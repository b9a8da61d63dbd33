"""Findings about the names and joints of the model that sdformat makes of a robot."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.robot.gazebo.bodies import Bodies, is_for_classic, is_for_gz
from colcon_rosxml.check.robot.gazebo.grammar import INVALID_GAZEBO
from colcon_rosxml.check.robot.model import RobotModel
from colcon_rosxml.check.robot.variants import suggestion_for
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, listed
from colcon_rosxml.robot.parts import attribute, first, name_of, text_of
from colcon_rosxml.xacro.document import Element

SHARED_NAME = Rule(
    "link-and-joint-share-name",
    "warning",
    """In a robot for Gazebo, a joint has the name of a link.

    urdfdom accepts that, but since SDFormat 1.7 links and joints share their names, so sdformat refuses the model.
    It is a note for a robot that is made for Gazebo Classic, which loads it.
    """,
    in_build=True,
)
_Refusals = Iterator[tuple[Element, str, str | None]]
"""Each is an element, a message and a hint."""


@hooks.robot
def check_robot(robot: Robot) -> Iterator[Diagnostic]:
    model = robot.model
    if not model.parts("gazebo"):
        return
    if shared := [name for name in model.joints if name in model.links]:
        yield SHARED_NAME.at_element(
            model.joints[shared[0]].element,
            f"a joint and a link are both named '{shared[0]}', which Gazebo refuses",
            f"name the joint '{shared[0]}_joint'",
            notes=[f"so are {listed(shared[1:])}"] if shared[1:] else [],
            severity="note" if is_for_classic(robot) else None,
        )
    bodies = Bodies(model)
    for refusals in (_reserved_names, _repeated_names, _wrong_joints):
        for element, message, hint in refusals(model, bodies):
            yield INVALID_GAZEBO.at_element(element, message, hint, severity=None if is_for_gz(robot) else "note")


def _reserved_names(model: RobotModel, bodies: Bodies) -> _Refusals:
    sensors = [it for block in model.parts("gazebo") for it in block.elements("sensor")]
    for element in (model.root, *model.parts("link"), *model.parts("joint"), *bodies.added, *sensors):
        name = name_of(element)
        if name == "world" and element.name == "link":
            is_reserved = any(bodies.is_removed(joint.name) for joint in model.tree.above.get(name, ()))
        else:
            is_reserved = name == "world" or "::" in name or (len(name) >= 4 and name[:2] == name[-2:] == "__")
        if is_reserved:
            hint = "it keeps '::', '__name__' and, but for the root link, 'world' for itself"
            yield element, f"Gazebo refuses the name '{name}' for this {element.name}", hint
            return


def _repeated_names(model: RobotModel, bodies: Bodies) -> _Refusals:
    taken = {*model.links, *model.joints}
    for element in bodies.added:
        if (name := name_of(element)) in taken and name:
            yield element, f"the model already has a link or joint named '{name}'", "rename one of them"
        taken.add(name)
    carriers: dict[tuple[str, str], str] = {}
    for block in model.parts("gazebo"):
        reference = attribute(block, "reference")
        is_kept = reference in model.links or (reference in model.joints and not bodies.is_removed(reference))
        for sensor in block.elements("sensor") if is_kept else ():
            key = body, name = bodies.body_of(reference), name_of(sensor)
            if key in carriers and name:
                why = "" if carriers[key] == reference else f", since Gazebo joins '{reference}' and '{carriers[key]}'"
                yield sensor, f"'{body}' has two sensors named '{name}'{why}", "rename one of them"
            carriers[key] = reference


def _wrong_joints(model: RobotModel, bodies: Bodies) -> _Refusals:
    for joint in model.joints.values():
        if joint.kind in ("floating", "planar") and bodies.mass_of(joint.child):
            hint = "leave it out in simulation: a robot that is not fixed to the world moves freely"
            yield joint.element, f"Gazebo has no {joint.kind} joint, and refuses '{joint.name}'", hint
    frames = {"world", "__model__", *model.links, *model.joints, *map(name_of, bodies.added)}
    has_models = any(first(block, "include") or first(block, "model") for block in model.parts("gazebo"))
    for element in (it for it in bodies.added if it.name == "joint" and not has_models):
        start = f"the joint '{name_of(element)}'"
        ends = {role: text_of(end) for role in ("parent", "child") if (end := first(element, role))}
        for role in ("parent", "child"):
            if role not in ends:
                yield element, f"{start} has no {role}", f"add <{role}>link</{role}>"
            elif (name := ends[role]) and (name not in frames or (role, name) == ("child", "world")):
                yield element, f"{start} has the {role} '{name}', which the robot lacks", suggestion_for(name, frames)
        if all(ends.values()) and len(ends) == 2 and len(body := set(map(bodies.body_of, ends.values()))) == 1:
            yield element, f"both ends of {start} are on '{body.pop()}'", "links that are fixed to each other are one"
