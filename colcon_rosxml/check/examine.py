"""Expanding a template and looking at what it did and what came out. The build and ``rosxml check`` share this."""

from collections.abc import Callable
from typing import NamedTuple

from colcon_rosxml.check.meshes import mesh_findings
from colcon_rosxml.check.robot import is_urdf, robot_findings
from colcon_rosxml.check.template import TemplateWatch
from colcon_rosxml.core.diagnostics import Diagnostic
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.document import Document
from colcon_rosxml.xacro.expansion import Settings, expand
from colcon_rosxml.xacro.library import Library


class Examined(NamedTuple):
    document: Document
    findings: list[Diagnostic]


def examine_template(
    path: str,
    inputs: Inputs,
    library: Library,
    settings: Settings,
    source_folder: Callable[[str], str | None] = lambda package: None,
) -> Examined:
    """``source_folder`` finds a package's sources, to tell a mesh that is missing from one not installed."""
    watch = TemplateWatch()
    document = expand(path, inputs, library, settings, observer=watch)
    findings = watch.findings(document, settings)
    if is_urdf(document.root):
        findings += robot_findings(document.root)
        findings += mesh_findings(document.root, inputs, source_folder)
    # A macro that is called ten times is wrong in one place.
    once: dict[object, Diagnostic] = {}
    for finding in findings:
        once.setdefault((finding.name, finding.place, finding.message), finding)
    return Examined(document, list(once.values()))
