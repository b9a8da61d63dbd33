"""The sources that are being checked, seen as they will be once they are installed."""

import contextlib
import glob
import os
import re
from collections.abc import Iterable
from functools import cached_property

from colcon_rosxml.check.catalogue import FINDINGS
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.inputs import Content, Disk, Inputs, PathKind
from colcon_rosxml.targets import meta
from colcon_rosxml.targets.configuration import Configuration, read_configuration
from colcon_rosxml.targets.files import source_files
from colcon_rosxml.targets.listing import Target, list_targets, templates_among
from rospack_compat.index.crawl import crawl
from rospack_compat.index.enclosing import enclosing_package, enclosing_workspace
from rospack_compat.index.find import PackageLookup
from rospack_compat.index.package import Package

_NAMED = r"""(?:\bname\s*[=:]|LaunchArgument\(|launch_arg\()\s*["']?([\w/.-]+)"""


class Home:
    """A package, or for a file outside any package, its folder."""

    def __init__(self, folder: str, package: Package | None, metas: meta.Metas) -> None:
        self.folder, self.package = folder, package
        self.fault: RosxmlError | None = None
        """What is wrong with rosxml.yaml. The package is then checked as if it had none."""
        try:
            self.configuration = read_configuration(
                folder, FINDINGS, metas.about(package.name, folder) if package else ()
            )
            self.declared = list_targets(self.configuration, ())
        except RosxmlError as error:
            self.configuration, self.declared, self.fault = Configuration(), [], error

    @cached_property
    def files(self) -> list[str]:
        return source_files(self.folder) if self.package else sorted(os.listdir(self.folder))

    @cached_property
    def templates(self) -> list[str]:
        return templates_among(self.files)

    @cached_property
    def automatic(self) -> dict[str, Target]:
        """By template. It lacks those that are skipped."""
        targets = list_targets(self.configuration._replace(auto=True, targets=()), self.files)
        return {target.template: target for target in targets}

    @cached_property
    def outputs(self) -> frozenset[str]:
        return frozenset(target.output for target in (*self.declared, *self.automatic.values()))


class Project(Disk):
    """The workspace around a path. Its packages come before installed copies, since it is they that get edited."""

    def __init__(self, path: str, packages: Iterable[Package]) -> None:
        workspace = enclosing_workspace(path)
        around = crawl([workspace], colcon=True) if workspace else ()
        by_folder = {os.path.realpath(package.folder): package for package in (*packages, *around)}
        self.packages = list(by_folder.values())
        self._folders = {package.name: package.folder for package in reversed(self.packages)}
        self._elsewhere = PackageLookup(os.environ, near=path)
        self._metas = meta.Metas([os.path.join(workspace, meta.FILE_NAME)] if workspace else [])
        self._homes: dict[str, Home] = {}
        self._moved: dict[str, str] = {}

    def inputs(self) -> Inputs:
        return Inputs(self, disk=self)

    def home_of(self, path: str) -> Home:
        folder = os.path.dirname(os.path.abspath(path))
        if folder not in self._homes:
            package = enclosing_package(folder)
            root = package.folder if package else folder
            self._homes[folder] = self._homes[root] = self._homes.get(root) or Home(root, package, self._metas)
        return self._homes[folder]

    def source_of(self, path: str) -> str:
        return os.path.normpath(self._moved.get(path, path))

    def is_generated(self, path: str) -> bool:
        """Whether a file that is not in the sources is one that the build makes."""
        home = self.home_of(path)
        return home.package is not None and os.path.relpath(path, home.folder) in home.outputs

    @cached_property
    def launch_variables(self) -> dict[str, set[str]]:
        """For each name that a launch file of the workspace gives to something, those files."""
        files: dict[str, set[str]] = {}
        for package in self.packages:
            home = self.home_of(package.manifest_path)
            for path in (os.path.join(home.folder, name) for name in home.files if "launch" in name):
                with contextlib.suppress(RosxmlError):
                    for name in re.findall(_NAMED, decode(self.inputs().read(path), path)):
                        files.setdefault(name, set()).add(path)
        return files

    def locate(self, name: str) -> str | None:
        return self._folders.get(name) or self._elsewhere.locate(name)

    def names(self) -> list[str]:
        return [*self._folders, *self._elsewhere.names()]

    def content(self, path: str) -> Content | None:
        return super().content(path) or super().content(self._rearranged(path))

    def kind_of(self, path: str) -> PathKind | None:
        if kind := super().kind_of(path) or super().kind_of(self._rearranged(path)):
            return kind
        return "file" if self.is_generated(path) else None

    def _rearranged(self, path: str) -> str:
        """Packages install ``description/urdf`` as ``urdf``, and then refer to it by that name."""
        home = self.home_of(path) if "\0" not in path else None
        if home is None or home.package is None:
            return path
        name = os.path.relpath(path, home.folder)
        if not os.path.exists(os.path.join(home.folder, name.partition(os.sep)[0])):
            for found in sorted(glob.glob(os.path.join(glob.escape(home.folder), "*", glob.escape(name))))[:1]:
                self._moved[path] = found
        return self._moved.get(path, path)
