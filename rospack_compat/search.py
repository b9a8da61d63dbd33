"""Packages by name along a search path, where the first of any namesakes wins."""

from __future__ import annotations

from rospack_compat.cache import Cache
from rospack_compat.crawl import ament_names, ament_package, crawl, split_search_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

    from rospack_compat.package import Package


class Search:
    """Crawls ``roots``, then reads ament ``prefixes``, each only as far as the questions so far have needed."""

    def __init__(
        self, environ: Mapping[str, str], roots: Sequence[str], prefixes: Sequence[str] = (), *, colcon: bool = False
    ) -> None:
        self.roots = roots
        self.prefixes = prefixes
        self.colcon = colcon
        self.cache = Cache.open(environ, repr((roots, prefixes, colcon)))
        self._crawl = crawl(roots, colcon=colcon, cache=self.cache)
        self._copies: list[Package] = []
        self._winners: dict[str, Package] = {}
        self._complete = False

    @classmethod
    def of_environment(cls, environ: Mapping[str, str]) -> Search:
        """ROS_PACKAGE_PATH, then AMENT_PREFIX_PATH."""
        roots, prefixes = (split_search_path(environ.get(name)) for name in ("ROS_PACKAGE_PATH", "AMENT_PREFIX_PATH"))
        return cls(environ, roots, prefixes)

    @classmethod
    def of_workspace(cls, environ: Mapping[str, str], workspace: str | None) -> Search:
        """The sources of a workspace, as colcon sees them."""
        from rospack_compat.workspace import source_roots

        return cls(environ, source_roots(workspace) if workspace else [], colcon=True)

    def find(self, name: str) -> Package | None:
        package = self._winners.get(name) or self._crawl_until(name)
        if package is None and not self._complete:
            package = next(filter(None, (ament_package(prefix, name, self.cache) for prefix in self.prefixes)), None)
            if package:
                self._winners[name] = package
        return package

    def copies(self) -> list[Package]:
        """Every package in the order of the search, hidden namesakes included."""
        if not self._complete:
            self._crawl_until(None)
            for prefix in self.prefixes:
                for name in ament_names(prefix):
                    if package := ament_package(prefix, name, self.cache):
                        self._copies.append(package)
                        self._winners.setdefault(name, package)
            self._complete = True
        return self._copies

    def packages(self) -> dict[str, Package]:
        self.copies()
        return self._winners

    def save(self) -> None:
        """Keep what was read for the next process."""
        self.cache.save(drop_unused=self._complete)

    def _crawl_until(self, name: str | None) -> Package | None:
        for package in self._crawl:
            # Neither rospack nor roslaunch's $(find) knows metapackages.
            if not package.is_metapackage:
                self._copies.append(package)
                self._winners.setdefault(package.name, package)
                if package.name == name:
                    return package
        return None
