"""A package as a build finds it: its targets, its share folder and its record. Nothing here writes."""

import os
import time
from collections.abc import Callable
from functools import cached_property

from colcon_rosxml.build.freshness import Freshness
from colcon_rosxml.build.inventory import Inventory, has_banner
from colcon_rosxml.build.record import Entry, load_record
from colcon_rosxml.build.surroundings import Surroundings
from colcon_rosxml.build.view import Outputs, View
from colcon_rosxml.build.workspace import Package, Workspace
from colcon_rosxml.check.catalogue import FINDINGS
from colcon_rosxml.targets.configuration import read_configuration
from colcon_rosxml.targets.files import source_files
from colcon_rosxml.targets.listing import Target, list_targets, templates_among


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
        self.templates = [name for name in templates_among(self._files) if self.is_provided(name)]
        self.targets: dict[str, list[Target]] = {}
        """By output. Where there are two, the second gets its turn if the first is a fragment."""
        for target in list_targets(self.configuration, self.templates):
            self.targets.setdefault(target.output, []).append(target)

    def entry_of(self, target: Target) -> Entry | None:
        return self._entries.get((target.template, target.output))

    def is_provided(self, name: str) -> bool:
        """Whether the share folder has a file of this name that is not ours to replace."""
        if name not in self.inventory.others:
            return name in self.inventory.installed
        path = os.path.join(self.package.share, name)
        if name in self._written and os.stat(path).st_ctime_ns < self._started:
            return False
        return not has_banner(path)

    def is_ours(self, name: str) -> bool:
        """Whether the share folder has a file of this name that we wrote."""
        return name in self.inventory.others and has_banner(os.path.join(self.package.share, name))

    def orphans(self) -> list[str]:
        """The outputs that no target has any more."""
        candidates = self._written if self.record.is_complete else self.inventory.others
        return sorted(name for name in candidates if name not in self.targets and self.is_ours(name))

    def look_at(self, target: Target, settle: Callable[[str], bool]) -> tuple[View, Freshness]:
        is_absent = target.template not in self._outputs and not self.is_provided(target.template)
        view = View(self.surroundings, target, Outputs(self._outputs, settle), from_sources=is_absent)
        return view, Freshness(target, view, self.templates)

    @property
    def _files(self) -> frozenset[str]:
        return self.inventory.installed | self.inventory.others

    @cached_property
    def _outputs(self) -> dict[str, None]:
        return dict.fromkeys(name for name in self.targets if not self.is_provided(name))
