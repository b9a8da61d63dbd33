"""Expanding a template, and looking at what it did and at what came out."""

import os
import re
from collections.abc import Mapping

from colcon_rosxml.check.examine.failures import as_finding, not_checked, waits_for_build
from colcon_rosxml.check.examine.outcome import Outcome
from colcon_rosxml.check.examine.robots import examine_part, examine_robot, examine_srdf
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.check.template.watch import TemplateWatch, xacro_warnings
from colcon_rosxml.core.diagnostics import Diagnostic, RosxmlError, Step
from colcon_rosxml.launch.plan import Origin, XacroCall
from colcon_rosxml.workspace.roles.arguments import ArgumentProbe
from colcon_rosxml.workspace.roles.summary import FileSummary
from colcon_rosxml.workspace.roles.template import TemplateRole, is_srdf, is_whole, needs_of
from colcon_rosxml.workspace.roles.verdict import Verdict
from colcon_rosxml.workspace.targets.configuration import Options
from colcon_rosxml.workspace.targets.listing import Target, automatic_output
from colcon_rosxml.xacro.document import Document, Element
from colcon_rosxml.xacro.expansion import MissingArgumentError, Settings, expand

_OLD_SYNTAX = ("legacy-syntax", "unprefixed-macro-call")
_OLD_SYNTAX_NOTE = "so the template gives no whole robot; in a build, --legacy is 'legacy: true' in rosxml.yaml"


def examine_call(call: XacroCall, launch: CheckedFile) -> Outcome:
    """Examine a template with the arguments that a launch file passes."""
    path, inputs = os.path.normpath(call.file), launch.inputs.with_variables(dict(call.variables))
    owner = launch.workspace.owner_of(path)
    name = os.path.relpath(path, owner.share) if owner else os.path.basename(path)
    file = CheckedFile(
        path,
        name,
        FileSummary("template"),
        owner or launch.package,
        inputs,
        launch.workspace,
        launch.library,
        launch.in_build,
    )
    target = Target(name, automatic_output(name), call.args, Options(legacy=call.legacy))
    outcome = TemplateExamination(file, target, call.origin).outcome()
    steps = (Step("expanded for", call.origin.place), *call.origin.chain)
    findings = []
    for finding in outcome.findings:
        if finding.name != "unused-argument":
            findings.append(
                finding if finding.place == call.origin.place else finding._replace(chain=finding.chain + steps)
            )
        elif "did you mean" in (finding.hint or ""):  # launch files often pass the same arguments to every template
            findings.append(finding._replace(place=call.origin.place, chain=call.origin.chain))
    return outcome._replace(findings=findings, document=None)


class TemplateExamination:
    """One template with one set of arguments. ``caller`` is the launch tag that expands it, if one does."""

    def __init__(self, file: CheckedFile, target: Target, caller: Origin | None = None) -> None:
        self._file, self._target, self._caller = file, target, caller
        self._settings = Settings(target.arguments(file.inputs), legacy=target.options.legacy)

    def outcome(self) -> Outcome:
        file, watch = self._file, TemplateWatch()
        try:
            document = expand(file.path, file.inputs, file.library, self._settings, observer=watch)
        except RosxmlError as error:
            return self._of_failure(error)
        return self._of_result(document, [*xacro_warnings(document), *watch.findings(document, self._settings)])

    def _of_result(self, document: Document, findings: list[Diagnostic]) -> Outcome:
        root, file = document.root, self._file
        verdict = Verdict("whole") if self._caller or self._target.declared_at else self._role().of_result(root)
        old_syntax = [finding for finding in findings if finding.name in _OLD_SYNTAX]
        if old_syntax and self._is_old_robot(root, verdict):
            # A robot from before ROS Jade comes out nearly empty. That is one mistake, and it is no part.
            first = old_syntax[0]._replace(notes=(*old_syntax[0].notes, _OLD_SYNTAX_NOTE))
            return Outcome(Verdict("broken", first.message), [first])
        if verdict.kind == "part":
            if file.in_build:
                return Outcome(verdict)
            outcome = examine_part(root, file, verdict)
            return outcome._replace(findings=[*findings, *outcome.findings])
        is_semantic = is_srdf(self._target, root) or bool(root.elements("group") and not root.elements("link"))
        if root.name != "robot" or (is_semantic and self._caller):
            outcome = Outcome(verdict)
        else:
            outcome = (examine_srdf if is_semantic else examine_robot)(root, file)
        return outcome._replace(findings=[*findings, *outcome.findings], document=document)

    def _of_failure(self, error: RosxmlError) -> Outcome:
        if self._caller:
            error.locate(self._caller.place)
        file, finding = self._file, as_finding(error, self._file)
        probe, defaults = ArgumentProbe(self._attempt, file.inputs), self._defaults()
        waiting = waits_for_build(error, file)
        if self._target.declared_at and (file.in_build or not waiting):
            verdict = Verdict("broken")
        elif waiting:
            verdict = waiting
        elif self._caller:
            # What the launch file does not pass, nobody can. What it passes empty is for its user to give.
            empty = {name: value for name, value in self._target.args if not value}
            verdict = (not isinstance(error, MissingArgumentError) and needs_of(error, empty, probe)) or Verdict(
                "broken"
            )
        else:
            verdict = self._role().of_failure(error, defaults, probe)
        if verdict.kind == "part":
            return Outcome(verdict)
        if verdict.kind == "broken" or (verdict.kind == "needs-package" and finding.severity != "note"):
            return Outcome(Verdict("broken", error.message), [finding])
        return Outcome(verdict, [finding if verdict.kind == "needs-package" else not_checked(error, verdict)])

    def _is_old_robot(self, root: Element, verdict: Verdict) -> bool:
        if self._caller:
            return root.name == "robot" and not is_whole(root)
        return verdict.kind != "whole" and not self._file.workspace.uses_of(self._file.path).is_included

    def _role(self) -> TemplateRole:
        return TemplateRole(self._file.path, self._file.summary, self._target, self._file.workspace)

    def _attempt(self, more: Mapping[str, str]) -> RosxmlError | None:
        file, settings = self._file, self._settings._replace(args={**self._settings.args, **more})
        try:
            expand(file.path, file.inputs, file.library, settings)
        except RosxmlError as error:
            return error
        return None

    def _defaults(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for content in list(self._file.inputs.files.values()):
            text = content.data.decode("utf-8", "replace") if content else ""
            for name, default in re.findall(r'<xacro:arg\s+name="([^"]*)"\s+default="([^"$]*)"', text):
                found.setdefault(name, default)
        return {name: value for name, value in found.items() if name not in self._settings.args}
