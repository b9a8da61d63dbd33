"""The packages of a workspace, and how they depend on each other."""

import os
from collections.abc import Iterable, Iterator

from colcon_rosxml.core.folders import upwards
from colcon_rosxml.workspace.package import WorkspacePackage


class PackageSet(dict[str, WorkspacePackage]):
    """Packages by name, in the order given. Of two with one name, the first is found by that name."""

    def __init__(self, packages: Iterable[WorkspacePackage]) -> None:
        self._by_folder: dict[str, WorkspacePackage] = {}
        self._owners: dict[str, WorkspacePackage | None] = {}
        for package in packages:
            self.setdefault(package.name, package)
            self._by_folder[package.source] = self._by_folder[package.share] = package
        self._positions = {name: position for position, name in enumerate(self)}

    def built_before(self, package: WorkspacePackage) -> Iterator[WorkspacePackage]:
        """Return the packages that colcon has installed and sourced when it builds this one, nearest first."""
        return self._reached(package, "run_dependencies")

    def depends_on(self, name: str, other: str) -> bool:
        """Return whether colcon must build ``other`` before ``name``, through any chain of dependencies."""
        return name in self and any(it.name == other for it in self._reached(self[name], "dependencies"))

    def in_order(self, packages: Iterable[WorkspacePackage]) -> list[WorkspacePackage]:
        return sorted(packages, key=lambda package: self._positions[package.name])

    def owner_of(self, path: str) -> WorkspacePackage | None:
        """Return the package whose sources or share folder hold a path."""
        if path not in self._owners:
            folders = (it for it in upwards(os.path.normpath(path)) if it in self._by_folder)
            self._owners[path] = next((self._by_folder[it] for it in folders), None)
        return self._owners[path]

    def split(self, path: str) -> tuple[WorkspacePackage | None, str]:
        """Return the package whose share folder holds a path, and the name within that folder."""
        normal = os.path.normpath(path)
        package = self.owner_of(normal)
        if package and f"{normal}/".startswith(f"{package.share}/"):
            return package, normal[len(package.share) + 1 :]
        return None, path

    def _reached(self, package: WorkspacePackage, onward: str) -> Iterator[WorkspacePackage]:
        names, seen = list(package.dependencies), {package.name}
        for name in names:
            if name not in seen and name in self:
                seen.add(name)
                yield self[name]
                names += getattr(self[name], onward)
