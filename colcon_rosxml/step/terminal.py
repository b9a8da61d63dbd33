"""What the user hears of one package. It is the same whether a result is new or remembered."""

import contextlib
import os
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from colcon_rosxml.check.folding import cause_of, folded
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError, listed
from colcon_rosxml.step.ledger import Ledger, Mark, Tally
from colcon_rosxml.step.record import Entry, Finding
from colcon_rosxml.step.standing import Standing
from colcon_rosxml.workspace.installed.view import InstallView
from colcon_rosxml.workspace.targets.configuration import FILE_NAME
from colcon_rosxml.workspace.targets.listing import Target

_MOST_NAMES = 10


class Console(NamedTuple):
    log: Callable[[str], object]
    """Takes a line about a file that was written or removed."""
    remark: Callable[[str], object]
    """Takes a line that is the same on each build, such as why a template is skipped."""
    show: Callable[[Diagnostic], object]
    """Takes what the user must see."""


class Findings:
    """The findings of a package's entries as the user sees them: at their source lines, once, and not if silenced."""

    def __init__(self, view: InstallView) -> None:
        self._view = view
        self._found: list[Diagnostic] = []
        self._once: set[str | None] = set()
        self._failed: dict[object, list[Target]] = {}

    def add(self, finding: Finding, failed: Target | None = None) -> None:
        """``failed`` is the target that got no output because of it."""
        diagnostic = finding.diagnostic.relocated(self._view.source_of)
        self._once.update([diagnostic.name] if finding.is_once else ())
        if failed:
            diagnostic = diagnostic._replace(place=diagnostic.place or failed.declared_at)
            self._failed.setdefault(self.cause_of(diagnostic), []).append(failed)
        if (failed and failed.declared_at) or not self._is_silenced(diagnostic):
            self._found.append(diagnostic)

    def add_entry(self, target: Target, entry: Entry, is_wanted: bool = True) -> None:
        has_failed = is_wanted and bool(target.output) and not entry.written and entry.verdict.kind == "broken"
        for position, finding in enumerate(entry.findings):
            self.add(finding, target if has_failed and position == 0 else None)

    def cause_of(self, finding: Diagnostic) -> object:
        return cause_of(finding, finding.name in self._once)

    def all(self) -> list[Diagnostic]:
        """Only the failure of a declared target is an error."""
        shown = []
        for finding in folded(self._found, lambda it: it.name in self._once):
            targets = self._failed.get(self.cause_of(finding), [])
            declared_at = next(filter(None, (target.declared_at for target in targets)), None)
            if outputs := [target.output for target in targets if target.output]:
                declared = f" (declared at {declared_at})" if declared_at not in (None, finding.place) else ""
                note = f"not generated: {listed(outputs, _MOST_NAMES)}{declared}"
                finding = finding._replace(notes=(*finding.notes, note))
            is_note = finding.severity == "note"
            shown.append(finding._replace(severity="error" if declared_at else "note" if is_note else "warning"))
        return shown

    def owner_of(self, finding: Diagnostic) -> str:
        """The name of the package that has the finding's line."""
        owner = finding.place and self._view.owner_of(finding.place.file)
        return (owner or self._view.own).name

    def _is_silenced(self, finding: Diagnostic) -> bool:
        workspace = self._view.workspace
        for name in {self._view.own.name, self.owner_of(finding)}:
            with contextlib.suppress(RosxmlError):  # the owner's own step reports that
                if finding.name in workspace.configuration_of(workspace.packages[name]).silenced():
                    return True
        return False


class Terminal(Findings):
    """Gathers a package's findings, and at the end shows those that are new."""

    def __init__(self, console: Console, view: InstallView, ledger: Ledger, strict: bool) -> None:
        super().__init__(view)
        self.console, self._ledger, self._strict = console, ledger, strict
        if (configuration := view.workspace.configuration_of(view.own)).silence:
            from colcon_rosxml.check.catalogue import rules

            configuration.silenced(rules())

    def add_failure(self, target: Target, finding: Finding) -> None:
        self.add(finding, failed=target)

    def removed(self, output: str, why: str, is_explained: bool) -> None:
        """An output that existed never goes without a word."""
        self.console.log(f"{output}: removed, {why}")
        self._ledger.removed.append(name := f"{self._view.own.name}/{output}")
        if not is_explained:
            self.console.show(Diagnostic("note", f"{name} is no longer generated", notes=(why,)))

    def finish(self, standings: Sequence[Standing]) -> bool:
        """Show what is new, and return whether the package has passed."""
        name, findings = self._view.own.name, self.all()
        for standing in standings:
            if standing.state in ("needs-argument", "waiting", "misnamed"):
                self.console.remark(f"{standing.file}: not generated, {standing.reason}")
        for finding in findings:
            if finding.severity == "note":
                self.console.remark(finding.render() if finding.place else finding.message)
            elif finding.severity == "error":
                self.console.show(finding)
        warnings = [finding for finding in findings if finding.severity == "warning"]
        marks = [
            Mark(ascii(self.cause_of(it)), ascii((it.name, it.place and it.place.file, it.message))) for it in warnings
        ]
        is_first = not self._ledger.has_shown
        for warning, is_new in zip(warnings, self._ledger.to_show(name, marks, self._strict), strict=True):
            if is_new:
                warning = self._with_way_to_silence(warning) if is_first and warning.name else warning
                self.console.show(warning._replace(severity="error") if self._strict else warning)
                is_first = False
        self._ledger.now[name] = Tally(Counter(standing.state for standing in standings), marks)
        return not any(it.severity == "error" for it in findings) and not (self._strict and warnings)

    def _with_way_to_silence(self, warning: Diagnostic) -> Diagnostic:
        file = Place(os.path.join(self._view.workspace.packages[self.owner_of(warning)].source, FILE_NAME))
        return warning._replace(notes=(*warning.notes, f"to silence this, put 'silence: [{warning.name}]' in {file}"))
