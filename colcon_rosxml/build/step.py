"""The build step of one package: bring each output up to date, and remove those that nothing asks for.

It runs in colcon's own process. Starting one for each package would take longer than most packages' templates do.
"""

from __future__ import annotations

import contextlib
import os
import threading
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from colcon_rosxml.build.inventory import take_inventory
from colcon_rosxml.build.package import Package
from colcon_rosxml.build.record import Entry, Record, State
from colcon_rosxml.build.reporting import Console, Reporter
from colcon_rosxml.build.share import ShareFolder
from colcon_rosxml.build.stored import digest_of
from colcon_rosxml.build.survey import Survey
from colcon_rosxml.build.workspace import Workspace
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError
from colcon_rosxml.core.inputs import Disk, Inputs
from colcon_rosxml.targets.configuration import FILE_NAME
from colcon_rosxml.targets.listing import Target

if TYPE_CHECKING:
    from colcon_rosxml.build.generation import Generator


class Flags(NamedTuple):
    strict: bool = False
    force: bool = False
    skip: bool = False


def run_step(
    workspace: Workspace,
    package: Package,
    console: Console,
    flags: Flags,
    started: int,
    cancelled: threading.Event | None = None,
) -> bool:
    """Whether the package may count as built. ``started`` is when its install began, in nanoseconds.

    Only what the user has asked for can fail it: a configuration, a declared target, or strictness.
    """
    try:
        with package.locked():
            inventory = take_inventory(package, started)
            with contextlib.suppress(RosxmlError):  # on a full disk the outputs will have more to say
                inventory.save(package)
            if flags.skip:
                return True
            try:
                survey = Survey(workspace, package, inventory, started=started)
            except RosxmlError as error:
                console.show(error.diagnostic)
                return False
            return _Step(survey, console, flags, cancelled or threading.Event()).run()
    except Exception as error:
        cause = error.message if isinstance(error, RosxmlError) else f"{type(error).__name__}: {error}"
        message = f"the templates of '{package.name}' are not expanded: {cause}"
        is_error = flags.strict or os.path.exists(os.path.join(package.source, FILE_NAME))
        console.show(Diagnostic("error" if is_error else "warning", message))
        return not is_error


class _Step:
    def __init__(self, survey: Survey, console: Console, flags: Flags, cancelled: threading.Event) -> None:
        self._survey, self._console, self._flags, self._cancelled = survey, console, flags, cancelled
        self._share = ShareFolder(survey.package)
        self._reporter = Reporter(console, survey.surroundings, survey.configuration.silence, flags.strict)
        self._settled: dict[str, bool] = {}
        """False while an output is under way."""
        self._entries: list[Entry] = []
        self._may_write = not survey.record.is_complete

    def run(self) -> bool:
        survey = self._survey
        for name in survey.inventory.temporaries:
            self._share.remove(name)
        for output in survey.orphans():
            self._remove(output, "its template or variant has gone")
        for output in survey.targets:
            if self._cancelled.is_set():
                return False
            self._settle(output)
        self._entries.sort(key=lambda entry: (entry.output, entry.template))
        self._save(Record(self._entries, is_complete=True))
        return self._reporter.finish()

    def _settle(self, output: str) -> bool:
        """A target that reads another's output calls this too, so the order of targets does not matter."""
        if output not in self._settled:
            self._settled[output] = False
            targets = self._survey.targets[output]
            if self._survey.is_provided(output):
                self._leave_alone(targets)
            else:
                self._produce(output, targets)
            self._settled[output] = True
        return self._settled[output]

    def _leave_alone(self, targets: list[Target]) -> None:
        target = targets[0]
        if target.declared_at:
            message = f"the package installs a file named {target.output}"
            hint = "give the output another name, or stop installing that file"
            self._reporter.failure(target, RosxmlError(message, hint=hint).diagnostic)
        else:
            self._console.remark(f"{target.output}: left alone, the package installs a file of this name")
        # setuptools does not install over a newer file, though it lists it: ours may still stand in its place.
        written = {entry.written.digest for entry in map(self._survey.entry_of, targets) if entry and entry.written}
        present = written and Disk().content(self._share.path(target.output))
        if present and digest_of(present.data) in written:
            source = Disk().content(self._survey.surroundings.sources(self._survey.package).path_for(target.output))
            if source and source.data != present.data:
                self._share.write(target.output, source.data)

    def _produce(self, output: str, targets: list[Target]) -> None:
        why = ""
        for target in targets:
            why = f"{target.template} is broken"
            try:
                entry = self._entry_of(target)
            except Exception as error:  # a fault of ours must not stop a build that did not ask for this file
                self._reporter.failure(target, self._explained(error, target))
                break
            self._entries.append(entry)
            self._reporter.outcome(target, entry)
            if entry.written:
                return
            why = f"{target.template} is skipped: {entry.result.reason}" if entry.result.reason else why
            if entry.result.kind != "fragment":
                break
        if self._survey.is_ours(output):
            self._remove(output, why)

    def _entry_of(self, target: Target) -> Entry:
        """The entry that still holds, or else a new one."""
        view, freshness = self._survey.look_at(target, self._settle)
        known = self._survey.entry_of(target)
        checked = "forced" if self._flags.force else freshness.check(known) if known else "not generated before"
        if isinstance(checked, Entry):
            return checked
        inputs = Inputs(view.surroundings, view.surroundings.environ, view)
        result, data, drew_on_templates = self._generator.generate(target, inputs)
        answers = freshness.answers(inputs, drew_on_templates)
        entry = Entry(target.template, target.output, freshness.settings, answers, result)
        if data is None:
            return entry
        if not self._may_write:
            self._save(self._survey.record._replace(is_complete=False))
            self._may_write = True
        has_changed = self._share.write(target.output, data)
        self._console.log(f"{target.output}: {checked}{'' if has_changed else ' (same result)'}")
        return entry._replace(written=State(digest_of(data)))

    @cached_property
    def _generator(self) -> Generator:
        from colcon_rosxml.build.generation import Generator

        return Generator(self._survey.surroundings, self._survey.templates)

    def _remove(self, output: str, why: str) -> None:
        self._share.remove(output)
        self._console.log(f"{output}: removed, {why}")

    def _save(self, record: Record) -> None:
        try:
            record.save(self._survey.package)
        except RosxmlError as error:
            self._console.log(f"the next build will generate these files again: {error}")
            with contextlib.suppress(OSError):
                os.unlink(self._survey.package.stored_file("record"))

    def _explained(self, error: Exception, target: Target) -> Diagnostic:
        place = Place(self._share.path(target.template))
        if isinstance(error, RosxmlError):
            error.locate(place)
            return error.diagnostic
        hint = "this is a fault in colcon-rosxml; --rosxml-skip builds without it"
        return Diagnostic("error", f"{type(error).__name__}: {error}", place, hint=hint)
