"""``launch.LaunchContext``: the user's view of the state that XML, YAML and Python files share."""

import os
from collections.abc import Iterable, Iterator, Mapping, MutableMapping, MutableSequence
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, ClassVar

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.errors import CannotFollowError, FollowOnError
from colcon_rosxml.launch.plan import Environment, Parameter, ParameterFile, Untyped
from colcon_rosxml.launch.ros2.actions.parameters import global_file
from colcon_rosxml.launch.ros2.configuration import Configuration
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.python import blame
from colcon_rosxml.launch.ros2.python.api.text import Substitution, for_users_code
from colcon_rosxml.launch.ros2.syntax import values

if TYPE_CHECKING:
    from colcon_rosxml.launch.ros2.python.session import Session

_PARAMETERS, _REMAPS = "global_params", "ros_remaps"


class LaunchContext:
    """One that the user's code makes has no variables, and is in no file."""

    session: ClassVar["Session"]

    def __init__(self, *, argv: Iterable[str] | None = None, noninteractive: bool = False) -> None:
        self.argv, self.noninteractive, self.is_shutdown = list(argv or ()), noninteractive, False
        self.engine = self.session.engine.without_variables()
        self._locals: dict[str, Any] = {}
        self._pushed_locals: list[dict[str, Any]] = []
        self._pushed_variables: list[Configuration] = []
        self._pushed_environments: list[Environment] = []

    @property
    def launch_configurations(self) -> "_Variables":
        return _Variables(self.engine)

    @property
    def environment(self) -> MutableMapping[str, str]:
        return os.environ

    @property
    def locals(self) -> SimpleNamespace:
        return SimpleNamespace(**self.get_locals_as_dict())

    @property
    def asyncio_loop(self) -> Any:
        blame.stop(CannotFollowError("the code uses the event loop of launch"))

    def get_locals_as_dict(self) -> dict[str, Any]:
        if self is not self.session.context:
            return self._locals
        file = self.engine.file
        return {
            "current_launch_file_path": file,
            "current_launch_file_directory": os.path.dirname(file),
            **self._locals,
        }

    def extend_locals(self, extensions: Mapping[str, Any]) -> None:
        self._locals.update(extensions)

    def extend_globals(self, extensions: Mapping[str, Any]) -> None:
        for level in (self._locals, *self._pushed_locals):
            level.update(extensions)

    def perform_substitution(self, substitution: Substitution) -> Any:
        return substitution.perform(self)

    def register_event_handler(self, event_handler: Any, append: bool = False) -> None:
        self.session.events.register(event_handler)

    def unregister_event_handler(self, event_handler: Any) -> None:
        self.session.events.unregister(event_handler)

    def emit_event_sync(self, event: Any) -> None:
        if description := getattr(event, "launch_description", None):
            self.session.run([description])
        else:
            self.session.note_obstacle("an event")

    def _push_locals(self) -> None:
        self._pushed_locals.append(dict(self._locals))

    def _pop_locals(self) -> None:
        self._locals = _pop(self._pushed_locals)

    def _push_launch_configurations(self) -> None:
        self._pushed_variables.append(self.engine.configuration.for_group())

    def _pop_launch_configurations(self) -> None:
        environment = self.engine.configuration.environment
        self.engine.configuration = _pop(self._pushed_variables)
        self.engine.configuration.environment = environment

    def _push_environment(self) -> None:
        self._pushed_environments.append(self.engine.configuration.environment)

    def _pop_environment(self) -> None:
        self.engine.configuration.environment = _pop(self._pushed_environments)


def _pop(stack: list[Any]) -> Any:
    if not stack:
        raise RosxmlError("there is nothing to pop, because nothing was pushed")
    return stack.pop()


class _UnsetVariable(KeyError, blame.StandsForError):
    pass


class _Variables(MutableMapping[str, Any]):
    """launch_ros keeps the global parameters and remaps among the variables too."""

    def __init__(self, engine: Context) -> None:
        self._engine = engine

    def __getitem__(self, name: str) -> Any:
        engine = self._engine
        if name == _PARAMETERS and engine.configuration.parameters:
            return _GlobalParameters(engine)
        if name == _REMAPS and engine.configuration.remaps:
            return engine.configuration.remaps
        try:
            return for_users_code(engine, engine.variable(name) if name in self else engine.call("var", name))
        except RosxmlError as error:
            if name in engine.configuration.unknown:
                blame.stop(FollowOnError())
            if name in self:
                raise
            raise _UnsetVariable(name) from error

    def __contains__(self, name: object) -> bool:
        return name in self._engine.configuration.variables or name in self._lists()

    def __setitem__(self, name: str, value: Any) -> None:
        if name == _PARAMETERS:
            self._engine.configuration.parameters = [_as_entry(self._engine, item) for item in value]
        elif name == _REMAPS:
            self._engine.configuration.remaps = [(str(old), str(new)) for old, new in value]
        else:
            self._engine.set_variable(name, value, blame.caller())

    def __delitem__(self, name: str) -> None:
        if name in self._lists():
            self[name] = []
        else:
            del self._engine.configuration.variables[name]

    def __iter__(self) -> Iterator[str]:
        return iter([*self._engine.configuration.variables, *self._lists()])

    def __len__(self) -> int:
        return len(self._engine.configuration.variables) + len(self._lists())

    def __repr__(self) -> str:
        return repr(self.copy())

    def copy(self) -> dict[str, Any]:
        return {name: list(value) if name in self._lists() else value for name, value in self.items()}

    def _lists(self) -> list[str]:
        now = self._engine.configuration
        return [name for name, items in ((_PARAMETERS, now.parameters), (_REMAPS, now.remaps)) if items]


class _GlobalParameters(MutableSequence[Any]):
    """The global parameters as launch_ros keeps them: a pair for a value, and a path for a file."""

    def __init__(self, engine: Context) -> None:
        self._engine, self._entries = engine, engine.configuration.parameters

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(self)[index]
        entry = self._entries[index]
        if isinstance(entry, ParameterFile):
            return entry.path
        if isinstance(entry.value, Untyped):
            return entry.name, values.typed(for_users_code(self._engine, entry.value.text), entry.value.type)
        return entry.name, tuple(entry.value) if isinstance(entry.value, list) else entry.value

    def __setitem__(self, index: Any, item: Any) -> None:
        self._entries[index] = _as_entry(self._engine, item)

    def __delitem__(self, index: Any) -> None:
        del self._entries[index]

    def __len__(self) -> int:
        return len(self._entries)

    def __add__(self, other: list[Any]) -> list[Any]:
        return [*self, *other]

    def insert(self, index: int, item: Any) -> None:
        self._entries.insert(index, _as_entry(self._engine, item))


def _as_entry(engine: Context, item: Any) -> Parameter | ParameterFile:
    if not isinstance(item, tuple):
        return global_file(engine, os.fspath(item))
    name, value = item
    return Parameter(str(name), values.checked(list(value) if isinstance(value, tuple) else value, None))
