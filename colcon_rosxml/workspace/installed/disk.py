"""The disk as one target sees it: the same in a clean build and in an incremental one."""

import glob
import os
from collections.abc import Callable, Collection, Iterable
from fnmatch import fnmatchcase

from colcon_rosxml.core.inputs import Content, Disk, PathKind
from colcon_rosxml.workspace.installed.view import InstallView
from colcon_rosxml.workspace.package import WorkspacePackage


class Outputs:
    """The names of a package's own outputs."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = frozenset(names)
        self._by_pattern: dict[str, list[str]] = {}

    def matching(self, pattern: str) -> list[str]:
        if pattern not in self._by_pattern:
            self._by_pattern[pattern] = sorted(name for name in self.names if _matches(name, pattern))
        return self._by_pattern[pattern]


class TargetDisk(Disk):
    """``settle`` brings one of the outputs up to date, or says no if that output is what led here.

    ``output`` is the target's own. With ``from_sources`` its package is read from the sources, where a file is not
    installed.
    """

    def __init__(
        self, view: InstallView, output: str, outputs: Outputs, settle: Callable[[str], bool], from_sources: bool
    ) -> None:
        self.view, self.from_sources = view, from_sources
        self._output, self._outputs, self._settle = output, outputs, settle
        self._packages = view.workspace.packages

    def cwd(self) -> str:
        return self.view.workspace.options.root

    def content(self, path: str) -> Content | None:
        real = self.resolve(path)
        return super().content(real) if real else None

    def kind_of(self, path: str) -> PathKind | None:
        real = self.resolve(path)
        return super().kind_of(real) if real else None

    def resolve(self, path: str) -> str | None:
        """The file that stands for a path."""
        path = os.path.join(self.cwd(), path)
        package, name = self._packages.split(path)
        if package is None:
            return path
        files = self.view.files_of(package)
        if self._is_own(package) and name in self._outputs.names:
            return path if self._settle(name) and files.shows(name) else None
        real = files.real_path(name, path)
        if self._falls_back(package) and not (real and os.path.exists(real)) and files.folder.would_install(name):
            return files.folder.path_for(name)
        return real

    def glob(self, pattern: str) -> tuple[str, ...]:
        if not os.path.isabs(pattern):
            root = os.path.join(self.cwd(), "")
            return tuple(path.removeprefix(root) for path in self.glob(glob.escape(root) + pattern))
        package, within = self._split_pattern(pattern)
        generated = self._generated(within) if package and self._is_own(package) else ()
        paths = {path for path in super().glob(pattern) if self._is_listed(path, generated)}
        if package:
            known = set(map(os.path.normpath, paths))
            in_sources = (os.path.join(package.share, name) for name in self._matches_in_sources(package, within))
            paths.update(path for path in in_sources if path not in known)
        return tuple(sorted(paths))

    def _matches_in_sources(self, package: WorkspacePackage, pattern: str) -> Iterable[str]:
        files = self.view.files_of(package)
        if files.is_unsure or self._falls_back(package):
            return filter(files.folder.would_install, glob.glob(pattern, root_dir=files.folder.folder_for(pattern)))
        return (name for name in files.forecast.sources if _matches(name, pattern))

    def _split_pattern(self, pattern: str) -> tuple[WorkspacePackage | None, str]:
        """The share folder itself may have characters that are special in a pattern, and are escaped there."""
        package, within = self._packages.split(pattern)
        if package is None and "[" in pattern:
            package, _ = self._packages.split(pattern.replace("[[]", "[").replace("[*]", "*").replace("[?]", "?"))
            within = os.path.normpath(pattern).removeprefix(glob.escape(package.share) + "/") if package else ""
        return package, within

    def _generated(self, pattern: str) -> Collection[str]:
        """The outputs that a pattern finds. If the target's own is one, none: each would wait for the others."""
        if self._output and _matches(self._output, pattern):
            return ()
        return set(filter(self._settle, self._outputs.matching(pattern)))

    def _is_listed(self, path: str, generated: Collection[str]) -> bool:
        package, name = self._packages.split(path)
        if package is None:
            return True
        if self._is_own(package) and name in self._outputs.names and name not in generated:
            return False
        return os.path.exists(path) and self.view.files_of(package).shows(name)

    def _is_own(self, package: WorkspacePackage) -> bool:
        return package.name == self.view.own.name

    def _falls_back(self, package: WorkspacePackage) -> bool:
        return self.from_sources and self._is_own(package)


def _matches(name: str, pattern: str) -> bool:
    return name.count("/") == pattern.count("/") and fnmatchcase(name, pattern)
