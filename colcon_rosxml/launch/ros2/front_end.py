"""What the ROS 2 actions ask of the Python front end. The folder ``python`` has the answers."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.launch.plan import Argument
from colcon_rosxml.launch.reading.tags import LaunchTag


class FoundArgument(NamedTuple):
    """An argument that launch finds when it looks ahead through a file."""

    name: str
    place: Place
    is_required: bool
    """It has no default, and no condition around it."""
    passed: set[str]
    """The names on the nested includes that lead to it, and on those beside them."""
    argument: Argument | None = None
    """The whole declaration, if it is written in Python."""


class PythonFile(Protocol):
    """The launch description that a Python launch file has returned."""

    def declarations(self) -> Iterable[FoundArgument]: ...

    def run(self) -> None: ...


class PythonFrontEnd(Protocol):
    def load(self, path: str) -> PythonFile:
        """Runs a file's code."""

    def look_ahead(self, path: str, visited: set[str], passed: set[str]) -> Iterable[FoundArgument]:
        """Returns the declarations of a file that may be included later, or none if it cannot be loaded."""

    def run_extension(self, tag: LaunchTag, module: str) -> bool:
        """Runs a tag that a module of another package adds. Returns false if that module is not there."""

    def generated_text(self, path: str) -> str | None:
        """Returns the text of a file that the code has written, and ``None`` for any other."""

    def finish(self) -> None:
        """Runs the timers that are left, and then the event handlers."""
