"""The index as a Python object."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING

from rospack_compat.index.conditions import Conditions
from rospack_compat.index.package import Package
from rospack_compat.index.search import Search
from rospack_compat.manifest import KINDS, Dependency

if TYPE_CHECKING:
    import networkx


class Index:
    """The packages that ``rospack`` sees, or those under ``roots`` as colcon sees them.

    It holds no answers: each call checks the file system again, so one object can be kept, and shared
    between threads. ``environ`` stands in for ``os.environ``, for the search path and for conditions.
    """

    def __init__(
        self, roots: Iterable[str | os.PathLike[str]] | None = None, *, environ: Mapping[str, str] | None = None
    ) -> None:
        if isinstance(roots, str):
            raise TypeError("roots must be a list of folders, not one string")
        self._roots = None if roots is None else [os.fspath(root) for root in roots]
        self._environ = os.environ if environ is None else environ

    def find(self, name: str) -> Package:
        """Return the package of this name. Raises PackageNotFoundError."""
        with self._search() as search:
            return search.require(name)

    def packages(self) -> dict[str, Package]:
        """Return every package by name, sorted."""
        with self._search() as search:
            return dict(sorted(search.packages().items()))

    def dependencies(self, name: str, kinds: Collection[str] = KINDS) -> list[Dependency]:
        """Return a package's dependency tags of these kinds whose conditions hold, system dependencies included."""
        with self._search() as search:
            return Conditions(search.environ, search.cache).dependencies(search.require(name), _checked(kinds))

    def graph(self, kinds: Collection[str] = KINDS) -> networkx.DiGraph[str]:
        """Return a graph of names, with an edge to each package that one depends on in one of these ways."""
        from rospack_compat.graph.network import dependency_graph

        return dependency_graph(self.packages().values(), self._environ, _checked(kinds))

    def _search(self) -> Search:
        if self._roots is None:
            return Search.by_default(self._environ)
        return Search(self._environ, self._roots, colcon=True)


def _checked(kinds: Collection[str]) -> Collection[str]:
    if not set(kinds) <= set(KINDS):
        raise ValueError(f"kinds must be a list of some of {', '.join(KINDS)}, not {kinds!r}")
    return kinds
