"""Nodes whose package does not put their program where launch looks for it."""

import glob
import os
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place, Severity, did_you_mean
from colcon_rosxml.workspace.facts.summary import is_for_tests
from colcon_rosxml.workspace.install_rules.copies import UNKNOWN
from colcon_rosxml.workspace.install_rules.reading import Installation

MISSING_PROGRAM = Rule(
    "missing-program",
    "warning",
    """A node's package does not install its program, or not where launch looks.

    launch_ros looks only for an executable file in lib/PACKAGE, and stops if there is none. roslaunch also looks in
    share/PACKAGE. setuptools puts programs into bin, unless setup.cfg says otherwise.
    """,
    in_build=True,
    once=True,
)
_Problem = tuple[str, str | None, tuple[str, ...]]
"""What the package does wrong, the hint, and the notes."""


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.kind not in ("launch", "python-launch") or is_for_tests(file.name):
        return  # tests have programs of their own
    for node in file.facts.nodes:
        if node.program and (package := file.workspace.package(node.package)):
            program = _Program(node.program, Installation(package, file.inputs), file)
            if not program.may_be_found() and _is_installed(file):
                (problem, hint, notes), severity = program.problem(), program.severity()
                message = f"package '{package.name}' {problem}"
                yield MISSING_PROGRAM.at(Place(file.path, node.line), message, hint, notes=notes, severity=severity)


def _is_installed(file: CheckedFile) -> bool:
    return file.in_build or not file.package or Installation(file.package, file.inputs).may_use(file.name)


class _Program:
    def __init__(self, name: str, installation: Installation, file: CheckedFile) -> None:
        self._name, self._installation, self._inputs = name, installation, file.inputs
        self._package, self._rules = installation.package, installation.rules
        self._lib = f"lib/{self._package.name}"

    def may_be_found(self) -> bool:
        if self._rules.may_handle(self._name) or "/" in self._name:
            return True
        if any(copy.is_program for copy in self._installation.copies_to(f"{self._lib}/{self._name}")):
            return True
        return self._rules.framework == "catkin" and any(map(self._rules.may_install, self._scripts()))

    def severity(self) -> Severity:
        """Return a note for a catkin package that installs nothing: in a devel space its programs are found."""
        exists = self._rules.may_build(self._name) or self._scripts()
        return "note" if exists and self._installation.is_for_devel_space() else "warning"

    def problem(self) -> _Problem:
        name, is_setup = self._name, self._rules.script == "setup.py"
        lib = "${CATKIN_PACKAGE_BIN_DESTINATION}" if self._rules.framework == "catkin" else "lib/${PROJECT_NAME}"
        if self._installation.copies_to(f"{self._lib}/{name}"):
            return f"installs '{name}' without the right to run it", "install it with install(PROGRAMS ...)", ()
        if is_setup and (self._rules.may_build(name) or self._installation.copies_to(f"bin/{name}")):
            hint = f"setup.cfg needs [install] with install_scripts=$base/{self._lib}, and [develop] with script_dir"
            problem = f"does not install its programs in {self._lib}, where launch looks for them"
            return problem, hint, (f"so '{name}' is not found",)
        if self._rules.may_build(name):
            return f"does not install '{name}' in {self._lib}", f"add install(TARGETS {name} DESTINATION {lib})", ()
        if not is_setup and (scripts := self._scripts()):
            hint = f"add install(PROGRAMS {scripts[0]} DESTINATION {lib})"
            return f"does not install '{name}' in {self._lib}", hint, ()
        known = (*self._rules.programs, *(os.path.basename(it.source) for it in self._rules.copies if it.is_program))
        hint = did_you_mean(name, (it for it in known if it and UNKNOWN not in it)) or ""
        return f"has no program '{name}'", hint or ("add it to console_scripts in setup.py" if is_setup else None), ()

    def _scripts(self) -> list[str]:
        """The source files that have the program's name."""
        source = self._package.source
        depths = ("*/" * depth for depth in range(5))
        patterns = (os.path.join(glob.escape(source), depth + glob.escape(self._name)) for depth in depths)
        paths = (path for pattern in patterns for path in self._inputs.glob(pattern))
        return [os.path.relpath(path, source) for path in paths if self._inputs.kind_of(path) != "folder"]
