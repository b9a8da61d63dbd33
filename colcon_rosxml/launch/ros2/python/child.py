"""The child process: it sets its limits, runs one job, sends the result and ends."""

import os
import resource
import signal
import sys
from _thread import allocate_lock
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from io import FileIO, TextIOWrapper
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from colcon_rosxml.core.diagnostics import LimitError, RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.core.pipe import Pipe
from colcon_rosxml.launch.ros2.python import blame
from colcon_rosxml.launch.ros2.python.guards.overlay import Overlay
from colcon_rosxml.launch.ros2.python.session import Session
from colcon_rosxml.launch.running.journal import Journal, ResolveOptions

if TYPE_CHECKING:
    from colcon_rosxml.xacro.library import Library

_LARGEST_FILE_BYTES = 256 * 2**20
_RECURSION_LIMIT = 5_000


class Order(NamedTuple):
    """What the child is to do, and within which limits."""

    job: Callable[[Journal], object]
    path: str
    options: ResolveOptions
    ros_distro: str | None
    scratch: str
    seconds: float
    memory_bytes: int

    @property
    def printed_file(self) -> str:
        return os.path.join(self.scratch, "printed")


def temporary_folder() -> str:
    folder = os.environ.get("TMPDIR", "")
    return os.path.abspath(folder) if os.path.isdir(folder) else "/tmp"


def out_of_time(seconds: float) -> LimitError:
    return LimitError(f"the Python launch files have run for longer than the limit of {seconds:g} seconds")


def main() -> NoReturn:
    """The start of a child that is a new interpreter and not a fork."""
    pipe = Pipe(int(sys.argv[1]), int(sys.argv[2]))
    work(pipe.receive(), pipe, None)


def work(order: Order, pipe: Pipe, library: "Library | None") -> NoReturn:
    """Never returns, because a fork must not go on with its parent's work."""
    try:
        _redirect_streams(order.printed_file)
        try:
            message = "result", _run(order, pipe, library)
        except RosxmlError as error:
            message = "error", error
        signal.setitimer(signal.ITIMER_REAL, 0)
        pipe.send(message)
    except BaseException:
        import traceback

        traceback.print_exc()
    finally:
        os._exit(0)


def _run(order: Order, pipe: Pipe, library: "Library | None") -> object:
    one_at_a_time = allocate_lock()  # the code may start threads

    def ask(*question: str) -> Any:
        with one_at_a_time:
            pipe.send(question)
            answer = pipe.receive()
        if isinstance(answer, RosxmlError):
            raise answer
        return answer

    _set_limits(order.memory_bytes)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGALRM, lambda *_: blame.stop(out_of_time(order.seconds)))
    signal.setitimer(signal.ITIMER_REAL, order.seconds)
    overlay = Overlay(ask, order.scratch, temporary_folder())
    inputs = Inputs(_ParentPackages(ask), _ParentVariables(ask), overlay, order.ros_distro)
    journal = Journal(order.path, inputs, order.options, library)
    journal.start_python = partial(Session, overlay=overlay)
    with blame.blaming():
        return order.job(journal)


def _redirect_streams(path: str) -> None:
    """Works on the descriptors, so that what C code prints cannot reach our output either."""
    printed = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)
    for source, target in (os.open(os.devnull, os.O_RDONLY), 0), (printed, 1), (printed, 2):
        os.dup2(source, target)
    sys.stdin = TextIOWrapper(FileIO(0, closefd=False), "utf-8")
    sys.stdout = sys.stderr = TextIOWrapper(FileIO(1, "w", closefd=False), "utf-8", "replace", write_through=True)


def _set_limits(memory_bytes: int) -> None:
    sys.setrecursionlimit(_RECURSION_LIMIT)
    for kind, most in (resource.RLIMIT_DATA, memory_bytes), (resource.RLIMIT_FSIZE, _LARGEST_FILE_BYTES):
        with suppress(ValueError, OSError):  # a lower limit is in force
            resource.setrlimit(kind, (most, most))


class _ParentPackages:
    def __init__(self, ask: Callable[..., Any]) -> None:
        self._ask = ask

    def locate(self, name: str) -> str | None:
        folder: str | None = self._ask("locate_package", name)
        return folder

    def names(self) -> list[str]:
        return []

    def hidden_hint(self, name: str) -> str | None:
        """The parent knows all packages, so it makes the hint."""
        try:
            self._ask("find_package", name)
        except RosxmlError as error:
            return error.hint
        return None


class _ParentVariables(Mapping[str, str]):
    def __init__(self, ask: Callable[..., Any]) -> None:
        self._ask = cache(ask)

    def __getitem__(self, name: str) -> str:
        value: str | None = self._ask("getenv", name)
        if value is None:
            raise KeyError(name)
        return value

    def __iter__(self) -> Iterator[str]:
        yield from self._ask("variable_names")

    def __len__(self) -> int:
        return len(self._ask("variable_names"))
