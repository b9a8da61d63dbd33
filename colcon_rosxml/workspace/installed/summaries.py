"""The summaries of a package's installed files, kept from one build to the next. This is a pure cache."""

import contextlib
from collections.abc import Callable, Collection
from functools import cached_property
from typing import Any

from colcon_rosxml import __version__
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Disk
from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.stamps import UNREADABLE, Fingerprint, Fingerprints
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.roles.summary import FileSummary, Reference, may_have_summary, summarise

_Known = tuple[Fingerprint, FileSummary | None]


class SummaryCache:
    def __init__(
        self, package: WorkspacePackage, names: Callable[[], Collection[str]], real_path: Callable[[str], str | None]
    ) -> None:
        self._file, self._names, self._real_path = package.stored_file("summaries"), names, real_path

    @cached_property
    def all(self) -> dict[str, FileSummary]:
        return {name: summary for name, (_, summary) in self._known.items() if summary}

    def save(self) -> None:
        with contextlib.suppress(RosxmlError):
            stored.save(self._file, {"by": __version__, "files": self._known})

    @cached_property
    def _known(self) -> dict[str, _Known]:
        content, fingerprints, known = stored.load(self._file), Fingerprints(), {}
        earlier = content["files"] if content and content["by"] == __version__ else {}
        for name in sorted(filter(may_have_summary, self._names())):
            path = self._real_path(name)
            if name in earlier:
                then = Fingerprint(*earlier[name][0])
                if (now := fingerprints.of_path(path, then)).digest == then.digest:
                    known[name] = now, _summary(earlier[name][1])
                    continue
            known[name] = _read(name, path, fingerprints)
        return known


def _read(name: str, path: str | None, fingerprints: Fingerprints) -> _Known:
    try:
        content = Disk().content(path) if path else None
    except RosxmlError:
        return Fingerprint(UNREADABLE), summarise(name, b"")
    return fingerprints.of_content(content), content and summarise(name, content.data)


def _summary(fields: Any) -> FileSummary | None:
    if fields is None:
        return None
    loose = FileSummary(*fields)
    references = tuple(Reference(*it) for it in loose.references)
    return loose._replace(references=references, defines=tuple(loose.defines), links=tuple(loose.links))
