"""What came of each target, and every answer that it depended on.

An entry says "these answers gave these bytes", which stays true whatever happens next. So a record that is old,
because a build was killed or the disk was full, can cost work but never makes a stale file count as fresh.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from colcon_rosxml.build import stored
from colcon_rosxml.build.package import Package
from colcon_rosxml.core.diagnostics import Diagnostic, Place, Step

ABSENT = "absent"
UNREADABLE = "unreadable"


class State(NamedTuple):
    """Of a file or a variable."""

    digest: str
    """Or ABSENT, or UNREADABLE."""
    stamp: str | None = None
    """Is cheap to take, and while it stays the same so does the digest."""
    original: str | None = None
    """The source file of which a file was a copy."""


class Answers(NamedTuple):
    """See :class:`~colcon_rosxml.core.inputs.Inputs`. Variables may be secret, so only their digests are here."""

    files: Mapping[str, State]
    paths: Mapping[str, str | None]
    globs: Mapping[str, Sequence[str]]
    variables: Mapping[str, State]
    packages: Mapping[str, str | None]
    working_directory: str | None
    templates: str | None
    """A digest of the package's list of templates, if the verdict drew on it."""


class Result(NamedTuple):
    kind: Literal["good", "fragment", "needs-setting", "broken"]
    reason: str = ""
    diagnostics: Sequence[Diagnostic] = ()
    """Of a broken target, the first is why. They name installed files, and none is silenced or made strict yet."""


class Entry(NamedTuple):
    template: str
    output: str
    settings: Mapping[str, str]
    """What the target was expanded with, by the reason to give when it differs."""
    answers: Answers
    result: Result
    written: State | None = None


class Record(NamedTuple):
    entries: Sequence[Entry] = ()
    is_complete: bool = False
    """If not, there may be outputs that no entry names."""

    def save(self, package: Package) -> None:
        content = {"complete": self.is_complete, "entries": [entry._asdict() for entry in self.entries]}
        stored.save(package.stored_file("record"), content)


def load_record(package: Package) -> Record:
    content = stored.load(package.stored_file("record"))
    return Record([_entry(**fields) for fields in content["entries"]], content["complete"]) if content else Record()


def _entry(answers: Any, result: Any, written: Any, **plain: Any) -> Entry:
    loose = Answers(*answers)
    kind, reason, diagnostics = result
    return Entry(
        answers=loose._replace(files=_states(loose.files), variables=_states(loose.variables)),
        result=Result(kind, reason, [_diagnostic(Diagnostic(*fields)) for fields in diagnostics]),
        written=written and State(*written),
        **plain,
    )


def _states(loose: Mapping[str, State]) -> dict[str, State]:
    return {key: State(*fields) for key, fields in loose.items()}


def _diagnostic(loose: Diagnostic) -> Diagnostic:
    chain = tuple(Step(action, Place(*place)) for action, place in loose.chain)
    return loose._replace(place=loose.place and Place(*loose.place), chain=chain, notes=tuple(loose.notes))
