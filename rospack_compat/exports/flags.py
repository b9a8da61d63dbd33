"""All that is needed to compile and link against some packages."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from rospack_compat.index.crawl import split_search_path

WordGroup = tuple[str, ...]
"""Words that only make sense together and in this order."""

_Item = TypeVar("_Item")


class CxxStandard(NamedTuple):
    """The oldest C++ standard that will do, such as 17, and its option if the compiler's default is older."""

    year: int
    option: str | None = None


class Flags(NamedTuple):
    """Folders have no switch, definitions have no ``-D``, and all else is as the compiler takes it."""

    include_folders: Sequence[str] = ()
    definitions: Sequence[str] = ()
    compile_options: Sequence[WordGroup] = ()
    link_folders: Sequence[str] = ()
    link_options: Sequence[WordGroup] = ()
    libraries: Sequence[WordGroup] = ()
    cxx_standard: CxxStandard | None = None
    manifests: Sequence[str] = ()
    """The manifests that the flags depend on."""
    cmake_files: Sequence[str] = ()
    """The CMake files that the flags depend on."""
    warnings: Sequence[str] = ()

    @property
    def is_empty(self) -> bool:
        compiling = self.include_folders or self.definitions or self.compile_options or self.cxx_standard
        return not (compiling or self.link_folders or self.link_options or self.libraries)

    def option_words(self) -> list[str]:
        """Return the compiler's words other than folders and definitions."""
        words = [word for group in self.compile_options for word in group]
        return [*words, self.cxx_standard.option] if self.cxx_standard and self.cxx_standard.option else words

    def compiler_words(self) -> list[str]:
        folders = (f"-I{folder}" for folder in self.include_folders)
        return [*folders, *(f"-D{definition}" for definition in self.definitions), *self.option_words()]

    def linker_words(self) -> list[str]:
        words = (word for group in (*self.link_options, *self.libraries) for word in group)
        return [*(f"-L{folder}" for folder in self.link_folders), *words]


def merged(parts: Sequence[Flags]) -> Flags:
    """Join the flags of several packages, without repeats. Each package must come before its dependencies."""
    standards = (part.cxx_standard for part in parts if part.cxx_standard)
    return Flags(
        _unique(part.include_folders for part in parts),
        _unique(part.definitions for part in parts),
        _unique(part.compile_options for part in parts),
        _unique(part.link_folders for part in parts),
        _unique(part.link_options for part in parts),
        # A library must follow all that need it, so its last place counts.
        _unique(part.libraries[::-1] for part in reversed(parts))[::-1],
        max(standards, key=lambda standard: (standard.year, standard.option or ""), default=None),
        _unique(part.manifests for part in parts),
        _unique(part.cmake_files for part in parts),
        _unique(part.warnings for part in parts),
    )


def in_overlay_order(folders: Iterable[str], environ: Mapping[str, str]) -> list[str]:
    """Sort folders in a catkin overlay before those in its underlays, and folders in no catkin space last."""
    spaces = []
    for prefix in split_search_path(environ.get("CMAKE_PREFIX_PATH")):
        with suppress(OSError), open(os.path.join(prefix, ".catkin"), "rb") as marker:
            spaces += [prefix, *filter(None, os.fsdecode(marker.read()).strip().split(";"))]
    stems = [os.path.join(space, "") for space in spaces]

    def rank(folder: str) -> int:
        return next((place for place, stem in enumerate(stems) if f"{folder}/".startswith(stem)), len(stems))

    return sorted(folders, key=rank)


def _unique(lists: Iterable[Sequence[_Item]]) -> list[_Item]:
    return list(dict.fromkeys(item for items in lists for item in items))
