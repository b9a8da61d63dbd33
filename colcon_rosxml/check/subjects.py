"""What a rule is given to look at.

The build runs a file's rules again only when an answer that they got has changed. So a rule learns of the outside only
through ``inputs`` and ``workspace``.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from colcon_rosxml.check.robot.model import RobotModel
from colcon_rosxml.core.diagnostics import Diagnostic, RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.plan import Plan
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.roles.summary import FileKind, FileSummary
from colcon_rosxml.workspace.view import RobotOutline, WorkspaceView
from colcon_rosxml.xacro.document import Element
from colcon_rosxml.xacro.library import Library

if TYPE_CHECKING:
    import yaml


class CheckedFile:
    """A file, and the workspace around it.

    ``path`` lies under the folder that ``$(find)`` gives: the sources in ``rosxml check``, the share folder in the
    build. ``name`` is relative to that folder. ``package`` is None for a file outside any package.
    """

    def __init__(
        self,
        path: str,
        name: str,
        summary: FileSummary,
        package: WorkspacePackage | None,
        inputs: Inputs,
        workspace: WorkspaceView,
        library: Library,
        in_build: bool = False,
        calls: dict[object, Any] | None = None,
    ) -> None:
        self.calls = calls
        """What came of each call of xacro, if the files of a run share that."""
        self.path, self.name, self.summary, self.package = path, name, summary, package
        self.inputs, self.workspace, self.library, self.in_build = inputs, workspace, library, in_build
        self.findings: list[Diagnostic] = []
        """What expanding or resolving it has found, so that ``check_file`` need not say the same again."""

    @property
    def kind(self) -> FileKind:
        return self.summary.kind

    @cached_property
    def text(self) -> str:
        data = self.inputs.read(self.path)
        try:
            return decode(data, self.path)
        except RosxmlError:
            if self.kind != "yaml":
                raise
            # Some programs read such a file, so it is for the rules to say whether it matters.
            return decode(data.decode(errors="replace").encode(), self.path)

    @cached_property
    def yaml(self) -> yaml.Node | None:
        """The nodes of a YAML file, parsed once for all rules. None if it is empty or not valid."""
        from colcon_rosxml.core.yaml_reader import compose_yaml

        try:
            return compose_yaml(self.text, self.path)
        except RosxmlError:
            return None


class Robot:
    """A URDF or an SRDF, as it was read or expanded from ``file``."""

    def __init__(self, root: Element, file: CheckedFile) -> None:
        self.root, self.file = root, file

    @cached_property
    def model(self) -> RobotModel:
        return RobotModel(self.root)

    @cached_property
    def outline(self) -> RobotOutline:
        return self.model.outline(self.file.path)


class Launch(NamedTuple):
    plan: Plan
    file: CheckedFile
    robots: tuple[RobotOutline, ...] = ()
    """Those that the plan expands with xacro."""
