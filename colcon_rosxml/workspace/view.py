"""What the roles and the rules may ask about a workspace, whether its sources or its install space are looked at."""

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.packages import PackageSet
from colcon_rosxml.workspace.questions import Answerer, question
from colcon_rosxml.workspace.roles.graph import Definers, IncludeGraph, Uses
from colcon_rosxml.workspace.roles.summary import FileSummary


class JointOutline(NamedTuple):
    """``leader`` is the joint that it mimics. ``lower`` and ``upper`` are equal unless it has a range."""

    name: str
    kind: str
    parent: str
    child: str
    leader: str = ""
    lower: float = 0.0
    upper: float = 0.0


class RobotOutline(NamedTuple):
    """The names in a robot, for the files that refer to it. ``file`` is its template or URDF."""

    name: str
    file: str
    links: tuple[str, ...]
    joints: tuple[str, ...]
    tree: tuple[JointOutline, ...] = ()
    commands: tuple[str, ...] = ()
    """The command interfaces in its ``<ros2_control>``, as in "wheel/velocity"."""
    states: tuple[str, ...] = ()
    controller_files: tuple[str, ...] = ()
    """The parameter files of the controller manager that Gazebo starts for it."""


class KnownRobots(NamedTuple):
    outlines: tuple[RobotOutline, ...]
    is_complete: bool
    """False if some robot could not be expanded, so that a name may exist though no outline has it."""


class WorkspaceView(Answerer, ABC):
    """A workspace as the rules know it. Each public method is a :func:`~.questions.question`."""

    def __init__(self, packages: PackageSet) -> None:
        super().__init__()
        self._packages = packages
        self._graphs: dict[str, IncludeGraph] = {}

    @question
    def package(self, name: str) -> WorkspacePackage | None:
        return self._packages.get(name)

    @question
    def package_names(self) -> tuple[str, ...]:
        return tuple(sorted(self._packages))

    @question
    def owner_of(self, path: str) -> WorkspacePackage | None:
        """The package whose sources or share folder hold a path."""
        return self._packages.owner_of(path)

    @question
    def depends_on(self, name: str, other: str) -> bool:
        """Whether colcon must build ``other`` before ``name``. If so, ``other`` must never depend on ``name``."""
        return self._packages.depends_on(name, other)

    @question
    def summaries(self, package: str) -> Mapping[str, FileSummary]:
        """The files of a package that are of a kind that we know, by their names within the package."""
        return self._summaries(self._packages[package]) if package in self._packages else {}

    @question
    def uses_of(self, path: str) -> Uses:
        """Whether another file of its package includes or loads a file."""
        graph, name = self._graph_around(path)
        return graph.uses_of(name)

    @question
    def definers_of(self, path: str, name: str) -> Definers:
        """Which other templates in the package of ``path`` define a property, a macro or a link of this name."""
        graph, own = self._graph_around(path)
        return graph.definers_of(name, own)

    @question
    def launch_files_naming(self, name: str) -> tuple[str, ...]:
        """The launch files of the workspace that give this name to something, such as an argument."""
        return tuple(self._launch_names.get(name, ()))

    @abstractmethod
    def robots(self) -> KnownRobots:
        """The robots that a file may refer to."""

    @abstractmethod
    def is_generated(self, path: str) -> bool:
        """Whether the build is to make a file of this name."""

    @abstractmethod
    def source_of(self, path: str) -> str:
        """The file that the user edits to change this one."""

    @abstractmethod
    def _summaries(self, package: WorkspacePackage) -> Mapping[str, FileSummary]: ...

    @abstractmethod
    def _place_of(self, path: str) -> tuple[WorkspacePackage, str]:
        """The package of a file that is being looked at, and the file's name in it."""

    @cached_property
    def _launch_names(self) -> dict[str, list[str]]:
        files: dict[str, list[str]] = {}
        for package in self._packages.values():
            for file, summary in self._summaries(package).items():
                for name in summary.defines if summary.kind in ("launch", "python-launch") else ():
                    files.setdefault(name, []).append(os.path.join(package.share, file))
        return files

    def _graph_around(self, path: str) -> tuple[IncludeGraph, str]:
        package, name = self._place_of(path)
        if package.source not in self._graphs:
            self._graphs[package.source] = IncludeGraph(package.name, self._summaries(package))
        return self._graphs[package.source], name
