"""What ``rosxml check --fix`` is going to change, and what it must leave."""

import codecs
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from colcon_rosxml.check.fixing.manifest_text import with_edit
from colcon_rosxml.check.fixing.ordering import closing_cycles
from colcon_rosxml.core.atomic import rewrite
from colcon_rosxml.core.diagnostics import Diagnostic, Edit, Place, printable
from colcon_rosxml.core.inputs import Disk
from rospack_compat.encoding import encoding_of


class Change(NamedTuple):
    """One manifest before and after its edits. The texts have the file's line ends and its byte order mark."""

    path: str
    encoding: str
    before: str
    after: str
    edits: Sequence[Edit]

    def diff(self) -> str:
        from difflib import unified_diff

        before, after = (io.StringIO(text, newline="\n").readlines() for text in (self.before, self.after))
        name = printable(str(Place(self.path)))
        lines = unified_diff(before, after, name, name)
        return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)

    def write(self) -> None:
        rewrite(self.path, self.after.encode(self.encoding, "surrogateescape"))


class FixPlan(NamedTuple):
    changes: Sequence[Change]
    refused: Mapping[Edit, str]
    """The edits that colcon speaks against, each with the reason."""

    def corrected(self, finding: Diagnostic) -> Diagnostic:
        """Return a finding whose hint does not ask for an edit that was refused."""
        if self.refused.keys().isdisjoint(finding.fix):
            return finding
        return finding._replace(hint="declaring it would close a cycle; move what both need into one package", fix=())


def plan_fixes(findings: Iterable[Diagnostic], paths: Sequence[str]) -> FixPlan:
    """Return the changes that errors and warnings ask for. ``paths`` are those that were checked."""
    asked = {edit for finding in findings if finding.severity != "note" for edit in finding.fix}
    # What is needed to run is there in tests too.
    edits = sorted(it for it in asked if not (it.tag == "test_depend" and _has_twin(it, asked)))
    refused = closing_cycles(edits, paths)
    by_file: dict[str, list[Edit]] = {}
    for edit in edits:
        if edit not in refused:
            by_file.setdefault(edit.file, []).append(edit)
    changes = (_change(path, its) for path, its in by_file.items())
    return FixPlan([change for change in changes if change.after != change.before], refused)


def _has_twin(edit: Edit, edits: set[Edit]) -> bool:
    return any(edit._replace(tag=tag) in edits for tag in ("exec_depend", "run_depend"))


def _change(path: str, edits: list[Edit]) -> Change:
    content = Disk().content(path)
    data = content.data if content else b""
    encoding = _encoding_with_mark(data)
    after = before = data.decode(encoding, "surrogateescape")
    for edit in edits:
        after = with_edit(after, edit)
    return Change(path, encoding, before, after, edits)


def _encoding_with_mark(data: bytes) -> str:
    """Return a codec that leaves the byte order mark in the text, so that it is written as it was."""
    encoding = encoding_of(data).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        return f"{encoding}-{'le' if data.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return encoding
