"""The findings of a package as the user sees them. They are the same whether a result is new or remembered."""

import contextlib
import os

from colcon_rosxml.check.examine.install_space import OUTDATED_COPY
from colcon_rosxml.check.folding import cause_of, folded
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError, listed
from colcon_rosxml.step.ledger import Mark
from colcon_rosxml.step.record import Entry, Finding
from colcon_rosxml.step.terminal import Heard
from colcon_rosxml.workspace.installed.view import InstallView
from colcon_rosxml.workspace.targets.configuration import FILE_NAME
from colcon_rosxml.workspace.targets.listing import Target

_MOST_NAMES = 10


class Findings:
    """A package's findings: at their source lines, once for each cause, and not if silenced."""

    def __init__(self, view: InstallView) -> None:
        self._view = view
        self._found: list[Diagnostic] = []
        self._once: set[str | None] = set()
        self._failed: dict[object, list[Target]] = {}

    def add(self, finding: Finding, failed: Target | None = None) -> None:
        """Add a finding. ``failed`` is the target that got no output because of it."""
        diagnostic = finding.diagnostic.relocated(self._view.source_of)
        self._once.update([diagnostic.name] if finding.is_once else ())
        if failed:
            diagnostic = diagnostic._replace(place=diagnostic.place or failed.declared_at)
            self._failed.setdefault(self._cause_of(diagnostic), []).append(failed)
        if (failed and failed.declared_at) or not self._is_silenced(diagnostic):
            self._found.append(diagnostic)

    def add_entry(self, target: Target, entry: Entry, is_wanted: bool = True) -> None:
        is_made = entry.written and entry.settings.is_finished
        has_failed = is_wanted and bool(target.output) and not is_made and entry.verdict.kind == "broken"
        for position, finding in enumerate(entry.findings):
            self.add(finding, target if has_failed and position == 0 else None)
        for path in self._view.outdated_among(entry.answers.files) if target.output and is_wanted else ():
            message = "the installed copy differs from this file, and templates are expanded with that copy"
            self.add(Finding(OUTDATED_COPY.at(Place(path, 1), message, f"delete {Place(path)}, and build again")))

    def _cause_of(self, finding: Diagnostic) -> object:
        return cause_of(finding, finding.name in self._once)

    def all(self) -> list[Diagnostic]:
        """The findings. Only the failure of a declared target is an error."""
        shown = []
        for finding in folded(self._found, lambda it: it.name in self._once):
            targets = self._failed.get(self._cause_of(finding), [])
            declared_at = next(filter(None, (target.declared_at for target in targets)), None)
            if outputs := [target.output for target in targets if target.output]:
                declared = f" (declared at {declared_at})" if declared_at not in (None, finding.place) else ""
                note = f"not generated: {listed(outputs, _MOST_NAMES)}{declared}"
                finding = finding._replace(notes=(*finding.notes, note))
            is_note = finding.severity == "note"
            shown.append(finding._replace(severity="error" if declared_at else "note" if is_note else "warning"))
        return shown

    def heard(self) -> list[Heard]:
        """The findings, with what the terminal needs to know of each."""
        return [Heard(it, self._mark_of(it), self._file_to_silence(it)) for it in self.all()]

    def _mark_of(self, finding: Diagnostic) -> Mark:
        wording = finding.name, finding.place and finding.place.file, finding.message
        return Mark(ascii(self._cause_of(finding)), ascii(wording))

    def _file_to_silence(self, finding: Diagnostic) -> str:
        return os.path.join(self._view.workspace.packages[self._owner_of(finding)].source, FILE_NAME)

    def _owner_of(self, finding: Diagnostic) -> str:
        """The name of the package that has the finding's line."""
        owner = finding.place and self._view.owner_of(finding.place.file)
        return (owner or self._view.own).name

    def _is_silenced(self, finding: Diagnostic) -> bool:
        workspace = self._view.workspace
        for name in {self._view.own.name, self._owner_of(finding)}:
            with contextlib.suppress(RosxmlError):  # the owner's own step reports that
                if finding.name in workspace.configuration_of(workspace.packages[name]).silenced():
                    return True
        return False
