"""The program of a worker process: it does one job after another, within its limits, until the build ends."""

import contextlib
import os
import resource
import signal
import sys
from collections.abc import Iterator

from colcon_rosxml.core.diagnostics import RosxmlError, reason_of
from colcon_rosxml.core.pipe import Pipe
from colcon_rosxml.step.workers import Order
from colcon_rosxml.workspace.installed.built import BuiltWorkspace
from colcon_rosxml.workspace.installed.supervision import Supervisor


def main() -> None:
    descriptors = int(sys.argv[1]), int(sys.argv[2])
    for descriptor in descriptors:
        os.set_inheritable(descriptor, False)
    pipe = Pipe(*descriptors)
    description, order = pipe.receive()
    workspace = BuiltWorkspace(*description)
    for kind, most in (resource.RLIMIT_DATA, order.limits.memory_bytes), (resource.RLIMIT_CORE, 0):
        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force
            resource.setrlimit(kind, (most, resource.getrlimit(kind)[1]))
    with contextlib.suppress(EOFError):
        while True:
            pipe.send(("result", _result_of(order, workspace, pipe)))
            _, order = pipe.receive()


def _result_of(order: Order, workspace: BuiltWorkspace, pipe: Pipe) -> object:
    workspace.supervisor = _Reporting(order, pipe)
    try:
        with workspace.supervisor.reading(""):
            return order.job(workspace, lambda event: _send(pipe, "event", event))
    except Exception as error:
        return error if isinstance(error, RosxmlError) else RosxmlError(reason_of(error))


class _Reporting(Supervisor):
    """A supervisor that tells the build which file is being read, and has the kernel end us if it takes too long."""

    def __init__(self, order: Order, pipe: Pipe) -> None:
        super().__init__(order.deaths)
        self._cpu_seconds, self._pipe, self._path = order.limits.cpu_seconds, pipe, ""

    @contextlib.contextmanager
    def reading(self, path: str) -> Iterator[None]:
        outer = self._path
        self._turn_to(path)
        try:
            yield
        finally:
            self._turn_to(outer)

    def _turn_to(self, path: str) -> None:
        self._path = path
        signal.setitimer(signal.ITIMER_PROF, self._cpu_seconds)
        _send(self._pipe, "reading", path)


def _send(pipe: Pipe, kind: str, content: object) -> None:
    try:
        pipe.send((kind, content))
    except BrokenPipeError:
        raise SystemExit from None  # the build was killed, so we must write no more
