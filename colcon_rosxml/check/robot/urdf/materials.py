"""Findings about the materials that visuals name."""

from collections.abc import Iterator

from colcon_rosxml.check.robot.model import attribute, first, name_of
from colcon_rosxml.check.robot.urdf.grammar import has_appearance
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, did_you_mean
from colcon_rosxml.xacro.document import Element

UNDEFINED_MATERIAL = Rule(
    "undefined-material",
    "warning",
    """A visual names a material that is not defined.

    urdfdom warns in every node that reads the robot, and RViz draws the shape in red. Define the material directly in
    <robot>, or include the file that does. It is a note for a mesh that brings its own colours.
    """,
    in_build=True,
    once=True,
)
_COLOURED_MESHES = (".dae", ".obj", ".glb", ".gltf")


def check_robot(robot: Robot) -> Iterator[Diagnostic]:
    """A material that a visual defines counts from that link on."""
    defined = {"", *map(name_of, robot.model.parts("material"))}
    undefined: dict[str, list[tuple[Element, Element]]] = {}
    for link in robot.model.parts("link"):
        for visual in link.elements("visual"):
            if (material := first(visual, "material")) and (name := name_of(material)) not in defined:
                if has_appearance(material):
                    defined.add(name)
                else:
                    undefined.setdefault(name, []).append((link, visual))
    for name, uses in undefined.items():
        plain = [(link, visual) for link, visual in uses if not _has_own_colours(visual)]
        link, visual = (plain or uses)[0]
        if name in defined:
            hint = "only a later visual defines it; move that definition into <robot>"
        else:
            hint = did_you_mean(name, defined) or f'add <material name="{name}"> with a <color> to <robot>'
        yield UNDEFINED_MATERIAL.at_element(
            first(visual, "material") or visual,
            f"the material '{name}' is not defined",
            hint,
            within=link,
            severity=None if plain else "note",
        )


def _has_own_colours(visual: Element) -> bool:
    return attribute(first(first(visual, "geometry"), "mesh"), "filename").lower().endswith(_COLOURED_MESHES)
