"""The standing of each robot of a package, going by its entries. ``status`` and the closing line show it."""

import os
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from colcon_rosxml.check.examine.install_space import PACKAGE_LEFT
from colcon_rosxml.step.record import Entry
from colcon_rosxml.step.tasks import PackageTasks
from colcon_rosxml.workspace.targets.listing import TEMPLATE_SUFFIX, Target, is_skipped

State = Literal[
    "fresh", "stale", "broken", "failed", "shipped", "needs-argument", "waiting", "misnamed", "part", "skipped"
]
Entries = Mapping[tuple[str, str], Entry]


class Standing(NamedTuple):
    file: str
    """The output, or the template if that has none."""
    state: State
    reason: str = ""
    template: str = ""
    needs: str = ""
    """The name of the argument, variable or package that is needed."""
    is_generated: bool = False

    @property
    def is_waiting(self) -> bool:
        """Whether it is a robot that we would generate if we were told more."""
        return self.state in ("needs-argument", "waiting", "misnamed")


def standings(tasks: PackageTasks, entries: Entries) -> list[Standing]:
    declared = {target.template for targets in tasks.targets.values() for target in targets if target.declared_at}
    by_file: dict[str, Standing] = {}
    for standing in (*_of_targets(tasks, entries), *_of_checked_files(tasks, entries)):
        # Once a template has declared variants, it need not work with its defaults.
        if not (standing.state in ("needs-argument", "misnamed") and standing.template in declared):
            by_file.setdefault(standing.file, standing)
    known = {standing.template for standing in by_file.values()} | declared
    for name, summary in tasks.summaries.items():
        if summary.kind == "template" and name not in known and name.endswith(TEMPLATE_SUFFIX):
            by_file.setdefault(name, _of_unexpanded(name, tasks))
    return sorted(by_file.values())


def _of_targets(tasks: PackageTasks, entries: Entries) -> Iterator[Standing]:
    for output, targets in tasks.targets.items():
        for target in targets:
            if (entry := entries.get((target.template, output))) is None:
                continue
            if entry.verdict.kind == "part":
                yield Standing(target.template, "part", entry.verdict.reason, target.template)
            else:
                yield _of_robot(target, entry, tasks, entries)
                break


def _of_robot(target: Target, entry: Entry, tasks: PackageTasks, entries: Entries) -> Standing:
    template, output, (kind, reason, needs) = target.template, target.output, entry.verdict
    if occupant := tasks.occupants.get(output):
        if occupant == "stranger":
            return Standing(output, "stale", "a file that we did not write is in the way", template)
        if target.declared_at:
            return Standing(output, "failed", "the package installs a file of this name", template)
        faults = (it.verdict for it in (entries.get((output, "")), entry) if it and it.verdict.kind == "broken")
        if fault := next(faults, None):
            return Standing(output, "broken", fault.reason, template)
        return Standing(output, "shipped", f"the package installs it, so it is not made from {template}", template)
    if not entry.settings.is_finished:
        return Standing(
            output, "stale", entry.findings[-1].diagnostic.message, template, is_generated=bool(entry.written)
        )
    if entry.written:
        left = (it.diagnostic.message for it in entry.findings if it.diagnostic.name == PACKAGE_LEFT.name)
        outdated = tasks.view.outdated_among(entry.answers.files)
        copies = (f"the installed {tasks.view.label(it)} differs from its source" for it in outdated)
        if message := next(left, None) or next(copies, None):
            return Standing(output, "stale", message, template, is_generated=True)
        return Standing(output, "broken" if kind == "broken" else "fresh", reason, template, is_generated=True)
    if kind == "broken":
        return Standing(output, "failed", reason, template)
    return Standing(template, "needs-argument" if kind == "needs-argument" else "waiting", reason, template, needs)


def _of_checked_files(tasks: PackageTasks, entries: Entries) -> Iterator[Standing]:
    for target in tasks.checks:
        name, entry = target.template, entries.get((target.template, ""))
        kind = tasks.summaries[name].kind
        if entry is None or kind not in ("template", "urdf") or name.endswith(TEMPLATE_SUFFIX):
            continue
        if entry.verdict.kind in ("part", "broken"):
            yield Standing(name, "part" if entry.verdict.kind == "part" else "broken", entry.verdict.reason, name)
        elif kind == "urdf":
            yield Standing(name, "shipped", "the package installs it")
        else:
            yield Standing(name, "misnamed", f"it is a template, but is named .{name.rpartition('.')[2]}", name)


def _of_unexpanded(name: str, tasks: PackageTasks) -> Standing:
    if is_skipped(name, tasks.configuration.skip):
        return Standing(name, "skipped", "rosxml.yaml lists it under 'skip'", name)
    if not tasks.configuration.auto:
        return Standing(name, "skipped", "rosxml.yaml has 'auto: false'", name)
    if tasks.view.uses_of(os.path.join(tasks.package.share, name)).is_included:
        return Standing(name, "part", "another template includes it", name)
    return Standing(name, "skipped", "another file has the name of its output", name)
