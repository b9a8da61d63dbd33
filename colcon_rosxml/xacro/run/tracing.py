"""The observers behind ``-vv`` and ``--check-order``."""

from collections.abc import Callable
from typing import Any

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.xacro.run.observer import Observer


class PropertyTrace(Observer):
    """Writes a line for each property that is set or used, at the top level or at all levels."""

    def __init__(self, write: Callable[[str], None], all_levels: bool) -> None:
        self._write = write
        self.sees_local_reads = all_levels

    def property_set(self, level: int, name: str, value: Any) -> None:
        self._trace("set", level, name, value)

    def property_read(self, level: int, name: str, value: Any) -> None:
        self._trace("use", level, name, value)

    def _trace(self, verb: str, level: int, name: str, value: Any) -> None:
        if self.sees_local_reads or level == 0:
            self._write(f"{' ' * level}{verb} {name}: {value} ({self.position.at.place()})")


class OrderCheck(Observer):
    """Finds the properties that get a new value after they were used. Only there do the two orders differ."""

    def __init__(self) -> None:
        self._used: set[str] = set()
        self.redefined: dict[str, Place] = {}

    def property_read(self, level: int, name: str, value: Any) -> None:
        self._used.add(name)

    def property_set(self, level: int, name: str, value: Any) -> None:
        if level == 0 and name in self._used:
            self.redefined.setdefault(name, self.position.at.place())
