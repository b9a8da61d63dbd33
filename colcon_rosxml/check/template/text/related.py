"""The templates that can run together with one, found from their text alone. This covers branches that are off."""

import os
import re
from collections.abc import Iterable, Iterator
from fnmatch import filter as matching
from functools import lru_cache

from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.workspace.roles.summary import Reference
from colcon_rosxml.workspace.view import WorkspaceView

_INERT = re.compile(r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)")


class IncludeNetwork:
    """Which templates of a workspace may include which. Where a path is computed, every file that fits counts."""

    def __init__(self, workspace: WorkspaceView) -> None:
        self._by_own_name: dict[str, list[tuple[str, str]]] = {}
        self.defined_names: set[str] = set()
        """The properties and macros of all templates."""
        self._robots: set[str] = set()
        references: dict[str, tuple[Reference, ...]] = {}
        for name in workspace.package_names():
            package = workspace.package(name)
            for file, summary in workspace.summaries(name).items():
                if package and summary.kind in ("template", "urdf"):
                    path = os.path.join(package.share, file)
                    self._by_own_name.setdefault(os.path.basename(path), []).append((name, path))
                    references[path] = summary.references
                    self.defined_names.update(summary.defines)
                    self._robots.update([path] if summary.has_name and not summary.offers_macros else [])
        self.includes: dict[str, set[str]] = {path: set() for path in references}
        self.includers: dict[str, set[str]] = {path: set() for path in references}
        self.open_ended: set[str] = set()
        """The templates that include something which the workspace does not have, or which the user chooses."""
        for path, named in references.items():
            for reference in named:
                self._add(path, reference)

    def around(self, path: str) -> set[str] | None:
        """A template, what includes it, and all that those include. None if not all of them are known."""
        if path not in self.includes:
            return None
        found = _closure(_closure([path], self.includers), self.includes)
        return found if found.isdisjoint(self.open_ended) else None

    def is_in_a_robot(self, path: str) -> bool:
        """False for a library that only other people's robots use."""
        return not self._robots.isdisjoint(_closure([path], self.includers))

    def _add(self, path: str, reference: Reference) -> None:
        own_name = os.path.basename(reference.pattern)
        names = matching(self._by_own_name, own_name) if "*" in own_name else [own_name]
        namesakes = [it for name in names for it in self._by_own_name.get(name, ())]
        files = [file for package, file in namesakes if reference.package in ("", package)]
        beside = os.path.normpath(os.path.join(os.path.dirname(path), reference.pattern))
        if not files or not own_name.strip("*"):
            self.open_ended.add(path)
            return
        for file in [beside] if beside in files else files:
            self.includes[path].add(file)
            self.includers[file].add(path)


@lru_cache(maxsize=4)
def network_of(workspace: WorkspaceView) -> IncludeNetwork:
    return IncludeNetwork(workspace)


def related_texts(file: CheckedFile) -> Iterator[str | None]:
    """The active text of each template that can run together with a file. None stands for those that are unknown."""
    paths = network_of(file.workspace).around(file.path)
    if paths is None:
        yield None
    for path in sorted(paths or ()):
        try:
            yield active_text(file.inputs.read(path))
        except RosxmlError:
            yield None


@lru_cache(maxsize=1024)
def active_text(data: bytes) -> str:
    """A template without its comments and CDATA, but with each line where it was."""
    return _INERT.sub(lambda found: "\n" * found[0].count("\n"), decode(data, ""))


def own_text(file: CheckedFile) -> str:
    """The active text of a file, for a rule that only ``rosxml check`` runs. Empty unless it is a template."""
    try:
        return active_text(file.inputs.read(file.path)) if file.kind == "template" and not file.in_build else ""
    except RosxmlError:
        return ""  # the expansion has said so


def place_in(file: CheckedFile, text: str, position: int) -> Place:
    return Place(file.path, text.count("\n", 0, position) + 1)


def _closure(start: Iterable[str], edges: dict[str, set[str]]) -> set[str]:
    found, pending = set(start), list(start)
    while pending:
        new = edges[pending.pop()] - found
        found |= new
        pending += new
    return found
