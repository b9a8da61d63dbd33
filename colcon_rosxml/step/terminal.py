"""What the user hears of one package's step: each change as it happens, and at the end the findings that are new."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Diagnostic, Place, printable
from colcon_rosxml.step.ledger import Ledger, Mark, Tally


class Console(NamedTuple):
    log: Callable[[str], object]
    """The taker of a line about a file that was written or removed."""
    remark: Callable[[str], object]
    """The taker of a line that is the same on each build, such as why a template is skipped."""
    show: Callable[[Diagnostic], object]
    """The taker of what the user must see."""


class Change(NamedTuple):
    """An output that was written or removed. A removal ``is_explained`` if a finding or the user's edit shows why."""

    output: str
    why: str
    is_removal: bool = False
    is_explained: bool = True


class Heard(NamedTuple):
    """A finding, how to know it again, and the rosxml.yaml that can silence it."""

    finding: Diagnostic
    mark: Mark
    configuration: str


class Report(NamedTuple):
    """What came of a package's step."""

    findings: Sequence[Heard]
    remarks: Sequence[str]
    states: Mapping[str, int]
    """The number of files in each state."""


class Terminal:
    def __init__(self, console: Console, package: str, ledger: Ledger, strict: bool) -> None:
        self._console, self._package, self._ledger, self._strict = console, package, ledger, strict

    def tell(self, change: Change) -> None:
        """Log a change. An output that existed never goes without a word."""
        self._console.log(printable(f"{change.output}: {'removed, ' if change.is_removal else ''}{change.why}"))
        if change.is_removal:
            self._ledger.removed.append(name := f"{self._package}/{change.output}")
            if not change.is_explained:
                self._console.show(Diagnostic("note", f"{name} is no longer generated", notes=(change.why,)))

    def finish(self, report: Report) -> bool:
        """Show what is new, and return whether the package has passed."""
        for remark in report.remarks:
            self._console.remark(printable(remark))
        for finding, _, _ in report.findings:
            if finding.severity == "note":
                self._console.remark(finding.render() if finding.place else printable(finding.message))
            elif finding.severity == "error":
                self._console.show(finding)
        warnings = [it for it in report.findings if it.finding.severity == "warning"]
        marks, is_first = [it.mark for it in warnings], not self._ledger.has_shown
        for heard, is_new in zip(warnings, self._ledger.to_show(self._package, marks, self._strict), strict=True):
            if is_new:
                warning = _with_way_to_silence(heard) if is_first and heard.finding.name else heard.finding
                self._console.show(warning._replace(severity="error") if self._strict else warning)
                is_first = False
        self._ledger.now[self._package] = Tally(report.states, marks)
        return not any(it.finding.severity == "error" for it in report.findings) and not (self._strict and warnings)


def _with_way_to_silence(heard: Heard) -> Diagnostic:
    note = f"to silence this, put 'silence: [{heard.finding.name}]' in {Place(heard.configuration)}"
    return heard.finding._replace(notes=(*heard.finding.notes, note))
