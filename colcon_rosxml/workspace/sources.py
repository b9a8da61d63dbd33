"""The source file behind each name in a share folder. Packages rearrange files as they install them."""

import os
from functools import cached_property

from colcon_rosxml.core.folders import upwards
from colcon_rosxml.core.inputs import Disk
from colcon_rosxml.workspace.package import WorkspacePackage


class SourceFolder:
    """The sources of one package. ``name`` is always a path relative to the share folder."""

    def __init__(self, package: WorkspacePackage, disk: Disk | None = None) -> None:
        self._package, self._disk = package, disk or Disk()

    @cached_property
    def files(self) -> list[str]:
        return self._disk.source_files(self._package.source)

    def folder_for(self, name: str) -> str:
        """Return the source folder that stands for the share folder: ``description``, if that is where ``urdf`` is."""
        source = self._package.source
        top, slash, _ = name.partition("/")
        if not slash or self._package.is_cmake_free or self._disk.kind_of(os.path.join(source, top)):
            return source
        folders = [os.path.join(source, holder) for holder in self._holders.get(top, ())]
        return next((it for it in folders if self._disk.kind_of(os.path.join(it, name))), [*folders, source][0])

    def path_for(self, name: str) -> str:
        return os.path.join(self.folder_for(name), name)

    def would_install(self, name: str) -> bool:
        """Return whether a clean build may install a file or folder of this name.

        We know what a CMake-free package leaves out, such as an empty folder. Any other may install all it has.
        """
        if self._package.is_cmake_free:
            return os.path.normpath(name) in self._files_and_folders
        return bool(self._disk.kind_of(self.path_for(name)))

    def candidates_for(self, name: str) -> list[str]:
        """Return the source files that have the installed file's own name, the likeliest first."""
        namesakes = self._by_own_name.get(os.path.basename(name), [])
        return sorted(namesakes, key=lambda file: not f"/{file}".endswith(f"/{name}"))

    @cached_property
    def _by_own_name(self) -> dict[str, list[str]]:
        by_name: dict[str, list[str]] = {}
        for file in self.files:
            by_name.setdefault(os.path.basename(file), []).append(file)
        return by_name

    @cached_property
    def _holders(self) -> dict[str, list[str]]:
        """The folders that hold an inner folder, by the name of that inner folder. The nearest come first."""
        holders: dict[str, list[str]] = {}
        folders = {folder for file in self.files for folder in upwards(os.path.dirname(file)) if "/" in folder}
        for folder in sorted(folders, key=lambda it: (it.count("/"), it)):
            holders.setdefault(os.path.basename(folder), []).append(os.path.dirname(folder))
        return holders

    @cached_property
    def _files_and_folders(self) -> set[str]:
        return {name or os.curdir for file in self.files for name in upwards(file)}
