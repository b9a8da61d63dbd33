"""What the user hears of a package's targets. It is the same whether a result is new or remembered."""

import os
import re
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from colcon_rosxml.build.package import Package
from colcon_rosxml.build.record import ABSENT, Entry
from colcon_rosxml.build.surroundings import Surroundings
from colcon_rosxml.check.catalogue import cause_of
from colcon_rosxml.core.diagnostics import Diagnostic, Place
from colcon_rosxml.targets.listing import Target

_MOST_NAMES = 10


class Console(NamedTuple):
    log: Callable[[str], object]
    """Takes a line about a file that was written or removed."""
    remark: Callable[[str], object]
    """Takes a line that is the same on each build, such as why a template is skipped."""
    show: Callable[[Diagnostic], object]
    """Takes a warning or an error."""


class _Failure(NamedTuple):
    diagnostic: Diagnostic
    read: Iterable[str]
    targets: list[Target]


class Reporter:
    """Says each thing once, however many variants have it."""

    def __init__(self, console: Console, surroundings: Surroundings, silenced: Collection[str], strict: bool) -> None:
        self._console, self._surroundings, self._silenced, self._strict = console, surroundings, silenced, strict
        self._said: set[object] = set()
        self._failures: dict[object, _Failure] = {}
        self._has_failed = False

    def outcome(self, target: Target, entry: Entry) -> None:
        result, read = entry.result, entry.answers.files
        if result.kind == "broken":
            self.failure(target, self._if_not_installed(result.diagnostics[0], entry), read)
        elif result.kind == "needs-setting":
            self._console.remark(
                f"{target.template}: skipped, {result.reason}; to generate it, declare it in rosxml.yaml: "
                f"targets: [{{template: {target.template}, args: {{NAME: VALUE}}}}]"
            )
        else:
            for finding in result.diagnostics:
                self._finding(finding, read)
        if result.kind in ("good", "broken"):
            for name, folder in entry.answers.packages.items():
                other = self._surroundings.workspace.packages.get(name)
                if other and other.share == folder and not self._surroundings.is_dependency(name):
                    self._finding(_undeclared(self._surroundings.package, name, target), ())

    def failure(self, target: Target, diagnostic: Diagnostic, read: Iterable[str] = ()) -> None:
        """A target gave no output. This is told at the end, when all that have the same cause are known."""
        diagnostic = diagnostic._replace(place=diagnostic.place or target.declared_at)
        self._failures.setdefault(cause_of(diagnostic), _Failure(diagnostic, read, [])).targets.append(target)

    def finish(self) -> bool:
        """Tell of the failures, and whether the package has passed. Only a declared target's failure is an error."""
        for diagnostic, read, targets in self._failures.values():
            outputs = [target.output for target in targets]
            declared_at = next(filter(None, (target.declared_at for target in targets)), None)
            more = f" and {len(outputs) - _MOST_NAMES} more" if len(outputs) > _MOST_NAMES else ""
            declared = f" (declared at {declared_at})" if declared_at not in (None, diagnostic.place) else ""
            note = f"not generated: {', '.join(outputs[:_MOST_NAMES])}{more}{declared}"
            self._say(diagnostic._replace(notes=(*diagnostic.notes, note)), read, is_error=declared_at is not None)
        return not self._has_failed

    def _if_not_installed(self, error: Diagnostic, entry: Entry) -> Diagnostic:
        """Many packages were only ever used from their sources, and lack an install rule."""
        for path, state in entry.answers.files.items():
            is_missed = state.digest == ABSENT and error.message.endswith(path)
            if is_missed and (source := self._surroundings.source_of(path)) != path and os.path.exists(source):
                return error._replace(hint=f"{Place(source)} exists, but its package does not install it")
        return error

    def _finding(self, finding: Diagnostic, read: Iterable[str]) -> None:
        if cause_of(finding) not in self._said:
            self._said.add(cause_of(finding))
            self._say(finding, read)

    def _say(self, diagnostic: Diagnostic, read: Iterable[str], is_error: bool = False) -> None:
        if diagnostic.name in self._silenced and not is_error:
            return
        diagnostic = self._in_sources(diagnostic, read)
        if diagnostic.severity == "note":
            self._console.remark(diagnostic.render() if diagnostic.place else diagnostic.message)
        elif is_error or self._strict:
            self._has_failed = True
            self._console.show(diagnostic._replace(severity="error"))
        else:
            self._console.show(diagnostic._replace(severity="warning"))

    def _in_sources(self, diagnostic: Diagnostic, read: Iterable[str]) -> Diagnostic:
        """Notes name places too, as in "the first is at ...", and those are text by now."""
        notes = diagnostic.notes
        for path in read:
            if any(os.path.basename(path) in note for note in notes):
                installed = re.compile(rf"(?:{re.escape(path)}|{re.escape(str(Place(path)))})(?=:\d)")
                source = str(Place(self._surroundings.source_of(path))).replace("\\", r"\\")
                notes = tuple(installed.sub(source, note) for note in notes)
        return diagnostic.relocated(self._surroundings.source_of)._replace(notes=notes)


def _undeclared(package: Package, name: str, target: Target) -> Diagnostic:
    manifest = os.path.join(package.source, "package.xml")
    if os.path.exists(manifest):
        with open(manifest, "rb") as file:
            has_format = re.search(rb"""<package\s[^>]*format\s*=\s*["'][2-9]""", file.read().replace(b"\0", b""))
        tag = "exec_depend" if has_format else "run_depend"
        line = f"<{tag}>{name}</{tag}>"
    else:
        manifest, line = os.path.join(package.source, "manifest.xml"), f'<depend package="{name}"/>'
    message = f"package '{name}' is used but not declared, so colcon may not have built it yet"
    notes = (f"{target.template} uses it",)
    return Diagnostic("warning", message, Place(manifest), (), notes, f"add {line}", "undeclared-dependency")
