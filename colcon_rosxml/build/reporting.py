"""What the user hears of a package's targets. It is the same whether a result is new or remembered."""

import os
import re
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from colcon_rosxml.build.package import Package
from colcon_rosxml.build.record import Entry
from colcon_rosxml.build.surroundings import Surroundings
from colcon_rosxml.core.diagnostics import Diagnostic, Place
from colcon_rosxml.targets.listing import Target

_SAID_ONCE = ("missing-mesh", "mesh-not-installed", "missing-package")
"""These are about what is missing, wherever it is missed."""


class Console(NamedTuple):
    log: Callable[[str], object]
    """Takes a line about a file that was written or removed."""
    remark: Callable[[str], object]
    """Takes a line that is the same on each build, such as why a template is skipped."""
    show: Callable[[Diagnostic], object]
    """Takes a warning or an error."""


class Reporter:
    """Says each thing once, however many variants have it."""

    def __init__(self, console: Console, surroundings: Surroundings, silenced: Collection[str], strict: bool) -> None:
        self._console, self._surroundings, self._silenced, self._strict = console, surroundings, silenced, strict
        self._said: set[object] = set()
        self.has_failed = False

    def outcome(self, target: Target, entry: Entry) -> None:
        result, read = entry.result, entry.answers.files
        if result.kind == "broken":
            self.failure(target, result.diagnostics[0], read)
        elif result.kind == "needs-setting":
            self._console.remark(
                f"{target.template}: skipped, {result.reason}; to generate it, declare it in rosxml.yaml: "
                f"targets: [{{template: {target.template}, args: {{NAME: VALUE}}}}]"
            )
        else:
            for finding in result.diagnostics:
                self._say(finding, read)
        if result.kind in ("good", "broken"):
            for name, folder in entry.answers.packages.items():
                other = self._surroundings.workspace.packages.get(name)
                if other and other.share == folder and not self._surroundings.is_dependency(name):
                    self._say(_undeclared(self._surroundings.package, name, target), ())

    def failure(self, target: Target, diagnostic: Diagnostic, read: Iterable[str] = ()) -> None:
        """A target gave no output. That is an error only if somebody asked for one."""
        declared = f" (declared at {target.declared_at})" if target.declared_at and diagnostic.place else ""
        notes = (*diagnostic.notes, f"{target.output} is not generated{declared}")
        diagnostic = diagnostic._replace(place=diagnostic.place or target.declared_at, notes=notes)
        self._say(diagnostic, read, is_error=target.declared_at is not None)

    def _say(self, diagnostic: Diagnostic, read: Iterable[str], is_error: bool = False) -> None:
        key = (diagnostic.message, None if diagnostic.name in _SAID_ONCE else diagnostic.place, is_error)
        if diagnostic.name in self._silenced or key in self._said:
            return
        self._said.add(key)
        diagnostic = self._in_sources(diagnostic, read)
        if diagnostic.severity == "note":
            self._console.remark(diagnostic.render() if diagnostic.place else diagnostic.message)
        elif is_error or self._strict:
            self.has_failed = True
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
