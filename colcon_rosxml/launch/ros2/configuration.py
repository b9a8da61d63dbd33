"""What ROS 2 actions set for the actions after them, and what a group restores."""

import copy
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.core.sizes import check_size
from colcon_rosxml.launch.errors import FollowOnError
from colcon_rosxml.launch.plan import CLEARING, EnvChange, Environment, Include, Origin, Parameter, ParameterFile

NAMESPACE = "ros_namespace"
"""The variable that holds the pushed namespace."""


class Variable(NamedTuple):
    value: str
    place: Place
    includes: tuple[Include, ...]
    """Those in which it was set. An include's arguments count as set inside it."""
    outer: "Variable | None"
    """The setting that it replaced in an including file."""

    def seen_from(self, includes: tuple[Include, ...]) -> "Variable | None":
        """The setting that would hold at a place if includes did open a scope."""
        variable: Variable | None = self
        while variable and variable.includes != includes[: len(variable.includes)]:
            variable = variable.outer
        return variable


class LaunchSettings:
    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self.variables: dict[str, Variable] = {}
        self.parameters: list[Parameter | ParameterFile] = []
        self.remaps: list[tuple[str, str]] = []
        self.environment = Environment()
        self.unknown: frozenset[str] = frozenset()
        """The variables whose value an error has kept us from working out."""
        self.is_complete = True
        """False once an action was skipped that may have set any variable."""

    def for_group(self) -> "LaunchSettings":
        inner = copy.copy(self)
        inner.variables = dict(self.variables)
        # launch_ros's quirk: a group shares a list that exists, so what it adds to it outlives the group.
        inner.parameters, inner.remaps = self.parameters or [], self.remaps or []
        return inner

    def clear(self) -> None:
        self.variables, self.parameters, self.remaps = {}, [], []
        self.unknown, self.is_complete = frozenset(), True

    def forget(self, name: str) -> None:
        """Notes that an error has left a variable unknown."""
        self.variables.pop(name, None)
        self.unknown |= {name}

    def expect_complete(self) -> None:
        """Call this before reporting that something is not set: a skipped action may have been meant to set it."""
        if not self.is_complete:
            raise FollowOnError

    def set(self, name: str, value: str, origin: Origin) -> None:
        replaced = self.variables.get(name)
        outer = replaced.seen_from(origin.includes[:-1]) if replaced and origin.includes else None
        self.variables[name] = Variable(value, origin.place, origin.includes, outer)
        if name in self.unknown:
            self.unknown -= {name}

    def getenv(self, name: str) -> str | None:
        differences = dict(self.environment.differences)
        return differences[name] if name in differences else self._inputs.getenv(name)

    def clear_environment(self) -> None:
        self.environment = Environment((CLEARING,), tuple((name, None) for name in self._inputs.variable_names()))

    def change_environment(self, change: EnvChange) -> None:
        name, value, changes = change.name, change.value, self.environment.changes
        if change.separator is None:
            changes = tuple(earlier for earlier in changes if earlier.name != name)
        elif value is not None and (old := self.getenv(name)) is not None:
            value = check_size(change.separator.join([value, old] if change.prepend else [old, value]))
        differences = dict(self.environment.differences) | {name: value}
        if value == self._inputs.getenv(name):
            del differences[name]
        self.environment = Environment((*changes, change), tuple(differences.items()))
