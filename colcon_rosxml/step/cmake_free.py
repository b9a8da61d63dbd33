"""Installing a CMake-free package: its files, and what other tools know a package by."""

import contextlib
import os
import shutil

from colcon_rosxml.core.atomic import TEMPORARY_SUFFIX, write_atomically
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.folders import source_files
from colcon_rosxml.step.share import ShareFolder
from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.stamps import COARSEST_TICK, have_same_bytes
from colcon_rosxml.workspace.package import WorkspacePackage

_CONFIG = """\
# The package holds only data, so there is nothing to link.
set(${CMAKE_FIND_PACKAGE_NAME}_FOUND_CATKIN_PROJECT TRUE)
"""
_CONFIG_VERSION = """\
set(PACKAGE_VERSION "{version}")
if(NOT PACKAGE_VERSION VERSION_LESS PACKAGE_FIND_VERSION)
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
if(PACKAGE_VERSION VERSION_EQUAL PACKAGE_FIND_VERSION)
  set(PACKAGE_VERSION_EXACT TRUE)
endif()
"""


def install_files(package: WorkspacePackage, symlink: bool) -> None:
    """Make the share folder follow the sources. Unlike CMake we can remove what has left them: we put it there."""
    share, list_path = ShareFolder(package), package.stored_file("install")
    with package.locked():
        names, earlier = source_files(package.source), stored.load(list_path) or []
        # Should we be killed, the list must name all that we may have put there.
        stored.save(list_path, sorted({*names, *earlier}))
        for name in sorted(set(earlier).difference(names)):
            share.remove(name)
        for name in names:
            source, destination = os.path.join(package.source, name), share.path(name)
            try:
                if not (_is_link(source, destination) if symlink else _is_copy(source, destination)):
                    _put(source, share.writable_path(name), symlink)
            except OSError as error:
                raise RosxmlError(f"cannot install {source}: {error.strerror}") from None
        stored.save(list_path, names)


def announce(package: WorkspacePackage, version: str | None) -> None:
    """Write what the ament index, catkin and CMake's ``find_package`` look for, unless the package brings its own."""
    in_ament_index = os.path.join(package.prefix, "share", "ament_index", "resource_index", "packages", package.name)
    scripts = {"Config": _CONFIG, "ConfigVersion": _CONFIG_VERSION.format(version=version or "0.0.0")}
    with package.locked():
        for marker in (in_ament_index, os.path.join(package.prefix, ".catkin")):
            if not os.path.exists(marker):
                write_atomically(marker, b"")
        for kind, text in scripts.items():
            name = f"cmake/{package.name}{kind}.cmake"
            if not os.path.exists(os.path.join(package.source, name)):
                ShareFolder(package).write(name, text.encode())


def _is_link(source: str, destination: str) -> bool:
    return os.path.islink(destination) and os.readlink(destination) == source


def _is_copy(source: str, destination: str) -> bool:
    """By the times if the copy was made well after the source last changed, else by content."""
    if not os.path.lexists(destination):
        return False
    original, copy = os.stat(source), os.lstat(destination)
    if (original.st_mode, original.st_size) != (copy.st_mode, copy.st_size):
        return False
    if original.st_mtime_ns == copy.st_mtime_ns and original.st_ctime_ns + COARSEST_TICK < copy.st_ctime_ns:
        return True
    if not have_same_bytes(source, destination):
        return False
    os.utime(destination, ns=(original.st_atime_ns, original.st_mtime_ns))  # so that the times can tell next time
    return True


def _put(source: str, destination: str, symlink: bool) -> None:
    folder = os.path.dirname(destination)
    temporary = os.path.join(folder, f".{os.urandom(6).hex()}{TEMPORARY_SUFFIX}")
    os.makedirs(folder, exist_ok=True)
    try:
        if symlink:
            os.symlink(source, temporary)
        else:
            before = os.stat(source)
            shutil.copy(source, temporary)
            os.utime(temporary, ns=(before.st_atime_ns, before.st_mtime_ns))
        os.replace(temporary, destination)
    finally:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
