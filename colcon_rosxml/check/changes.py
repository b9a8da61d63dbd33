"""Which files a commit affects, for the pre-commit hook."""

import os
import subprocess
from collections.abc import Iterable

from colcon_rosxml.check.sources import FileReport
from colcon_rosxml.core.folders import upwards

_OF_THE_PACKAGE = ("package.xml", "manifest.xml", "rosxml.yaml", "CMakeLists.txt", "setup.py", "setup.cfg")


class Changes:
    """The named files, and those that git knows to be deleted: pre-commit does not name those."""

    def __init__(self, paths: Iterable[str]) -> None:
        files = {os.path.abspath(path) for path in (*paths, *_deleted_files())}
        self._paths = files | {it for file in files for it in upwards(file) if not os.path.exists(it)}
        self._folders = {folder for file in files for folder in upwards(file)}
        self._packages = {os.path.dirname(file) for file in files if os.path.basename(file) in _OF_THE_PACKAGE}

    def affect(self, report: FileReport) -> bool:
        """Whether a file is changed, asks about one that is, or lies in a package whose settings are."""
        if not self._paths.isdisjoint(map(os.path.normpath, (report.path, *report.asked))):
            return True
        return not (self._packages.isdisjoint(upwards(report.path)) and self._folders.isdisjoint(report.consulted))


def _deleted_files() -> list[str]:
    first, last = os.environ.get("PRE_COMMIT_FROM_REF"), os.environ.get("PRE_COMMIT_TO_REF")
    command = ["git", "diff", "--name-only", "-z", "--relative", "--no-renames", "--diff-filter=D"]
    try:
        listing = subprocess.run(
            [*command, f"{first}...{last}" if first and last else "HEAD", "--"], capture_output=True
        )
    except OSError:
        return []
    return [os.fsdecode(name) for name in listing.stdout.split(b"\0") if name]
