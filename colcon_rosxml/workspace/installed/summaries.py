"""The summaries of a package's installed files, kept from one build to the next. This is a pure cache."""

import contextlib
from collections.abc import Callable, Collection
from functools import cached_property
from typing import Any

from colcon_rosxml import __version__
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Disk
from colcon_rosxml.workspace.facts.summary import FileKind, FileSummary, Reference, may_have_summary
from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.stamps import UNREADABLE, Fingerprint, Fingerprints
from colcon_rosxml.workspace.installed.supervision import Supervisor
from colcon_rosxml.workspace.package import WorkspacePackage

_Known = tuple[Fingerprint, FileSummary | None]
_MAKER = [__version__, *FileSummary._fields]


class SummaryCache:
    """The summaries of one package. A file is parsed only if the cache has none for its content."""

    def __init__(
        self,
        package: WorkspacePackage,
        names: Callable[[], Collection[str]],
        real_path: Callable[[str], str | None],
        supervisor: Supervisor,
    ) -> None:
        self._file, self._names, self._real_path = package.stored_file("summaries"), names, real_path
        self._share, self._supervisor = package.share, supervisor
        self._fingerprints = Fingerprints()
        self._included: dict[str, _Known] = {}

    @cached_property
    def all(self) -> dict[str, FileSummary]:
        return {name: summary for name, (_, summary) in self._known.items() if summary}

    def included(self, name: str) -> FileSummary | None:
        """The summary of a file that a template includes, whatever its suffix."""
        if name not in self._included:
            self._included[name] = self._renewed(name, self._earlier["included"].get(name), "template")
        return self._included[name][1]

    def save(self) -> None:
        with contextlib.suppress(RosxmlError):
            stored.save(self._file, {"by": _MAKER, "files": self._known, "included": self._included})

    @cached_property
    def _earlier(self) -> Any:
        content = stored.load(self._file)
        return content if content and content["by"] == _MAKER else {"files": {}, "included": {}}

    @cached_property
    def _known(self) -> dict[str, _Known]:
        names = sorted(filter(may_have_summary, self._names()))
        return {name: self._renewed(name, self._earlier["files"].get(name)) for name in names}

    def _renewed(self, name: str, earlier: Any, kind: FileKind | None = None) -> _Known:
        path = self._real_path(name)
        if earlier:
            then = Fingerprint(*earlier[0])
            if (now := self._fingerprints.of_path(path, then)).digest == then.digest:
                return now, _summary(earlier[1])
        with self._supervisor.reading(in_share := f"{self._share}/{name}"):
            from colcon_rosxml.workspace.facts.reading import summarise

            if not self._supervisor.has_given_up(in_share):
                with contextlib.suppress(RosxmlError):
                    content = Disk().content(path) if path else None
                    return self._fingerprints.of_content(content), content and summarise(name, content.data, kind)
            return Fingerprint(UNREADABLE), summarise(name, b"", kind)


def _summary(fields: Any) -> FileSummary | None:
    if fields is None:
        return None
    loose = FileSummary(*fields)
    references = tuple(Reference(*it) for it in loose.references)
    return loose._replace(references=references, names={kind: tuple(names) for kind, names in loose.names.items()})
