"""Makes ``os.environ`` the environment of the launch: actions change it, and a group restores it."""

import os
import sys
from collections.abc import Iterator, Mapping, MutableMapping
from typing import Any

from colcon_rosxml.core.diagnostics import MissingVariableError, RosxmlError
from colcon_rosxml.launch.errors import FollowOnError
from colcon_rosxml.launch.ros2.actions.environment import change_variable
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.python import blame


class _NotInEnvironment(KeyError, blame.StandsForError):
    is_follow_on = False

    def error(self) -> RosxmlError:
        return FollowOnError() if self.is_follow_on else MissingVariableError(self.args[0], "set it, or give a default")


class LaunchEnvironment(MutableMapping[str, str]):
    def __init__(self, engine: Context) -> None:
        self._engine = engine

    def __getitem__(self, name: str) -> str:
        value = self._engine.configuration.getenv(_as_text(name))
        if value is None:
            unset = _NotInEnvironment(name)
            unset.is_follow_on = not self._engine.configuration.is_complete
            raise unset
        return value

    def get(self, name: str, default: Any = None) -> Any:
        value = super().get(name, default)
        asker = sys._getframe(2 if sys._getframe(1).f_code is os.getenv.__code__ else 1)
        if value is None and blame.maker(asker):  # libraries ask for variables of their own
            blame.unset_variables.append(name)
        return value

    def __setitem__(self, name: str, value: str) -> None:
        change_variable(self._engine, _as_text(name), _as_text(value))

    def __delitem__(self, name: str) -> None:
        self[name]
        change_variable(self._engine, _as_text(name), None)

    def __iter__(self) -> Iterator[str]:
        changed = dict(self._engine.configuration.environment.differences)
        return iter(self._engine.journal.inputs.with_variables(changed).variable_names())

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __or__(self, other: Mapping[str, str]) -> dict[str, str]:
        return {**self, **other}

    def copy(self) -> dict[str, str]:
        return dict(self)


def _as_text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"the environment holds only text, not {type(value).__name__}")
    return str.__str__(value)
