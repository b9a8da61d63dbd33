"""Writes the comparison with a revision, for people and for programs."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from colcon_rosxml.compare.json_writer import message_keys, outcome_keys
from colcon_rosxml.compare.pairing import grouped
from colcon_rosxml.compare.text_writer import TextWriter
from colcon_rosxml.core.diagnostics import Diagnostic, Place, printable
from colcon_rosxml.revision.run import Compared, RevisionReport

_COUNTED = {"changed": "changed", "added": "added", "removed": "removed", "same": "the same", "broken": "not compared"}


def as_lines(report: RevisionReport, writer: TextWriter) -> Iterator[str]:
    """The text form. Robots that changed in the same way share their lines, and the last line counts all robots."""

    def changes_of(compared: Compared) -> tuple[str, tuple[str, ...]]:
        return compared.status, tuple(writer.changes(compared.outcome.comparison))

    different = [it for it in report.compared if it.status != "same"]
    for (status, changes), alike in grouped(different, changes_of).items():
        lines = changes
        for effects, group in grouped(alike, lambda it: tuple(writer.effects(it.outcome.comparison))).items():
            yield from (f"{writer.painted('title', _label(it))}: {_COUNTED[status]}" for it in group)
            yield from (f"  {line}" for line in (*lines, *effects))
            lines = ("the same changes",)
        yield ""
    if counts := Counter(it.status for it in report.compared):
        parts = (f"{counts[status]} {words}" for status, words in _COUNTED.items() if counts[status])
        yield f"robots and targets since {printable(report.revision)}: {', '.join(parts)}"


def as_diagnostics(report: RevisionReport) -> Iterator[Diagnostic]:
    """The messages for stderr. An error that both sides have is told once, for the working tree."""
    for compared in report.compared:
        _, old_error, new_error, gaps = compared.outcome
        yield from gaps
        if old_error and not (new_error and new_error.message == old_error.message):
            yield old_error
        if new_error:
            yield new_error
    yield from report.messages


def as_data(report: RevisionReport) -> dict[str, Any]:
    """The JSON form. docs/diff.md lists its keys, which are public."""
    return {
        "revision": report.revision,
        "status": report.status,
        "repositories": [{"folder": folder, "commit": commit} for folder, commit in report.commits.items()],
        "targets": list(map(_target, report.compared)),
        "messages": list(map(message_keys, report.messages)),
    }


def _target(compared: Compared) -> dict[str, Any]:
    subject = compared.subject
    return {
        "package": subject.package or None,
        "output": subject.target.output,
        "args": dict(subject.side.request.args),
        "old": compared.old and compared.old.path,
        "new": compared.new and compared.new.path,
        **outcome_keys(compared.outcome),
        "status": compared.status,
    }


def _label(compared: Compared) -> str:
    subject, old = compared.subject, compared.old
    words = [str(Place(subject.path)), *(f"{name}:={value}" for name, value in subject.target.args)]
    if subject.target.declared_at and not subject.target.args:
        words.append(f"as {subject.target.output}")
    if old and old.path != subject.path:
        words.append(f"(was {Place(old.path)})")
    return printable(" ".join(words))
