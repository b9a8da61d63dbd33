"""The observers behind ``-vv`` and ``--check-order``."""

from collections.abc import Callable
from typing import Any

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.xacro.observer import Observer
from colcon_rosxml.xacro.scope import Lazy, Scope


class PropertyTrace(Observer):
    """A line for each property that is set or used, at the top level or at all levels."""

    def __init__(self, write: Callable[[str], None], all_levels: bool) -> None:
        self._write = write
        self._all_levels = all_levels

    def property_set(self, scope: Scope, name: str, value: Any) -> None:
        self._trace("set", scope, name, value.source if isinstance(value, Lazy) else value)

    def property_read(self, owner: Scope, name: str, value: Any) -> None:
        self._trace("use", owner, name, value)

    def _trace(self, verb: str, scope: Scope, name: str, value: Any) -> None:
        expansion = scope.expansion
        if self._all_levels or scope is expansion.top:
            self._write(f"{' ' * (scope.depth - 1)}{verb} {name}: {value} ({expansion.at.place()})")


class OrderCheck(Observer):
    """Finds the properties that get a new value after they were used. Only there do the two orders differ."""

    def __init__(self) -> None:
        self._used: set[str] = set()
        self.redefined: dict[str, Place] = {}

    def property_read(self, owner: Scope, name: str, value: Any) -> None:
        if owner is owner.expansion.top:
            self._used.add(name)

    def property_set(self, scope: Scope, name: str, value: Any) -> None:
        if scope is scope.expansion.top and name in self._used:
            self.redefined.setdefault(name, scope.expansion.at.place())
