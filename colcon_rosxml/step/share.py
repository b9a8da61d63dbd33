"""A share folder that we can change, without changing what it links to."""

import contextlib
import os
from functools import cache

from colcon_rosxml.core.atomic import write_atomically
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import bytes_of
from colcon_rosxml.workspace.package import WorkspacePackage


class ShareFolder:
    """A package's share folder. With ``--symlink-install`` any file or folder in it may be a link into the sources."""

    def __init__(self, package: WorkspacePackage) -> None:
        self._package = package
        self._real_path = cache(os.path.realpath)

    def path(self, name: str) -> str:
        return os.path.join(self._package.share, name)

    def writable_path(self, name: str) -> str:
        path = self.path(name)
        folder, prefix = self._real_path(os.path.dirname(path)), self._real_path(self._package.prefix)
        if os.path.commonpath((folder, prefix)) != prefix:
            message = f"{name} is not written: its folder is a link to {folder}, outside the install space"
            raise RosxmlError(message, hint="install the files of that folder, not a link to it")
        return path

    def write(self, name: str, data: bytes) -> bool:
        """Write a file, and return whether that changed it. One that has these bytes keeps its modification time."""
        path = self.writable_path(name)
        if data and not os.path.islink(path) and bytes_of(path, len(data) + 1) == data:
            return False
        write_atomically(path, data)
        return True

    def remove(self, name: str) -> None:
        """Remove a file. The folders that this leaves empty go too, unless the package's install may have made them."""
        with contextlib.suppress(FileNotFoundError, NotADirectoryError):
            os.unlink(self.writable_path(name))
        with contextlib.suppress(OSError):
            while self._package.is_cmake_free and (name := os.path.dirname(name)):
                os.rmdir(self.path(name))
