"""From a name in a share folder back to the source file. Packages rearrange files as they install them."""

import os
from functools import cached_property

from colcon_rosxml.build.package import Package
from colcon_rosxml.targets.files import source_files, upwards


class Sources:
    def __init__(self, package: Package) -> None:
        self._package = package

    def folder_for(self, name: str) -> str:
        """The source folder that stands for the share folder: ``description``, if that is where ``urdf`` is."""
        source = self._package.source
        top, slash, _ = name.partition("/")
        if not slash or self._package.is_cmake_free or os.path.exists(os.path.join(source, top)):
            return source
        holders = {file.partition(f"/{top}/")[0] for file in self._files if f"/{top}/" in file}
        folders = [os.path.join(source, holder) for holder in sorted(holders, key=lambda it: (it.count("/"), it))]
        return next((it for it in folders if os.path.exists(os.path.join(it, name))), [*folders, source][0])

    def path_for(self, name: str) -> str:
        return os.path.join(self.folder_for(name), name)

    def would_install(self, name: str) -> bool:
        """We know what a CMake-free package leaves out, such as an empty folder. Any other may install all it has."""
        if self._package.is_cmake_free:
            return os.path.normpath(name) in self._files_and_folders
        return os.path.exists(self.path_for(name))

    def original_of(self, name: str) -> str | None:
        """The source file of which the installed one is a true copy."""
        installed = os.path.join(self._package.share, name)
        if have_same_bytes(installed, direct := os.path.join(self._package.source, name)):
            return direct
        namesakes = [file for file in self._files if os.path.basename(file) == os.path.basename(name)]
        namesakes.sort(key=lambda file: not file.endswith(f"/{name}"))
        paths = (os.path.join(self._package.source, file) for file in namesakes)
        return next((path for path in paths if have_same_bytes(installed, path)), None)

    @cached_property
    def _files(self) -> list[str]:
        return source_files(self._package.source)

    @cached_property
    def _files_and_folders(self) -> set[str]:
        return {name or os.curdir for file in self._files for name in upwards(file)}


def have_same_bytes(one: str, other: str) -> bool:
    """False if either cannot be read. filecmp remembers its answers by size and time, which is what is in doubt."""
    try:
        with open(one, "rb") as first, open(other, "rb") as second:
            while (block := first.read(2**20)) == second.read(2**20):
                if not block:
                    return True
    except OSError:
        pass
    return False
