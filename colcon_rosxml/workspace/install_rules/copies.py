"""The install rules of a package, whichever build system they are written for."""

import glob
import os
from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import NamedTuple

UNKNOWN = "\0"
"""Stands in a text for a part that only running the script would give."""
BUILT = "\1"
"""Stands for the build folder, which may hold any file."""


class Copy(NamedTuple):
    """A rule that puts the files that match ``source`` into ``destination``, a folder under the prefix."""

    source: str
    destination: str
    is_folder: bool = False
    """Whether it is all that lies below ``source`` that is copied."""
    is_program: bool = False
    new_name: str = ""
    only: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    """These two hold patterns for the names within a folder."""
    is_sure: bool = True
    """False for a rule under a condition, or with a filter that we do not follow."""

    def takes(self, source: str) -> bool:
        if not self.is_folder:
            return _matches(source, self.source)
        within = source if self.source in (os.curdir, UNKNOWN) else _below(source, self.source)
        return within is not None and self._admits(within)

    def may_lead_into(self, folder: str) -> bool:
        known, unknown, _ = self.destination.partition(UNKNOWN)
        is_above = (unknown or self.is_folder) and (folder.startswith(known) or known == os.curdir)
        return bool(is_above) or f"{known}/".startswith(f"{folder}/")

    def source_for(self, installed: str) -> str | None:
        """The pattern of the files that this rule would install under a name."""
        if self.is_folder:
            within = _below(installed, self.destination)
            if within is None or not self._admits(within):
                return None
            return UNKNOWN if UNKNOWN in self.destination else os.path.join(self.source, glob.escape(within))
        folder, name = os.path.split(installed)
        source_folder, pattern = os.path.split(self.source)
        if not (_matches(folder, self.destination) and _matches(name, self.new_name or pattern)):
            return None
        return self.source if self.new_name or UNKNOWN in pattern else os.path.join(source_folder, glob.escape(name))

    def _admits(self, within: str) -> bool:
        parts = within.split("/")
        if any(_matches(part, pattern) for pattern in self.without for part in parts):
            return False
        return not self.only or any(_matches(parts[-1], pattern) for pattern in self.only)


ANYTHING = Copy(UNKNOWN, UNKNOWN, is_folder=True, is_program=True)
"""The rule that stands for a script which we cannot follow."""
ANY_DATA = ANYTHING._replace(destination="share")
"""The same for a script that at least installs no program."""


class NeededFile(NamedTuple):
    """A file or folder of the sources, without which the build fails."""

    name: str
    line: int


class InstallRules(NamedTuple):
    """What the build script of a package says."""

    script: str
    """The name of the file that holds the rules."""
    copies: tuple[Copy, ...]
    programs: tuple[str, ...] = ()
    """The patterns of the names of the programs that it builds, whether it installs them or not."""
    other_names: frozenset[str] = frozenset()
    """The file names that it gives to commands which we do not know. Those may make or install the files."""
    needed_files: tuple[NeededFile, ...] = ()
    plugin_files: tuple[str, ...] = ()
    """Those that it tells pluginlib of, as ROS 2 packages must."""
    framework: str = ""
    """``ament`` or ``catkin``, if the script shows it."""
    uses_catkin: bool = False
    """Whether any branch does. A script for both ROS versions may have ``ament`` as its framework."""
    is_always_ament: bool = False
    """Whether every way through the script leads to ``ament_package()``."""
    subdirectories: tuple[str, ...] = ()
    """The folders whose own scripts it runs."""
    components: tuple[str, ...] = ()
    """The classes that it registers with rclcpp_components."""
    parameter_files: tuple[str, ...] = ()
    """Those that it gives to generate_parameter_library."""

    def may_install(self, source: str, within: str = "") -> bool:
        """Whether a source file may be installed under any name, or under any name ``within`` a folder."""
        copies = (it for it in self.copies if not within or it.may_lead_into(within))
        return self.may_handle(source) or any(copy.takes(source) for copy in copies)

    def may_handle(self, name: str) -> bool:
        """Whether a command that we do not know is given the file, its folder, or what it may be made from."""
        *folders, own_name = name.split("/")
        stems = (f"{own_name}.", f"{os.path.splitext(own_name)[0]}.")
        return any(it in (*folders, own_name) or it.startswith(stems) for it in self.other_names)

    def may_build(self, program: str) -> bool:
        return any(_matches(program, pattern) for pattern in self.programs)

    def sources_for(self, installed: str) -> Iterator[tuple[Copy, str]]:
        """The rules that may give a file under the prefix, each with the pattern of the source that it needs."""
        for copy in self.copies:
            if (source := copy.source_for(installed)) is not None:
                yield copy, source


def is_pattern(text: str) -> bool:
    return "*" in text or "?" in text or "[" in text


def is_hidden(source: str) -> bool:
    """Return whether we cannot see if a source exists."""
    return UNKNOWN in source or BUILT in source


def tidy(path: str) -> str:
    """Return a path in the form that the rules are compared in. What lies outside the package is not known."""
    path = os.path.normpath(path)
    return f"{UNKNOWN}/{os.path.basename(path)}" if path.startswith(("/", "..")) else path


def _matches(name: str, pattern: str) -> bool:
    """Return whether a path fits a pattern, in which only an unknown part may span folders."""
    if UNKNOWN in pattern:
        return fnmatchcase(name, pattern.replace(f"{UNKNOWN}/", "*").replace(UNKNOWN, "*"))
    return name == pattern or (
        is_pattern(pattern) and name.count("/") == pattern.count("/") and fnmatchcase(name, pattern)
    )


def _below(name: str, folder: str) -> str | None:
    """Return the rest of a path after the longest start that fits the pattern of a folder."""
    start = name
    while start := start.rpartition("/")[0]:
        if _matches(start, folder):
            return name[len(start) + 1 :]
    return None
