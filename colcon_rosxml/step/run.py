"""The build step of one package: bring each output up to date, check its files, and remove what nothing asks for.

It runs in colcon's own process. Starting one for each package would take longer than most packages' templates do.
"""

from __future__ import annotations

import contextlib
import os
import threading
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from colcon_rosxml.check.examine.install_space import OUTPUT_IN_THE_WAY, STAGED_INSTALL
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError
from colcon_rosxml.core.inputs import Disk
from colcon_rosxml.step.ledger import Ledger
from colcon_rosxml.step.preparation import after_install
from colcon_rosxml.step.record import Entry, Finding, save_record
from colcon_rosxml.step.share import ShareFolder
from colcon_rosxml.step.standing import standings
from colcon_rosxml.step.tasks import PackageTasks
from colcon_rosxml.step.terminal import Console, Terminal
from colcon_rosxml.workspace.installed.built import BuiltWorkspace
from colcon_rosxml.workspace.installed.contents import ShareContents, contents_after, contents_now, load_contents
from colcon_rosxml.workspace.installed.install_lists import InstallStart
from colcon_rosxml.workspace.installed.stamps import Fingerprint
from colcon_rosxml.workspace.installed.stored import digest_of
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.targets.configuration import FILE_NAME
from colcon_rosxml.workspace.targets.listing import Target, templates_among

if TYPE_CHECKING:
    from colcon_rosxml.step.generation import Generator


class StepOptions(NamedTuple):
    strict: bool = False
    force: bool = False
    skip: bool = False
    python: bool = False


class Build(NamedTuple):
    """What the steps of all packages in one build share."""

    workspace: BuiltWorkspace
    ledger: Ledger


def run_step(
    build: Build,
    package: WorkspacePackage,
    console: Console,
    flags: StepOptions,
    start: InstallStart | None,
    cancelled: threading.Event | None = None,
) -> bool:
    """Return whether the package may count as built. ``start`` is None if no install has just run.

    Only what the user has asked for can fail it: a configuration, a declared target, or strictness.
    """
    try:
        with package.locked():
            contents = _take_contents(package, start) if start else contents_now(package)
            if flags.skip:
                return True
            try:
                tasks = PackageTasks(build.workspace, package, contents, look_ahead=start is None)
                terminal = Terminal(console, tasks.view, build.ledger, flags.strict)
            except RosxmlError as error:
                console.show(error.diagnostic)
                return False
            return _Step(tasks, terminal, flags, cancelled or threading.Event()).run()
    except Exception as error:
        cause = error.message if isinstance(error, RosxmlError) else f"{type(error).__name__}: {error}"
        message = f"the templates of '{package.name}' are not expanded: {cause}"
        is_error = flags.strict or os.path.exists(os.path.join(package.source, FILE_NAME))
        console.show(Diagnostic("error" if is_error else "warning", message))
        return not is_error


def _take_contents(package: WorkspacePackage, start: InstallStart) -> ShareContents:
    contents = contents_after(package, start, load_contents(package))
    with contextlib.suppress(RosxmlError):  # on a full disk the outputs will have more to say
        contents.save(package)
        after_install(package)
    return contents


class _Step:
    def __init__(self, tasks: PackageTasks, terminal: Terminal, flags: StepOptions, cancelled: threading.Event) -> None:
        self._tasks, self._terminal, self._flags, self._cancelled = tasks, terminal, flags, cancelled
        self._share = ShareFolder(tasks.package)
        self._python = flags.python or tasks.configuration.python
        self._settled: dict[str, bool] = {}
        """False while an output is under way."""
        self._entries: list[Entry] = []

    def run(self) -> bool:
        tasks = self._tasks
        self._look_at_the_build()
        for name in tasks.contents.temporaries:
            self._share.remove(name)
        for output in tasks.orphans():
            self._remove(output, "its template or variant has gone")
        every = [*(targets[0] for targets in tasks.targets.values()), *tasks.checks]
        for is_later in (False, True):
            for target in (it for it in every if tasks.refers_to_robots(it) == is_later):
                if self._cancelled.is_set():
                    return False
                self._settle(target.output) if target.output else self._entry_of(target)
            if not is_later:
                tasks.learn_robots(list(self._entries))
        self._entries.sort(key=lambda entry: (entry.output, entry.template))
        self._save()
        return self._terminal.finish(standings(tasks, {(it.template, it.output): it for it in self._entries}))

    def _look_at_the_build(self) -> None:
        view = self._tasks.view
        for fault in view.workspace.metas.faults:
            self._terminal.add(Finding(fault.diagnostic._replace(name="broken-file")))
        if view.workspace.environ.get("DESTDIR") and templates_among(view.files_of(view.own).folder.files):
            hint = "use --install-base in its place, or xacro_add_files in CMakeLists.txt"
            message = "DESTDIR is set, but no file can be generated under it"
            self._terminal.add(Finding(STAGED_INSTALL.at(None, message, hint), is_once=True))

    def _settle(self, output: str) -> bool:
        """A target that reads another's output calls this too, so the order of targets does not matter."""
        if output not in self._settled:
            self._settled[output] = False
            targets = self._tasks.targets[output]
            if output in self._tasks.occupants:
                self._leave_alone(output, targets)
            else:
                self._produce(output, targets)
            self._settled[output] = True
        return self._settled[output]

    def _produce(self, output: str, targets: list[Target]) -> None:
        entry = self._first_robot(targets)
        if not (entry and entry.written) and self._tasks.output_list.is_ours(output):
            is_broken = entry is None or entry.verdict.kind == "broken"
            template = entry.template if entry else targets[0].template
            why = "is broken" if entry is None or is_broken else entry.verdict.reason
            self._remove(output, f"{template} {why}" if is_broken else f"{template}: {why}", is_explained=is_broken)

    def _leave_alone(self, output: str, targets: list[Target]) -> None:
        """The template is expanded all the same, since launch files may still load it."""
        entry, occupant = self._first_robot(targets), self._tasks.occupants[output]
        if occupant == "shipped" and targets[0].declared_at:
            hint = "give the output another name, or stop installing that file"
            error = RosxmlError(f"the package installs a file named {output}", hint=hint)
            self._terminal.add_failure(targets[0], Finding(error.diagnostic))
        elif occupant == "shipped":
            self._terminal.console.remark(f"{output}: left alone, the package installs a file of this name")
            self._give_way(output)
        elif entry and entry.verdict.kind == "whole":
            message = f"{output} is not generated: a file of this name is there, which we did not write"
            found = OUTPUT_IN_THE_WAY.at(Place(self._share.path(entry.template), 1), message)
            self._terminal.add_failure(targets[0], Finding(found._replace(hint=f"delete {self._share.path(output)}")))

    def _give_way(self, output: str) -> None:
        """setuptools does not install over a newer file, though it lists it: ours may still stand in its place."""
        if output in self._tasks.contents.installed and self._tasks.output_list.is_ours(output):
            source = Disk().content(self._tasks.view.files_of(self._tasks.package).folder.path_for(output))
            if source:
                self._share.write(output, source.data)

    def _first_robot(self, targets: list[Target]) -> Entry | None:
        for target in targets:
            entry = self._entry_of(target)
            if entry is None or entry.verdict.kind != "part":
                break
        return entry

    def _entry_of(self, target: Target) -> Entry | None:
        """The entry that still holds, or else a new one. None if even that fails."""
        try:
            entry = self._current_entry(target)
        except Exception as error:  # a fault of ours must not stop a build that did not ask for this file
            self._terminal.add_failure(target, Finding(self._explained(error, target)))
            return None
        self._entries.append(entry)
        self._terminal.add_entry(target, entry, is_wanted=target.output not in self._tasks.occupants)
        return entry

    def _current_entry(self, target: Target) -> Entry:
        python = self._python or target.names_python
        freshness, known = self._tasks.freshness_of(target, self._settle, python), self._tasks.entry_of(target)
        checked = "forced" if self._flags.force else freshness.check(known) if known else "not generated before"
        if isinstance(checked, Entry):
            return checked
        entry, data = self._generator.generate(target, freshness, python)
        if data is None or target.output in self._tasks.occupants:
            return entry
        self._share.writable_path(target.output)
        self._tasks.output_list.add(target.output, digest_of(data))
        has_changed = self._share.write(target.output, data)
        self._terminal.console.log(f"{target.output}: {checked}{'' if has_changed else ' (same result)'}")
        return entry._replace(written=Fingerprint(digest_of(data)))

    @cached_property
    def _generator(self) -> Generator:
        from colcon_rosxml.step.generation import Generator

        return Generator(self._tasks)

    def _remove(self, output: str, why: str, is_explained: bool = True) -> None:
        self._share.remove(output)
        self._terminal.removed(output, why, is_explained)

    def _save(self) -> None:
        package = self._tasks.package
        self._tasks.view.files_of(package).summaries.save()
        try:
            save_record(package, self._entries)
            self._tasks.output_list.save(self._entries)
        except RosxmlError as error:
            self._terminal.console.log(f"the next build may generate these files again: {error}")

    def _explained(self, error: Exception, target: Target) -> Diagnostic:
        place = Place(self._share.path(target.template), 1)
        if isinstance(error, RosxmlError):
            error.locate(place)
            return error.diagnostic
        hint = "this is a fault in colcon-rosxml; --rosxml-skip builds without it"
        return Diagnostic("error", f"{type(error).__name__}: {error}", place, hint=hint)
