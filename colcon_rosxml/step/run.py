"""The build step of one package, as colcon's process sees it. Only what the user has asked for can fail it."""

import contextlib
import threading
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Diagnostic, RosxmlError, reason_of
from colcon_rosxml.step.ledger import Ledger
from colcon_rosxml.step.preparation import after_install
from colcon_rosxml.step.terminal import Console, Terminal
from colcon_rosxml.step.update import Update
from colcon_rosxml.step.workers import Job, Listener, Result, Workers
from colcon_rosxml.workspace.installed.built import BuiltWorkspace
from colcon_rosxml.workspace.installed.evidence import Install
from colcon_rosxml.workspace.installed.inventory import contents_now
from colcon_rosxml.workspace.package import WorkspacePackage

_SECONDS_FOR_PYTHON = 120
"""The time that a file gets in addition where Python launch files may run, since each has a limit of its own."""


class StepOptions(NamedTuple):
    strict: bool = False
    force: bool = False
    skip: bool = False
    python: bool = False


class Build(NamedTuple):
    """What the steps of all packages in one build share. Without ``workers``, all is done in this process."""

    workspace: BuiltWorkspace
    ledger: Ledger
    workers: Workers | None = None

    def run(
        self, job: Job[Result], listen: Listener, cancelled: threading.Event | None = None, more_seconds: float = 0
    ) -> Result:
        if self.workers is None:
            return job(self.workspace, listen)
        return self.workers.run(job, listen, cancelled or threading.Event(), more_seconds)


def run_step(
    build: Build,
    package: WorkspacePackage,
    console: Console,
    flags: StepOptions,
    install: Install | None,
    cancelled: threading.Event | None = None,
) -> bool:
    """Return whether the package may count as built. ``install`` is the one that has just passed, if any has."""
    terminal, has_targets, python = Terminal(console, package.name, build.ledger, flags.strict), False, flags.python
    try:
        with contextlib.suppress(RosxmlError):  # the update reports that
            configuration = build.workspace.configuration_of(package)
            has_targets, python = bool(configuration.targets), python or configuration.python
        with package.locked():
            contents = after_install(package, install) if install else contents_now(package)
            if flags.skip:
                return True
            job = Update(package.name, contents, install is None, flags.force, flags.python)
            report = build.run(job.run, terminal.tell, cancelled, _SECONDS_FOR_PYTHON if python else 0)
    except Exception as error:
        is_error = flags.strict or has_targets
        if not (cancelled and cancelled.is_set()):
            message = f"the templates of '{package.name}' are not expanded: {reason_of(error)}"
            console.show(Diagnostic("error" if is_error else "warning", message))
        return not is_error
    if isinstance(report, Diagnostic):
        console.show(report)
        return False
    return terminal.finish(report)
