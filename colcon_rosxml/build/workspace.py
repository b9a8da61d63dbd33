"""Where a workspace's packages lie and are installed. colcon tells us, and we keep it for ``status`` and ``watch``."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from colcon_rosxml.build import stored
from colcon_rosxml.build.hooks import Hooks
from colcon_rosxml.build.package import Package
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.targets.files import upwards
from colcon_rosxml.targets.meta import Metas

if TYPE_CHECKING:
    from rospack_compat.index.find import PackageLookup

_FILE_NAME = "colcon_rosxml_workspace.jsonl"


class Layout(NamedTuple):
    """What colcon was told on its command line."""

    root: str
    """Its working directory."""
    install_base: str
    symlink_install: bool = False
    metas: Sequence[str] = ()


class Workspace:
    """Serves one build. ``packages`` come before their dependents; the ``selected`` ones are being built."""

    def __init__(
        self,
        layout: Layout,
        packages: Iterable[Package],
        selected: Iterable[str] = (),
        environ: Mapping[str, str] = os.environ,
    ) -> None:
        self.layout = layout
        self.packages = {package.name: package for package in packages}
        self.selected = frozenset(selected)
        self.environ = environ
        self.hooks = Hooks(self.packages, environ)
        self._positions = {name: position for position, name in enumerate(self.packages)}
        self._by_share = {package.share: package for package in self.packages.values()}

    @classmethod
    def load(cls, build_base: str | None = None) -> Workspace:
        """The workspace as it was last built: the one in ``build_base``, or the one around the working directory."""
        candidates = [build_base] if build_base else [os.path.join(folder, "build") for folder in upwards(os.getcwd())]
        for folder in candidates:
            if content := stored.load(os.path.join(folder, _FILE_NAME)):
                return cls(Layout(**content["layout"]), (Package(**fields) for fields in content["packages"]))
        where = f"in {build_base}" if build_base else "here or above"
        raise RosxmlError(f"there is no build {where}", hint="run colcon build first, or give its --build-base")

    def save(self, build_base: str) -> None:
        """Packages that an earlier build had and this one was not shown, as with ``--paths``, are kept."""
        packages = list(self.packages.values())
        with contextlib.suppress(RosxmlError):
            earlier = Workspace.load(build_base)
            if earlier.layout.install_base == self.layout.install_base:
                others = (package for name, package in earlier.packages.items() if name not in self.packages)
                packages[:0] = [other for other in others if os.path.isdir(other.source) and os.path.isdir(other.share)]
        content = {"layout": self.layout._asdict(), "packages": [package._asdict() for package in packages]}
        stored.save(os.path.join(build_base, _FILE_NAME), content)

    @cached_property
    def metas(self) -> Metas:
        return Metas(self.layout.metas)

    def dependencies_of(self, package: Package) -> Iterator[Package]:
        """What colcon builds before a package, nearest first."""
        names, seen = list(package.dependencies), {package.name}
        for name in names:
            if name not in seen and name in self.packages:
                seen.add(name)
                yield self.packages[name]
                names += self.packages[name].run_dependencies

    def in_order(self, packages: Iterable[Package]) -> list[Package]:
        return sorted(packages, key=lambda package: self._positions[package.name])

    def split(self, path: str) -> tuple[Package | None, str]:
        """The package whose share folder holds a path, and the name within that folder."""
        normal = os.path.normpath(path)
        for folder in upwards(normal):
            if folder in self._by_share:
                return self._by_share[folder], normal[len(folder) + 1 :]
        return None, path

    def locate_elsewhere(self, name: str) -> str | None:
        """A package that is not built here: one that is installed here all the same, or one of an underlay."""
        base = self.layout.install_base
        for share in (os.path.join(base, name, "share", name), os.path.join(base, "share", name)):
            if "/" not in name and os.path.isfile(os.path.join(share, "package.xml")):
                return share
        return self._underlays.locate(name)

    @cached_property
    def _underlays(self) -> PackageLookup:
        from rospack_compat.index.find import PackageLookup
        from rospack_compat.index.search import SEARCH_VARIABLES

        environ, own = dict(self.environ), os.path.join(self.layout.install_base, "")
        for variable in SEARCH_VARIABLES:
            entries = environ.get(variable, "").split(os.pathsep)
            environ[variable] = os.pathsep.join(entry for entry in entries if not f"{entry}/".startswith(own))
        return PackageLookup(environ)
