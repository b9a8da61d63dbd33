"""Checking one template, URDF or launch file."""

import os
from collections.abc import Iterator, Mapping
from typing import Literal

from colcon_rosxml.check.examine import as_finding, examine_template, xacro_warnings
from colcon_rosxml.check.launch import launch_findings
from colcon_rosxml.check.meshes import mesh_findings
from colcon_rosxml.check.project import Home, Project
from colcon_rosxml.check.robot import is_urdf, robot_findings
from colcon_rosxml.core.diagnostics import (
    Diagnostic,
    MissingFileError,
    MissingSettingError,
    MissingVariableError,
    Place,
    RosxmlError,
    UndefinedNameError,
)
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.resolve import is_launch_file, resolve
from colcon_rosxml.targets.listing import TEMPLATE_SUFFIX, Target, automatic_output
from colcon_rosxml.targets.verdict import is_part, judge_failure
from colcon_rosxml.xacro.expansion import Settings
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.reading import read_document
from colcon_rosxml.xacro.writer import Layout, write_document

Kind = Literal["template", "urdf", "launch"]

_MAY_LAUNCH = (".launch", ".test", ".xml", ".yaml", ".yml")
_OF_THE_WHOLE_ROBOT = ("missing-link", "several-roots", "missing-mimicked-joint")


def kind_of_file(path: str, inputs: Inputs) -> Kind | None:
    if path.endswith(TEMPLATE_SUFFIX):
        return "template"
    if path.lower().endswith(".urdf"):
        return "template" if b"xacro:" in inputs.read(path).replace(b"\0", b"") else "urdf"
    if path.endswith(".launch") or (path.endswith(_MAY_LAUNCH) and is_launch_file(path, inputs.read(path))):
        return "launch"
    return None


class FileCheck:
    """``args`` and ``legacy`` are those of the command line. They go only to files that were named there."""

    def __init__(self, project: Project, library: Library, args: Mapping[str, str], legacy: bool) -> None:
        self._project, self._library, self._args, self._legacy = project, library, args, legacy

    def findings(self, path: str, kind: Kind) -> Iterator[Diagnostic]:
        home = self._project.home_of(path)
        for target in self._targets(home, path):
            inputs = self._project.inputs()
            try:
                if kind == "launch":
                    yield from self._launch(path, target, inputs)
                elif kind == "urdf":
                    yield from self._urdf(path, inputs)
                else:
                    yield from self._template(path, target, home, inputs)
            except RosxmlError as error:
                error.locate(Place(path))
                yield from self._failure(error, kind, target, home, inputs)

    def _targets(self, home: Home, path: str) -> list[Target]:
        """The variants that rosxml.yaml declares, or else the file with its defaults."""
        name = os.path.relpath(path, home.folder)
        declared = [target for target in home.declared if f"/{name}".endswith(f"/{target.template}")]
        if declared and not self._args:
            return declared
        if name.endswith(TEMPLATE_SUFFIX) and name not in home.automatic and not self._args:
            return []
        options = declared[0].options if declared else home.configuration.options
        return [Target(name, automatic_output(name), tuple(self._args.items()), options)]

    def _template(self, path: str, target: Target, home: Home, inputs: Inputs) -> list[Diagnostic]:
        settings = Settings(dict(target.args), legacy=self._legacy or target.options.legacy)
        document, findings = examine_template(path, inputs, self._library, settings)
        write_document(document, Layout())  # some faults show only then
        lacks_parts = any(finding.name in _OF_THE_WHOLE_ROBOT for finding in findings)
        is_old = any(finding.name == "legacy-syntax" for finding in findings)
        may_be_part = lacks_parts and not target.declared_at
        if is_old or (may_be_part and is_part(target, inputs, home.folder, home.templates)):
            findings = [finding for finding in findings if finding.name not in _OF_THE_WHOLE_ROBOT]
        return [*(warning for warning in xacro_warnings(document) if warning.name), *findings]

    def _launch(self, path: str, target: Target, inputs: Inputs) -> list[Diagnostic]:
        plan = resolve(path, inputs, args=dict(target.args), expand_xacro=True, library=self._library)
        # roslaunch does not mind a command that warns.
        return [found for found in launch_findings(plan) if (found.name, plan.dialect) != ("xacro-warning", "ros1")]

    def _urdf(self, path: str, inputs: Inputs) -> list[Diagnostic]:
        root = read_document(path, inputs, self._library).root
        return [*robot_findings(root), *mesh_findings(root, inputs)] if is_urdf(root) else []

    def _failure(self, error: RosxmlError, kind: Kind, target: Target, home: Home, inputs: Inputs) -> list[Diagnostic]:
        absent = [path for path, content in inputs.files.items() if content is None]
        if isinstance(error, MissingFileError) and absent and self._project.is_generated(absent[-1]):
            return [_not_checked(error, f"{absent[-1]} is made by the build", "the build checks a declared target")]
        if target.declared_at:
            return [as_finding(error)]
        if kind == "template" and not self._args:
            verdict = judge_failure(target, error, inputs, home.folder, home.templates)
            if verdict.kind == "fragment":
                return []
            needs = verdict.reason if verdict.kind == "needs-setting" else None
        else:
            needs = error.message if self._wants_setting(error, kind, inputs) else None
        if needs is None:
            return [as_finding(error)]
        return [_not_checked(error, needs, "add name:=value after the file, or declare a target in rosxml.yaml")]

    def _wants_setting(self, error: RosxmlError, kind: Kind, inputs: Inputs) -> bool:
        if isinstance(error, MissingSettingError):
            # No command line can give an included launch file the argument that its include leaves out.
            return isinstance(error, MissingVariableError) or kind != "launch" or not error.chain
        if isinstance(error, UndefinedNameError) and error.kind == "variable":
            # A ROS 2 file sees the variables of whichever file includes it.
            return not self._project.launch_variables.get(error.name, set()) <= set(inputs.files)
        return "" in inputs.unreadable or any(path.endswith("/") for path in inputs.unreadable)  # an empty default


def _not_checked(error: RosxmlError, reason: str, fix: str) -> Diagnostic:
    return error.diagnostic._replace(severity="note", message=f"not checked: {reason}", hint=fix, name="not-checked")
