"""Findings about the version of a URDF, and about what needs a newer one."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.robot.urdf.grammar import IGNORED_BY_URDFDOM, INVALID_URDF
from colcon_rosxml.check.robot.urdf.numbers import numbers_in
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, Related
from colcon_rosxml.core.releases import NEWER_URDF, release_of
from colcon_rosxml.robot.parts import attribute
from colcon_rosxml.robot.poses import rotation_of_quaternion, rpy_of
from colcon_rosxml.robot.versions import ADDED_IN, VERSIONS, declared_version
from colcon_rosxml.xacro.document import Element

_MOST_NAMED = 3


@hooks.robot
def check_robot(robot: Robot) -> Iterator[Diagnostic]:
    version, uses = declared_version(robot.root), _newer_uses(robot)
    if version == VERSIONS[0] and not uses:
        return
    release = release_of(robot.file.inputs)
    has_newer = release.accepts(NEWER_URDF)
    if version and (has_newer or version == VERSIONS[0]):
        for (name, since), places in uses.items():
            if since > version:
                yield _ignored(name, since, places, has_newer)
        return
    if has_newer:
        known, notes = f"{VERSIONS[0]} to {VERSIONS[-1]}", []
        hint = f'write version="{max((since for _, since in uses), default=VERSIONS[0])}"'
    else:
        known = f"{VERSIONS[0]} in {release.name}; newer ones exist since {NEWER_URDF.since}"
        notes = [f"{it.place}: {_older_form(name, it)}" for (name, _), places in uses.items() for it, _ in places]
        hint = "remove the attribute" + (", and rewrite what only newer versions have" if uses else "")
    message = f"the URDF version is '{attribute(robot.root, 'version')}', and urdfdom reads only {known}"
    yield INVALID_URDF.at_element(robot.root, message, hint, attribute="version", notes=dict.fromkeys(notes))


def _newer_uses(robot: Robot) -> dict[tuple[str, str], list[tuple[Element, Element]]]:
    """Return, for each name that URDF 1.0 lacks and its version, the elements that use it, with their link or joint."""
    uses: dict[tuple[str, str], list[tuple[Element, Element]]] = {}
    for part in (*robot.model.parts("link"), *robot.model.parts("joint")):
        for element in part.walk():
            for name, since in ADDED_IN[element.name].items() if element.name in ADDED_IN else ():
                if f' {name}="' in element.markup or (element.children and element.elements(name)):
                    uses.setdefault((name, since), []).append((element, part))
    return uses


def _ignored(name: str, since: str, places: list[tuple[Element, Element]], has_newer: bool) -> Diagnostic:
    (element, part), *rest = places
    others = list(dict.fromkeys(it.place for it, _ in rest if it.tag is not element.tag))
    hint = _older_form(name, element)
    if has_newer and not _has_two_rotations(element):
        hint += f', or set version="{since}" on <robot>, which needs {NEWER_URDF.since} or later'
    return IGNORED_BY_URDFDOM.at_element(
        element,
        f"{name} is ignored, since it needs URDF {since}",
        hint,
        within=part,
        related=[Related("the same is at", place) for place in others[:_MOST_NAMED]],
        # Other programs read these limits, and this release has no way to give them to urdfdom.
        severity="note" if element.name == "limit" and not has_newer else None,
    )


def _older_form(name: str, element: Element) -> str:
    """Return how to say the same in URDF 1.0."""
    if element.name == "geometry":
        return "make the capsule of a cylinder and two spheres"
    if element.name == "limit":
        return f"give the {name} limit to the controller or planner"
    if _has_two_rotations(element):
        return "only rpy counts: make sure that it is right, and remove quat_xyzw"
    xyzw = numbers_in(attribute(element, name), True) or []
    if len(xyzw) != 4:
        return "write the rotation as rpy"
    rpy = " ".join(f"{round(angle, 9) + 0.0:.10g}" for angle in rpy_of(rotation_of_quaternion(xyzw)))
    return f'write rpy="{rpy}" in place of quat_xyzw'


def _has_two_rotations(element: Element) -> bool:
    return "rpy" in element.attributes
