"""Expanding a template and looking at what it did and what came out. The build and ``rosxml check`` share this."""

from collections.abc import Callable
from typing import NamedTuple

from colcon_rosxml.check.catalogue import cause_of
from colcon_rosxml.check.meshes import mesh_findings
from colcon_rosxml.check.robot import is_urdf, robot_findings
from colcon_rosxml.check.template import TemplateWatch
from colcon_rosxml.core.diagnostics import Diagnostic, MissingFileError, RosxmlError, UnknownPackageError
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
        once.setdefault(cause_of(finding), finding)
    return Examined(document, list(once.values()))


def xacro_warnings(document: Document) -> list[Diagnostic]:
    """What xacro itself would print. A template's plain messages are no findings, and get no name."""
    fix = "mend the cause: any output on stderr aborts a ROS 2 $(command)"
    return [
        it if it.severity == "note" else it._replace(severity="warning", hint=it.hint or fix, name="xacro-warning")
        for it in document.warnings
    ]


def as_finding(error: RosxmlError) -> Diagnostic:
    """An error under the name by which it can be silenced. A missing package may be the machine's fault."""
    found = error.diagnostic
    if isinstance(error, UnknownPackageError):
        return found._replace(severity="warning", name="missing-package")
    if isinstance(error, MissingFileError):
        return found._replace(hint=error.hint or "add the file, or mend the path", name="missing-file")
    return found._replace(
        hint=error.hint or "mend this line, or a call that leads to it", name=found.name or "broken-file"
    )
