"""From a target to its bytes. Importing this module imports the engines and lxml."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from colcon_rosxml.build.record import Result
from colcon_rosxml.build.surroundings import Surroundings
from colcon_rosxml.check.examine import as_finding, examine_template, xacro_warnings
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.targets.listing import TEMPLATE_SUFFIX, Target
from colcon_rosxml.targets.verdict import judge_document, judge_failure
from colcon_rosxml.xacro.expansion import Settings
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.writer import Layout, write_document

_OLD_ERA = ("legacy-syntax", "unprefixed-macro-call")
_OLD_ERA_NOTES = ("so the template gives no whole robot; in a build, --legacy is 'legacy: true' in rosxml.yaml",)


class Generated(NamedTuple):
    result: Result
    data: bytes | None = None
    drew_on_templates: bool = False


class Generator:
    """Serves the targets of one package, which share what it has parsed."""

    def __init__(self, surroundings: Surroundings, templates: Sequence[str]) -> None:
        self._surroundings, self._templates = surroundings, templates
        self._share = surroundings.package.share
        self._library = Library()

    def generate(self, target: Target, inputs: Inputs) -> Generated:
        path = os.path.join(self._share, target.template)
        try:
            if not target.template.endswith(TEMPLATE_SUFFIX) and _is_launch_file(path, inputs):
                return self._flatten(target, path, inputs)
            return self._expand(target, path, inputs)
        except RosxmlError as error:
            if target.declared_at:
                return Generated(Result("broken", diagnostics=[error.diagnostic]))
            error.locate(Place(path))
            verdict = judge_failure(target, error, inputs, self._share, self._templates)
            diagnostics = [as_finding(error)] if verdict.kind == "broken" else []
            return Generated(Result(*verdict, diagnostics), drew_on_templates=verdict.kind != "needs-setting")

    def _expand(self, target: Target, path: str, inputs: Inputs) -> Generated:
        options = target.options
        settings = Settings(args=dict(target.args), legacy=options.legacy)
        document, findings = examine_template(path, inputs, self._library, settings, self._surroundings.source_folder)
        if not target.declared_at and (verdict := judge_document(target, document)).kind != "good":
            # A robot of the old era comes out nearly empty, and must not vanish as a fragment.
            signs = [finding._replace(notes=_OLD_ERA_NOTES) for finding in findings if finding.name in _OLD_ERA]
            return Generated(Result(*verdict, signs[:1]))
        package_uris = inputs.packages if options.package_uris else None
        text = write_document(document, Layout(options.comments), source=target.template, package_uris=package_uris)
        return _good(text, [*xacro_warnings(document), *findings])

    def _flatten(self, target: Target, path: str, inputs: Inputs) -> Generated:
        from colcon_rosxml.check.launch import launch_findings
        from colcon_rosxml.launch.resolve import resolve, write_plan

        if target.output.endswith((".yaml", ".yml", ".py")):
            raise RosxmlError("a flattened launch file is XML", hint="let the output's name end in .launch.xml")
        plan = resolve(path, inputs, args=dict(target.args), expand_xacro=True, library=self._library)
        return _good(write_plan(plan), launch_findings(plan))


def _good(text: str, diagnostics: Sequence[Diagnostic]) -> Generated:
    return Generated(Result("good", diagnostics=diagnostics), text.encode("utf-8", "surrogateescape"))


def _is_launch_file(path: str, inputs: Inputs) -> bool:
    """A Python one counts, so that its error says why it cannot be flattened."""
    from colcon_rosxml.launch.resolve import is_launch_file

    return path.endswith(".py") or is_launch_file(path, inputs.read(path))
