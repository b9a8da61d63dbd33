"""The disk as one target sees it: the same in a clean build and in an incremental one."""

import glob
import os
from collections.abc import Callable, Collection, Iterable
from fnmatch import fnmatchcase

from colcon_rosxml.build.package import Package
from colcon_rosxml.build.surroundings import Surroundings
from colcon_rosxml.core.inputs import Content, Disk, PathKind
from colcon_rosxml.targets.listing import Target


class Outputs:
    """The names of a package's own outputs."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = frozenset(names)
        self._by_pattern: dict[str, list[str]] = {}

    def matching(self, pattern: str) -> list[str]:
        if pattern not in self._by_pattern:
            self._by_pattern[pattern] = sorted(name for name in self.names if _matches(name, pattern))
        return self._by_pattern[pattern]


class View(Disk):
    """``settle`` brings one of the outputs up to date, or says no if that output is what led here.

    With ``from_sources`` the target's own package is read from its sources, where a file is not installed.
    """

    def __init__(
        self,
        surroundings: Surroundings,
        target: Target,
        outputs: Outputs,
        settle: Callable[[str], bool],
        from_sources: bool,
    ) -> None:
        self.surroundings, self.from_sources = surroundings, from_sources
        self._target, self._outputs, self._settle = target, outputs, settle

    def cwd(self) -> str:
        return self.surroundings.workspace.layout.root

    def content(self, path: str) -> Content | None:
        real = self.resolve(path)
        return super().content(real) if real else None

    def kind_of(self, path: str) -> PathKind | None:
        real = self.resolve(path)
        return super().kind_of(real) if real else None

    def resolve(self, path: str) -> str | None:
        """The file that stands for a path."""
        path = os.path.join(self.cwd(), path)
        package, name = self.surroundings.workspace.split(path)
        if package is None:
            return path
        if self._is_own(package) and name in self._outputs.names:
            return path if self._settle(name) and self.surroundings.shows_installed(package, name) else None
        is_shown = self.surroundings.shows_installed(package, name)
        falls_back = self._falls_back(package) and not (is_shown and os.path.exists(path))
        sources = self.surroundings.sources(package)
        if (falls_back or self.surroundings.is_unsure(package)) and sources.would_install(name):
            return sources.path_for(name)
        return path if is_shown else None

    def glob(self, pattern: str) -> tuple[str, ...]:
        if not os.path.isabs(pattern):
            root = os.path.join(self.cwd(), "")
            return tuple(path.removeprefix(root) for path in self.glob(glob.escape(root) + pattern))
        package, within = self._split_pattern(pattern)
        generated = self._generated(within) if package and self._is_own(package) else ()
        paths = {path for path in super().glob(pattern) if self._is_listed(path, generated)}
        if package and (self.surroundings.is_unsure(package) or self._falls_back(package)):
            sources = self.surroundings.sources(package)
            known = set(map(os.path.normpath, paths))
            names = filter(sources.would_install, glob.glob(within, root_dir=sources.folder_for(within)))
            in_sources = (os.path.join(package.share, name) for name in names)
            paths.update(path for path in in_sources if path not in known)
        return tuple(sorted(paths))

    def _split_pattern(self, pattern: str) -> tuple[Package | None, str]:
        """The share folder itself may have characters that are special in a pattern, and are escaped there."""
        workspace = self.surroundings.workspace
        package, within = workspace.split(pattern)
        if package is None and "[" in pattern:
            package, _ = workspace.split(pattern.replace("[[]", "[").replace("[*]", "*").replace("[?]", "?"))
            within = os.path.normpath(pattern).removeprefix(glob.escape(package.share) + "/") if package else ""
        return package, within

    def _generated(self, pattern: str) -> Collection[str]:
        """The outputs that a pattern finds. If the target's own is one, none: each would wait for the others."""
        if _matches(self._target.output, pattern):
            return ()
        return set(filter(self._settle, self._outputs.matching(pattern)))

    def _is_listed(self, path: str, generated: Collection[str]) -> bool:
        package, name = self.surroundings.workspace.split(path)
        if package is None:
            return True
        if self._is_own(package) and name in self._outputs.names and name not in generated:
            return False
        return os.path.exists(path) and self.surroundings.shows_installed(package, name)

    def _is_own(self, package: Package) -> bool:
        return package.name == self.surroundings.package.name

    def _falls_back(self, package: Package) -> bool:
        return self.from_sources and self._is_own(package)


def _matches(name: str, pattern: str) -> bool:
    return name.count("/") == pattern.count("/") and fnmatchcase(name, pattern)
