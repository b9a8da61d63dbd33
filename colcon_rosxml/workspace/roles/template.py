"""Whether a template is a robot or a part, from what it expands to and from how its package uses it.

Nobody declared an automatic target, so this is decided by evidence. A wrong "part" hides a broken robot, and a wrong
"broken" is an idle warning.
"""

import os
from collections.abc import Callable, Mapping

from colcon_rosxml.core.diagnostics import (
    MalformedXmlError,
    MissingFileError,
    MissingSettingError,
    MissingVariableError,
    RosxmlError,
    UndefinedNameError,
    UnknownPackageError,
    did_you_mean,
    listed,
)
from colcon_rosxml.robot.tree import LinkTree
from colcon_rosxml.workspace.facts.summary import FileSummary
from colcon_rosxml.workspace.roles.arguments import ArgumentProbe
from colcon_rosxml.workspace.roles.verdict import Verdict
from colcon_rosxml.workspace.targets.listing import Target
from colcon_rosxml.workspace.view import WorkspaceView
from colcon_rosxml.xacro.document import Element

_INCLUDED = Verdict("part", "another template includes it")
_NAMELESS = Verdict("part", "its <robot> has no name")


class TemplateRole:
    """Decides on one template. ``path`` is where the view shows it."""

    def __init__(self, path: str, summary: FileSummary, target: Target, view: WorkspaceView) -> None:
        self._path, self._summary, self._target, self._view = path, summary, target, view

    @property
    def _is_included(self) -> bool:
        """Whether a template includes it. This is asked late, so that a whole robot does not depend on the answer."""
        return self._view.uses_of(self._path).is_included

    @property
    def _is_loaded(self) -> bool:
        return self._view.uses_of(self._path).is_loaded

    def of_result(self, root: Element) -> Verdict:
        """Return the verdict on a template that expanded."""
        if root.name != "robot" or is_srdf(self._target, root):
            return self._of_other_result(root)
        tree = LinkTree.of(root)
        if tree.is_whole and "name" in root.attributes:
            return Verdict("whole")
        is_meant = self._is_loaded and not self._is_included
        if "name" not in root.attributes:
            return Verdict("broken") if is_meant and tree.is_whole else _NAMELESS
        if is_meant or (self._is_loaded and tree.roots):
            return Verdict("broken")
        if not tree.links:
            return Verdict("part", "it has no link of its own")
        if tree.undefined and not tree.roots:
            # A typing mistake would leave the robot's real root link behind.
            return Verdict("part", f"it hangs on the link '{tree.undefined[0]}', which it does not define")
        has_typo = any(self._is_typo(link, did_you_mean(link, tree.links)) for link in tree.undefined[:10])
        return _INCLUDED if self._is_included and not has_typo else Verdict("broken")

    def of_choices(self, choices: Callable[[], list[tuple[str, str]]]) -> Verdict | None:
        """Return the verdict on a result that is not whole, if that is only because its defaults choose no branch."""
        may_be_robot = self._summary.has_name and (self._is_loaded or not self._is_included)
        names = list(dict.fromkeys(name for name, _ in choices())) if may_be_robot else []
        if not names:
            return None
        wanted = f"the argument '{names[0]}'" if len(names) == 1 else f"one of the arguments {listed(names)}"
        return Verdict("needs-argument", f"needs {wanted}: the defaults give no whole robot", names[0])

    def of_failure(self, error: RosxmlError, defaults: Mapping[str, str], probe: ArgumentProbe) -> Verdict:
        """Return the verdict on a template that failed. ``defaults`` are the arguments that it was not given."""
        if not self._summary.root or isinstance(error, MalformedXmlError):
            return Verdict("broken")
        if not self._is_loaded and (part := self._as_part(error)):
            return part
        if self._is_marked_as_part() and self._is_included:
            return _INCLUDED
        return needs_of(error, defaults, probe) or Verdict("broken")

    def _of_other_result(self, root: Element) -> Verdict:
        if not root.elements() and not root.text.strip():
            return Verdict("part", "it expands to nothing")
        if root.name == "robot":
            return Verdict("whole") if "name" in root.attributes else _NAMELESS
        if self._target.output.endswith(".urdf") or root.name.startswith("xacro:"):
            return Verdict("part", f"it gives a <{root.name}>, not a <robot>")
        return Verdict("whole")

    def _is_marked_as_part(self) -> bool:
        """Whether its root says that it is no robot. A robot must have a name, and people leave that out of parts."""
        if self._summary.root == "robot":
            return not self._summary.has_name
        return self._target.output.endswith(".urdf") or self._summary.root.startswith("xacro:")

    def _as_part(self, error: RosxmlError) -> Verdict | None:
        part = Verdict("part", f"it only works when it is included: {error.message}")
        if self._is_marked_as_part():
            return part
        if not isinstance(error, UndefinedNameError):
            # No including file can supply a missing file. It can supply an argument, or leave a package's sensor off.
            is_library = self._summary.offers_macros and not self._summary.links
            may_be_supplied = isinstance(error, MissingSettingError | UnknownPackageError)
            is_covered = self._is_included and not isinstance(error, MissingFileError)
            return part if is_covered or (is_library and may_be_supplied) else None
        if self._is_typo(error.name, error.suggestion):
            return None
        # If nothing in the package includes it, it may still be there for other packages: if it offers macros, or if
        # it counts on a name that the package's robots are in the habit of defining for what they include.
        definers = self._view.definers_of(self._path, error.name)
        is_offered = definers.exist and self._summary.offers_macros
        return part if self._is_included or is_offered or (definers.are_a_habit and error.kind != "macro") else None

    def _is_typo(self, name: str, suggestion: str | None) -> bool:
        return suggestion is not None and not self._view.definers_of(self._path, name).exist


def needs_of(error: RosxmlError, defaults: Mapping[str, str], probe: ArgumentProbe) -> Verdict | None:
    """Return the verdict if an error only says that an argument, a variable or a package is needed."""
    if isinstance(error, MissingVariableError):
        return Verdict("needs-variable", f"needs the environment variable {error.variable}", error.variable)
    if isinstance(error, MissingSettingError):
        name = getattr(error, "argument", "")
        return Verdict("needs-argument", f"needs the argument '{name}'" if name else error.message, name)
    if argument := probe.cause_of(error, defaults):
        default = (
            f"its default '{defaults[argument]}' selects nothing" if defaults[argument] else "its default is empty"
        )
        return Verdict("needs-argument", f"needs the argument '{argument}': {default}", argument)
    if isinstance(error, UnknownPackageError):
        return Verdict("needs-package", f"needs the package '{error.package}', which is not found", error.package)
    return None


def is_srdf(target: Target, root: Element) -> bool:
    """Whether a result is an SRDF. That has a ``<robot>`` root too, but no links directly inside it."""
    is_named_so = ".srdf" in os.path.basename(target.output)
    return root.name == "robot" and is_named_so and not root.elements("link")
