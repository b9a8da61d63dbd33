"""From a target to its bytes. Importing this module imports the engines and lxml."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from colcon_rosxml.build.record import Result
from colcon_rosxml.build.surroundings import Surroundings
from colcon_rosxml.check.examine import examine_template
from colcon_rosxml.core.diagnostics import Diagnostic, MissingFileError, Place, RosxmlError, UnknownPackageError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.targets.listing import Target
from colcon_rosxml.targets.verdict import judge_document, judge_failure
from colcon_rosxml.xacro.expansion import Settings
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.writer import write_document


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
        try:
            return self._expand(target, os.path.join(self._share, target.template), inputs)
        except RosxmlError as error:
            if target.declared_at:
                return Generated(Result("broken", diagnostics=[error.diagnostic]))
            error.locate(Place(os.path.join(self._share, target.template)))
            verdict = judge_failure(target, error, inputs, self._share, self._templates)
            diagnostics = [_as_finding(error)] if verdict.kind == "broken" else []
            return Generated(Result(*verdict, diagnostics), drew_on_templates=verdict.kind != "needs-setting")

    def _expand(self, target: Target, path: str, inputs: Inputs) -> Generated:
        options = target.options
        settings = Settings(args=dict(target.args), legacy=options.legacy)
        document, findings = examine_template(path, inputs, self._library, settings, self._surroundings.source_folder)
        if not target.declared_at and (verdict := judge_document(target, document)).kind != "good":
            # A robot of the old era comes out nearly empty, and must not vanish as a fragment.
            return Generated(Result(*verdict, [finding for finding in findings if finding.name == "legacy-syntax"]))
        package_uris = inputs.packages if options.package_uris else None
        text = write_document(document, source=target.template, comments=options.comments, package_uris=package_uris)
        reported = {(finding.message, finding.place) for finding in findings}
        messages = [warning for warning in document.warnings if (warning.message, warning.place) not in reported]
        return Generated(Result("good", diagnostics=[*messages, *findings]), text.encode("utf-8", "surrogateescape"))


def _as_finding(error: RosxmlError) -> Diagnostic:
    """Under the name that ``rosxml check`` gives it, by which it can be silenced."""
    names = {MissingFileError: "missing-file", UnknownPackageError: "missing-package"}
    return error.diagnostic._replace(name=names.get(type(error), "broken-file"))
