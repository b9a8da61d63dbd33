"""Checking files, packages and workspaces."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from colcon_rosxml.check.catalogue import cause_of
from colcon_rosxml.check.examine import as_finding
from colcon_rosxml.check.files import FileCheck, kind_of_file
from colcon_rosxml.check.manifests import manifest_findings, undeclared_dependencies, workspace_findings
from colcon_rosxml.check.project import Project
from colcon_rosxml.core.diagnostics import Diagnostic, MissingFileError, Place, RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.targets.files import source_files
from colcon_rosxml.xacro.library import Library
from rospack_compat.index.crawl import crawl
from rospack_compat.index.enclosing import enclosing_workspace


class Report(NamedTuple):
    findings: list[Diagnostic]
    checked: int
    """The number of files that were looked at."""
    passed_over: int
    """Those of them that need an argument or a variable. Only the files that were named get a note for it."""


def check(
    paths: Sequence[str],
    args: Mapping[str, str],
    legacy: bool = False,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Report:
    """``args`` go to the files among ``paths``, not to those found in its folders."""
    run = _Run(args, legacy)
    subjects = [subject for path in paths for subject in run.subjects(os.path.abspath(path))]
    for done, subject in enumerate(subjects):
        progress(done, len(subjects))
        run.check(*subject)
    return run.finish()


class _Run:
    def __init__(self, args: Mapping[str, str], legacy: bool) -> None:
        self._args, self._legacy = args, legacy
        self._library = Library()
        self._projects: dict[str, Project] = {}
        self._packages_checked: dict[Project, set[str]] = {}
        self._found: dict[object, Diagnostic] = {}
        self._checked: set[str] = set()
        self._passed_over: set[str] = set()

    def subjects(self, path: str) -> Iterator[tuple[Project, str, bool]]:
        """Each file at or under a path, with its project and whether it was named."""
        if os.path.isdir(path):
            project = Project(path, crawl([path], colcon=True))
            yield from ((project, os.path.join(path, name), False) for name in source_files(path))
        elif os.path.exists(path):
            workspace = enclosing_workspace(path) or os.path.dirname(path)
            if workspace not in self._projects:
                self._projects[workspace] = Project(path, ())
            yield self._projects[workspace], path, True
        else:
            raise MissingFileError(f"no such file or folder: {path}")

    def check(self, project: Project, path: str, is_named: bool) -> None:
        home = project.home_of(path)
        try:
            findings = list(self._findings(project, path, is_named))
        except RosxmlError as error:
            error.locate(Place(path))
            findings = [as_finding(error)]
        for finding in [*findings, *([as_finding(home.fault)] if home.fault else [])]:
            if finding.name == "not-checked":
                self._passed_over.add(path)
            if finding.name not in home.configuration.silence and (is_named or finding.name != "not-checked"):
                self._add(project, finding)

    def finish(self) -> Report:
        for project, names in self._packages_checked.items():
            for finding in workspace_findings(project.packages, names):
                self._add(project, finding)
        findings = sorted(self._found.values(), key=lambda it: (it.place.file, it.place.line or 0) if it.place else ())
        return Report(findings, len(self._checked), len(self._passed_over))

    def _findings(self, project: Project, path: str, is_named: bool) -> Iterator[Diagnostic]:
        home, inputs = project.home_of(path), project.inputs()
        package = home.package
        if package and path == package.manifest_path:
            self._checked.add(path)
            self._packages_checked.setdefault(project, set()).add(package.name)
            yield from manifest_findings(package, inputs.read(path))
            for target in home.declared:
                if not inputs.kind_of(os.path.join(home.folder, target.template)):
                    error = MissingFileError(f"the package has no file {target.template}", target.declared_at)
                    yield as_finding(error)
        elif kind := kind_of_file(path, inputs):
            self._checked.add(path)
            yield from FileCheck(project, self._library, self._args if is_named else {}, self._legacy).findings(
                path, kind
            )
            if package:
                text = decode(inputs.read(path), path)
                yield from undeclared_dependencies(package, path, text, is_launch=kind == "launch" or "<launch" in text)

    def _add(self, project: Project, finding: Diagnostic) -> None:
        finding = finding.relocated(project.source_of)
        if finding.place and finding.name in project.home_of(finding.place.file).configuration.silence:
            return
        self._found.setdefault(cause_of(finding), finding)
