"""The other packages, as one package's templates see them.

A template names every file by its install path. Which file is then read depends on whether its package is sure to
be installed by now.
"""

import glob
import os
from functools import cache

from colcon_rosxml.build.environment import SourcedEnvironment
from colcon_rosxml.build.inventory import Inventory, load_inventory
from colcon_rosxml.build.package import Package
from colcon_rosxml.build.sources import Sources
from colcon_rosxml.build.workspace import Workspace


class Surroundings:
    """With ``look_ahead``, CMake-free packages are seen as their next install will leave them."""

    def __init__(self, workspace: Workspace, package: Package, inventory: Inventory, look_ahead: bool = False) -> None:
        self.workspace, self.package = workspace, package
        self.environ = SourcedEnvironment(workspace, package)
        self._look_ahead = look_ahead
        self._inventories = {package.name: inventory}
        self._sources: dict[str, Sources] = {}
        self._dependencies = {package.name, *package.dependencies}
        self._further_dependencies = workspace.dependencies_of(package)
        self._original_of = cache(self._find_original)

    def locate(self, name: str) -> str | None:
        package = self.workspace.packages.get(name)
        if package and (name in self.workspace.selected or os.path.isdir(package.share)):
            return package.share
        return self.workspace.locate_elsewhere(name) or (package.share if package else None)

    def names(self) -> list[str]:
        """What a misspelt name may have meant."""
        return [self.package.name, *self.package.dependencies]

    def source_folder(self, name: str) -> str | None:
        package = self.workspace.packages.get(name)
        return package.source if package else None

    def is_dependency(self, name: str) -> bool:
        while name not in self._dependencies and (further := next(self._further_dependencies, None)):
            self._dependencies.add(further.name)
        return name in self._dependencies

    def is_unsure(self, package: Package) -> bool:
        """Whether its install may be missing, old or under way. Then we read its sources, however it stands."""
        if self._look_ahead and package.is_cmake_free:
            return True
        if package.name in self.workspace.selected:
            return not self.is_dependency(package.name)
        return not os.path.isdir(package.share)

    def shows_installed(self, package: Package, name: str) -> bool:
        """Whether a file of a share folder counts. The copy of a deleted file does not."""
        inventory, path = self._inventory(package), os.path.join(package.share, name)
        if inventory.is_leftover(name, path):
            return False
        if not (self.is_unsure(package) and inventory.has_installed(name, path)):
            return True
        # The next install decides. Until then, the file must have come from something like NAME.in, or from afar.
        source = self.sources(package).path_for(name)
        is_deleted = os.path.isdir(os.path.dirname(source)) and not glob.glob(f"{glob.escape(source)}.*")
        return self.sources(package).would_install(name) or not (package.is_cmake_free or is_deleted)

    def sources(self, package: Package) -> Sources:
        return self._sources.setdefault(package.name, Sources(package))

    def original_of(self, path: str) -> str | None:
        """The source file of which an installed file is a true copy. A link has none: it is the source."""
        return self._original_of(path)

    def source_of(self, path: str) -> str:
        """The file that the user edits."""
        package, name = self.workspace.split(path)
        if package is None:
            return path
        if os.path.islink(path):
            source = os.path.realpath(path)
            real_folder = os.path.join(os.path.realpath(package.source), "")
            return os.path.join(package.source, source.removeprefix(real_folder))
        source = self.original_of(path) or self.sources(package).path_for(name)
        return source if os.path.exists(source) else path

    def label(self, path: str) -> str:
        """A short name for a path, for the log."""
        package, name = self.workspace.split(path)
        return name if package is None or package.name == self.package.name else f"{package.name}/{name}"

    def _find_original(self, path: str) -> str | None:
        package, name = self.workspace.split(path)
        if package and name in self._inventory(package).installed and not os.path.islink(path):
            return self.sources(package).original_of(name)
        return None

    def _inventory(self, package: Package) -> Inventory:
        if package.name not in self._inventories:
            self._inventories[package.name] = load_inventory(package) or Inventory()
        return self._inventories[package.name]
