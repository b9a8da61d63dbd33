"""What must happen before a package's own install, so that the step can trust what it finds afterwards."""

import contextlib
import os
import time

from colcon_rosxml.core.folders import walk
from colcon_rosxml.workspace.installed.contents import load_contents, may_be_read
from colcon_rosxml.workspace.installed.install_lists import InstallStart, listed_files
from colcon_rosxml.workspace.installed.stamps import is_copy
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.sources import SourceFolder


def before_install(package: WorkspacePackage) -> InstallStart:
    """Leave a mark that :func:`after_install` takes away, and make outdated copies look old."""
    unfinished_since = install_unfinished_since(package)
    with contextlib.suppress(OSError):
        os.makedirs(package.build, exist_ok=True)
        os.close(os.open(_mark(package), os.O_CREAT | os.O_WRONLY, 0o666))
    listed = frozenset() if package.is_cmake_free else listed_files(package) or frozenset()
    if not package.is_cmake_free:
        _backdate_outdated_copies(package, listed)
    now = time.time_ns()
    return InstallStart(now, unfinished_since or now, listed)


def after_install(package: WorkspacePackage) -> None:
    with contextlib.suppress(OSError):
        os.unlink(_mark(package))


def install_unfinished_since(package: WorkspacePackage) -> int | None:
    """When the first install began that was stopped or failed, if none has finished since."""
    try:
        return os.stat(_mark(package)).st_mtime_ns
    except OSError:
        return None


def _mark(package: WorkspacePackage) -> str:
    return os.path.join(package.build, "colcon_rosxml_installing")


def _backdate_outdated_copies(package: WorkspacePackage, listed: frozenset[str]) -> None:
    """setuptools does not install over a newer file, nor CMake over one of the same second.

    We do not copy the file ourselves. Only the install rule knows for sure where it comes from.
    """
    contents, folder = load_contents(package), SourceFolder(package)
    names = (*listed, *contents.leftovers, *contents.strays) if contents else (name for name, _ in walk(package.share))
    for name in filter(may_be_read, names):
        known = contents and contents.copies.get(name)
        source = os.path.join(package.source, known or name) if contents and name in listed else folder.path_for(name)
        copy = os.path.join(package.share, name)
        if not is_copy(source, copy) and os.path.isfile(source) and not os.path.islink(copy):
            with contextlib.suppress(OSError):
                os.utime(copy, (0, 0))
