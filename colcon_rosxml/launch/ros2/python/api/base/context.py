"""``launch.LaunchContext``: the user's view of the state that XML, YAML and Python files share."""

import os
from collections.abc import Callable, Iterable, Mapping, MutableMapping
from contextlib import AbstractContextManager
from types import ModuleType, SimpleNamespace
from typing import Any, ClassVar, Protocol

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.errors import CannotFollowError
from colcon_rosxml.launch.plan import Environment
from colcon_rosxml.launch.ros2.configuration import LaunchSettings
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.front_end import PythonFile
from colcon_rosxml.launch.ros2.python import blame
from colcon_rosxml.launch.ros2.python.api.base.state import Variables
from colcon_rosxml.launch.running.journal import Journal


class Happenings(Protocol):
    """What has run so far, and the handlers that wait for it."""

    started: list[Any]
    executed: list[Any]

    def register(self, handler: Any) -> None: ...

    def unregister(self, handler: Any) -> None: ...


class Runner(Protocol):
    """What the stand-ins ask of the session, which documents each member."""

    engine: Context
    journal: Journal
    context: "LaunchContext"
    looked_into: list[str]
    is_trying: bool

    @property
    def events(self) -> Happenings: ...

    def run(self, entities: Iterable[Any]) -> None: ...

    def run_module(self, path: str) -> ModuleType: ...

    def description_in(self, path: str) -> Any: ...

    def load_with(self, get_description: Callable[[], Any]) -> PythonFile: ...

    def note_obstacle(self, what: str) -> None: ...

    def trying(self) -> AbstractContextManager[None]: ...


class LaunchContext:
    """One that the user's code makes has no variables, and is in no file."""

    session: ClassVar[Runner]

    def __init__(self, *, argv: Iterable[str] | None = None, noninteractive: bool = False) -> None:
        self.argv, self.noninteractive, self.is_shutdown = list(argv or ()), noninteractive, False
        self.engine = self.session.engine.without_variables()
        self._locals: dict[str, Any] = {}
        self._pushed_locals: list[dict[str, Any]] = []
        self._pushed_variables: list[LaunchSettings] = []
        self._pushed_environments: list[Environment] = []

    @property
    def launch_configurations(self) -> Variables:
        return Variables(self.engine)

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

    def perform_substitution(self, substitution: Any) -> Any:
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
