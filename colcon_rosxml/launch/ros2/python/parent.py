"""Starts the child process that runs Python launch files, and answers all that it asks about the outside."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.core.pipe import Pipe
from colcon_rosxml.launch.ros2.python import child
from colcon_rosxml.launch.running.journal import Journal

_Result = TypeVar("_Result")

SECONDS = 60.0
MEMORY_BYTES = 2 * 2**30

_GRACE_SECONDS = 2
_MOST_PRINTED_BYTES = 64 * 1024
_LAST_LINES = 5
_START = f"import sys; sys.path[:] = sys.argv[3:]; from {child.__name__} import main; main()"


def run_in_child(job: Callable[[Journal], _Result], journal: Journal) -> tuple[_Result, str]:
    """Returns the job's result, and what the child printed."""
    with _scratch_folder(journal.path) as scratch:
        order = child.Order(
            job, journal.path, journal.options, journal.inputs.ros_distro, scratch, SECONDS, MEMORY_BYTES
        )
        try:
            with _child_process(order, journal) as pipe:
                result: _Result = _serve(pipe, journal.inputs)
        except RosxmlError as error:
            error.locate(Place(journal.path))
            error.notes += [f"printed: {line}" for line in _printed(order).splitlines()[-_LAST_LINES:]]
            raise
        return result, _printed(order)


def _serve(pipe: Pipe, inputs: Inputs) -> Any:
    """Answers questions until the result comes. The child keeps its own time limit, unless it is stuck in C code."""
    seconds_left = SECONDS + _GRACE_SECONDS
    while True:
        start = time.monotonic()
        if not pipe.has_message_within(seconds_left):
            raise child.out_of_time(SECONDS)
        seconds_left -= time.monotonic() - start
        try:
            kind, *details = pipe.receive()
            if kind in ("result", "error"):
                break
            pipe.send(_answer(inputs, kind, details))
        except (EOFError, BrokenPipeError):
            raise RosxmlError("the process that runs Python launch files ended without a result") from None
    if kind == "error":
        raise details[0]
    return details[0]


def _answer(inputs: Inputs, question: str, arguments: list[str]) -> object:
    """The question is the name of a method of ``Inputs``. An error is an answer too."""
    try:
        answer = getattr(inputs, question)(*arguments)
    except RosxmlError as error:
        return error
    return inputs.files[arguments[0]] if question == "read_optional" else answer


@contextmanager
def _child_process(order: child.Order, journal: Journal) -> Iterator[Pipe]:
    (parent_reads, child_writes), (child_reads, parent_writes) = os.pipe(), os.pipe()
    pipe, other_end = Pipe(parent_reads, parent_writes), Pipe(child_reads, child_writes)
    # Forking saves the start of Python. But a lock that another thread holds would stay locked in the child.
    threading = sys.modules.get("threading")
    process = None
    if threading and threading.active_count() > 1:
        import subprocess

        command = [sys.executable, "-c", _START, str(child_reads), str(child_writes), *sys.path]
        process = subprocess.Popen(command, pass_fds=(child_reads, child_writes))
        number = process.pid
    elif (number := os.fork()) == 0:
        pipe.close()
        child.work(order, other_end, journal.library)
    other_end.close()
    try:
        if process:
            pipe.send(order)
        yield pipe
    finally:
        pipe.close()
        os.kill(number, signal.SIGKILL)
        if process:
            process.wait()
        else:
            os.waitpid(number, 0)


@contextmanager
def _scratch_folder(path: str) -> Iterator[str]:
    """``tempfile`` would do this, but takes longer to import than a small launch file takes to run."""
    folder = os.path.join(child.temporary_folder(), f"rosxml-{os.urandom(8).hex()}")
    try:
        os.mkdir(folder, 0o700)
    except OSError as error:
        message = f"cannot make the scratch folder {folder}: {error.strerror}"
        raise RosxmlError(message, Place(path), hint="set TMPDIR to a folder that you can write to") from None
    try:
        yield folder
    finally:
        with suppress(OSError):
            for name in os.listdir(folder):
                os.remove(os.path.join(folder, name))
            os.rmdir(folder)


def _printed(order: child.Order) -> str:
    """Returns the end of what the child has printed."""
    try:
        with open(order.printed_file, "rb") as file:
            file.seek(max(os.fstat(file.fileno()).st_size - _MOST_PRINTED_BYTES, 0))
            return file.read().decode(errors="replace")
    except OSError:
        return ""
