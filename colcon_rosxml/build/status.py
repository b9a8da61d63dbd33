"""Which generated files a build would change, and why. Nothing here writes."""

import time
from collections.abc import Iterator
from typing import Literal, NamedTuple

from colcon_rosxml.build.inventory import take_inventory
from colcon_rosxml.build.package import Package
from colcon_rosxml.build.record import Entry
from colcon_rosxml.build.survey import Survey
from colcon_rosxml.build.view import View
from colcon_rosxml.build.workspace import Workspace
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.targets.listing import Target

_SKIPPED = ("fragment", "needs-setting")


class Standing(NamedTuple):
    output: str
    state: Literal["fresh", "stale", "failed"]
    reason: str = ""


class Status:
    """A file that is made from a stale one is stale too, so each package is looked at once and remembered."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._surveys: dict[str, Survey] = {}
        self._standings: dict[tuple[str, str], Standing | None] = {}

    def of_package(self, package: Package) -> Iterator[Standing]:
        survey = self._survey(package)
        yield from filter(None, (self._standing(survey, output) for output in sorted(survey.targets)))
        yield from (Standing(output, "stale", "its template or variant has gone") for output in survey.orphans())

    def _survey(self, package: Package) -> Survey:
        if package.name not in self._surveys:
            inventory = take_inventory(package, time.time_ns())
            self._surveys[package.name] = Survey(self._workspace, package, inventory, look_ahead=True)
        return self._surveys[package.name]

    def _standing(self, survey: Survey, output: str) -> Standing | None:
        key = (survey.package.name, output)
        if key not in self._standings:
            self._standings[key] = None
            outcomes = (self._judge(survey, target) for target in survey.targets.get(output, ()))
            outcome = next((outcome for outcome in outcomes if outcome != "fragment"), None)
            self._standings[key] = outcome if isinstance(outcome, Standing) else None
        return self._standings[key]

    def _judge(self, survey: Survey, target: Target) -> Standing | str:
        """For a template that gives no file, why not."""
        output = target.output
        if survey.is_provided(output):
            failed = Standing(output, "failed", "the package installs a file of this name")
            return failed if target.declared_at else "left alone"
        view, freshness = survey.look_at(target, lambda name: name != output)
        entry = survey.entry_of(target)
        checked = freshness.check(entry) if entry else "not generated before"
        if isinstance(checked, Entry):
            if checked.result.kind in _SKIPPED:
                return checked.result.kind
            if reason := freshness.uninstalled_change(checked) or self._stale_input(survey, checked):
                return Standing(output, "stale", reason)
            if checked.written:
                return Standing(output, "fresh")
            return Standing(output, "failed", checked.result.diagnostics[0].message)
        kind = "good" if target.declared_at or (entry and entry.written) else _verdict_now(survey, target, view)
        return kind if kind in _SKIPPED else Standing(output, "stale", checked)

    def _stale_input(self, survey: Survey, entry: Entry) -> str | None:
        for path in entry.answers.files:
            package, name = self._workspace.split(path)
            standing = package and self._standing(self._survey(package), name)
            if standing and standing.state == "stale":
                return f"{survey.surroundings.label(path)} is stale"
        return None


def _verdict_now(survey: Survey, target: Target, view: View) -> str:
    """Only expanding tells a new robot from a new fragment."""
    from colcon_rosxml.build.generation import Generator

    inputs = Inputs(survey.surroundings, survey.surroundings.environ, view)
    return Generator(survey.surroundings, survey.templates).generate(target, inputs).result.kind
