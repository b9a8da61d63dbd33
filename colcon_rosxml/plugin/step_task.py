"""The task that builds a package by its own type, and then runs our step."""

import argparse
import asyncio
import atexit
import contextlib
import signal
import sys
import threading
from functools import partial
from typing import Any, NamedTuple

from colcon_core.event.output import StderrLine, StdoutLine
from colcon_core.plugin_system import satisfies_version
from colcon_core.task import TaskExtensionPoint, get_task_extensions

from colcon_rosxml.core.diagnostics import RosxmlError, wants_colour
from colcon_rosxml.plugin import BUILD_ATTRIBUTE
from colcon_rosxml.plugin.data_files import overhear_data_files
from colcon_rosxml.plugin.workspace import describe_workspace
from colcon_rosxml.step.ledger import Ledger
from colcon_rosxml.step.preparation import after_install, before_install
from colcon_rosxml.step.run import Build, Step, StepOptions
from colcon_rosxml.step.terminal import Console
from colcon_rosxml.step.workers import Workers
from colcon_rosxml.workspace.installed.evidence import Install
from colcon_rosxml.workspace.package import WorkspacePackage

_TYPE = "rosxml.step"
_METADATA_KEY = "rosxml_wrapped"
_SECONDS_PER_LOOK = 0.1
_HEEDED_INTERRUPTS = signal.getsignal(signal.SIGINT) != signal.SIG_IGN


class _Wrapped(NamedTuple):
    type: str
    task: Any
    build: Build

    def __deepcopy__(self, memo: object) -> "_Wrapped":
        return self  # colcon copies metadata freely, and this holds the whole workspace


def wrap_packages(args: argparse.Namespace, decorators: list[Any]) -> None:
    """Put our task around that of every selected package: only its install tells whether it has templates."""
    tasks = get_task_extensions("colcon_core.task.build", unique_instance=True)
    if _TYPE not in tasks:
        return  # colcon would skip packages of a type that it has no task for, and report success
    workspace = describe_workspace(args, decorators).with_earlier_packages()
    with contextlib.suppress(RosxmlError):  # only status and watch need it
        workspace.save()
    build = Build(workspace, Ledger(workspace), workers := Workers(workspace))
    setattr(args, BUILD_ATTRIBUTE, build)
    atexit.register(build.ledger.save)  # also after Ctrl-C, and with our event handler turned off
    atexit.register(workers.close)
    for decorator in decorators:
        descriptor = decorator.descriptor
        if decorator.selected and descriptor.type in tasks and descriptor.type != _TYPE:
            descriptor.metadata[_METADATA_KEY] = _Wrapped(descriptor.type, tasks[descriptor.type], build)
            descriptor.type = _TYPE


def console_of(task: TaskExtensionPoint) -> Console:
    """The console of a task. Lines go as bytes, so that no name or locale can make them fail to encode."""

    def put(event: Any, text: str) -> None:
        for line in text.encode("utf-8", "backslashreplace").split(b"\n"):
            task.context.put_event_into_queue(event(line + b"\n"))

    colour = wants_colour(sys.stderr)
    log = partial(put, StdoutLine)
    return Console(log, log, lambda diagnostic: put(StderrLine, diagnostic.render(colour)))


def _is_interrupted() -> bool:
    """Whether the user has pressed Ctrl-C. colcon then waits for its tasks, and only ignores further ones."""
    return _HEEDED_INTERRUPTS and signal.getsignal(signal.SIGINT) == signal.SIG_IGN


class StepTask(TaskExtensionPoint):  # type: ignore[misc]
    """Expand a package's templates once it is installed."""

    def __init__(self) -> None:
        super().__init__()
        satisfies_version(TaskExtensionPoint.EXTENSION_POINT_VERSION, "^1.0")
        self._task: Any = None
        self._side_jobs: list[Any] = []

    def add_arguments(self, *, parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("--rosxml-strict", action="store_true", help="Fail a package on any warning of colcon-rosxml")
        add("--rosxml-force", action="store_true", help="Expand all templates again, even if nothing has changed")
        add("--rosxml-skip", action="store_true", help="Expand no templates, and leave generated files as they are")
        add("--rosxml-python", action="store_true", help="Run Python launch files, to check or flatten them")

    def create_contexts(self, *, pkg: Any, args: Any, dependencies: Any) -> Any:
        """The contexts of the package's own task. Only newer versions of colcon-core call this."""
        self._unwrap(pkg)
        contexts = self._task.create_contexts(pkg=pkg, args=args, dependencies=dependencies)
        # A task may have several jobs. Dependents wait for the one that has the package's name.
        self._side_jobs = [context for identifier, context in contexts.items() if identifier != pkg.name]
        return contexts

    async def build(self) -> Any:
        context = self.context
        if self._task is None:
            self._unwrap(context.pkg)
        self._task.set_context(context=context)
        if context in self._side_jobs:
            return await self._task()
        package = self._build.workspace.packages[context.pkg.name]
        overhear_data_files(context.pkg, package, install := before_install(package))
        code: Any = "stopped"
        try:
            code = await self._task()
        finally:
            if code:
                after_install(package, install, has_passed=False)
        return code or await self._run_step(package, install)

    async def _run_step(self, package: WorkspacePackage, install: Install) -> int:
        context = self.context
        flags = StepOptions(*(getattr(context.args, f"rosxml_{name}") for name in StepOptions._fields))
        step = Step(self._build, package, console_of(self), flags, install)
        if (is_built := step.try_at_once()) is None:
            running = asyncio.ensure_future(asyncio.to_thread(step.run, cancelled := threading.Event()))
            try:
                while not (running.done() or _is_interrupted()):
                    await asyncio.wait([running], timeout=_SECONDS_PER_LOOK)
            finally:
                cancelled.set()
            is_built = await running
        return 0 if is_built else 1

    def _unwrap(self, descriptor: Any) -> None:
        descriptor.type, model, self._build = descriptor.metadata.pop(_METADATA_KEY)
        # Each job needs a task of its own. Asking colcon for one would load every task's entry point again.
        self._task = type(model)()
        self._task.TASK_NAME, self._task.PACKAGE_TYPE = model.TASK_NAME, model.PACKAGE_TYPE
