"""A package as a build finds it: its targets, its share folder and its record. Nothing here writes."""

import os
import time
from collections.abc import Callable

from colcon_rosxml.build.freshness import Freshness
from colcon_rosxml.build.inventory import Inventory, has_banner
from colcon_rosxml.build.package import Package
from colcon_rosxml.build.record import Entry, load_record
from colcon_rosxml.build.surroundings import Surroundings
from colcon_rosxml.build.view import Outputs, View
from colcon_rosxml.build.workspace import Workspace
from colcon_rosxml.check.catalogue import FINDINGS
from colcon_rosxml.targets.configuration import read_configuration
from colcon_rosxml.targets.files import source_files
from colcon_rosxml.targets.listing import TEMPLATE_SUFFIX, Target, list_targets, templates_among


class Survey:
    """``started`` is when the package's install began. See :class:`Surroundings` for ``look_ahead``."""

    def __init__(
        self,
        workspace: Workspace,
        package: Package,
        inventory: Inventory,
        *,
        started: int | None = None,
        look_ahead: bool = False,
    ) -> None:
        if look_ahead and package.is_cmake_free:
            installed = frozenset(source_files(package.source))
            self.inventory = inventory._replace(installed=installed, others=inventory.others - installed)
        else:
            self.inventory = inventory
        self.package = package
        self.surroundings = Surroundings(workspace, package, inventory, look_ahead)
        overrides = workspace.metas.about(package.name, package.source)
        self.configuration = read_configuration(package.source, FINDINGS, overrides)
        self.record = load_record(package)
        self._started = started or time.time_ns()
        self._entries = {(entry.template, entry.output): entry for entry in self.record.entries}
        self._written = {entry.output for entry in self.record.entries if entry.written}
        self._provided: dict[str, bool] = {}
        files = self.inventory.installed | self.inventory.others
        self.templates = [name for name in templates_among(files) if self.is_provided(name)]
        targets = list_targets(self.configuration, self.templates)
        self.targets: dict[str, list[Target]] = {}
        """By output. Where there are two, the second gets its turn if the first is a fragment."""
        for target in targets:
            self.targets.setdefault(target.output, []).append(target)
        self._outputs = Outputs(output for output in self.targets if not self.is_provided(output))
        self._uninstalled = {it.template for it in targets if not self.is_provided(it.template)} - self._outputs.names

    def entry_of(self, target: Target) -> Entry | None:
        return self._entries.get((target.template, target.output))

    def is_provided(self, name: str) -> bool:
        """Whether the share folder had a file of this name that is not ours to replace."""
        if name not in self._provided:
            is_foreign = name in self.inventory.others and not (self.is_ours(name) or self._is_altered_output(name))
            self._provided[name] = is_foreign or name in self.inventory.installed
        return self._provided[name]

    def is_ours(self, name: str) -> bool:
        """Whether the share folder has a file of this name that we wrote."""
        return name in self.inventory.others and has_banner(os.path.join(self.package.share, name))

    def orphans(self) -> list[str]:
        """The outputs that no target has any more."""
        candidates = self._written if self.record.is_complete else self.inventory.others
        return sorted(name for name in candidates if name not in self.targets and self.is_ours(name))

    def look_at(self, target: Target, settle: Callable[[str], bool]) -> tuple[View, Freshness]:
        view = View(self.surroundings, target, self._outputs, settle, target.template in self._uninstalled)
        return view, Freshness(target, view, self.templates)

    def _is_altered_output(self, name: str) -> bool:
        """With the record lost, a file that neither the install's list nor the sources have must be one."""
        if os.stat(os.path.join(self.package.share, name)).st_ctime_ns >= self._started:
            return False
        if self.record.is_complete or self.record.entries or name.endswith(TEMPLATE_SUFFIX):
            return name in self._written
        return self.inventory.is_listed and not os.path.exists(os.path.join(self.package.source, name))
