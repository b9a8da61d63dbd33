"""Findings about the meshes and textures that a URDF names."""

import glob
import os
from collections.abc import Iterator
from typing import NamedTuple

from colcon_rosxml.check import hooks
from colcon_rosxml.check.examine.failures import MISSING_PACKAGE, as_finding
from colcon_rosxml.check.robot.model import RobotModel
from colcon_rosxml.check.robot.variants import MOST_SUGGESTIONS, is_unexpanded, suggestion_for
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile, Robot
from colcon_rosxml.core.diagnostics import Diagnostic, UnknownPackageError, listed
from colcon_rosxml.robot.parts import attribute, first
from colcon_rosxml.workspace.install_rules.reading import Installation
from colcon_rosxml.xacro.document import Element

MISSING_MESH = Rule(
    "missing-mesh",
    "warning",
    """A mesh or texture does not exist, or not in that letter case.

    RViz and Gazebo show the robot without it.
    """,
    in_build=True,
    once=True,
)
MESH_NOT_INSTALLED = Rule(
    "mesh-not-installed",
    "warning",
    """A mesh or texture is in the sources, but its package does not install it.

    RViz and Gazebo look in the install space, and show the robot without it. It is a note for a ROS 1 package that
    installs no data at all, since that is run from its sources.
    """,
    in_build=True,
    once=True,
)
UNLOADABLE_MESH = Rule(
    "unloadable-mesh",
    "warning",
    """The path of a mesh or texture is not a URL that RViz can load.

    RViz and MoveIt fetch meshes with resource_retriever, which takes package:// and file:// but no bare path. It is a
    note where no launch file loads the robot, and the path seems to be meant for a simulator that can read it.
    """,
    in_build=True,
    once=True,
)
PERSONAL_PATH = Rule(
    "personal-path",
    "warning",
    """A mesh or texture is named by a path into one person's home folder.

    On every other computer, RViz and Gazebo show the robot without it. Write package://NAME/... instead. If the
    file is not on this computer either, the finding is missing-mesh.
    """,
    in_build=True,
    once=True,
)
_SCHEMES = ("package", "file", "http", "https", "ftp")


class _Problem(NamedTuple):
    rule: Rule
    cause: str
    """The meshes of a robot that have the same rule and cause get one finding."""
    message: str
    hint: str | None
    is_note: bool = False


class _Use(NamedTuple):
    problem: _Problem
    element: Element
    part: Element


@hooks.elements
def check_elements(robot: Robot) -> Iterator[Diagnostic]:
    meshes, seen = _Meshes(robot), set()
    by_cause: dict[tuple[Rule, str], list[_Use]] = {}
    for element, part in _files_of(robot.model):
        if (uri := attribute(element, "filename")) and uri not in seen:
            seen.add(uri)
            if problem := meshes.problem_with(uri, element.tag.attributes.get("filename", "")):
                by_cause.setdefault((problem.rule, problem.cause), []).append(_Use(problem, element, part))
    return (_finding(uses, robot.file) for uses in by_cause.values())


def _files_of(model: RobotModel) -> Iterator[tuple[Element, Element]]:
    """Each mesh and texture, with its link or material."""
    for material in model.parts("material"):
        yield from ((texture, material) for texture in material.elements("texture"))
    for link in model.parts("link"):
        for shape in link.elements():
            for element in (first(first(shape, "geometry"), "mesh"), first(first(shape, "material"), "texture")):
                if element:
                    yield element, link


def _finding(uses: list[_Use], file: CheckedFile) -> Diagnostic:
    (rule, cause, message, hint, is_note), element, part = uses[0]
    names = list(dict.fromkeys(os.path.basename(attribute(use.element, "filename")) for use in uses))
    notes = [f"this concerns {listed(names)}"] if names[1:] or names[0] not in message else []
    finding = rule.at_element(element, message, hint, within=part, attribute="filename", notes=notes)
    if rule is MISSING_PACKAGE:
        finding = finding._replace(cause=cause)
    if rule is MISSING_PACKAGE and not hint:
        try:
            file.inputs.find_package(cause)
        except UnknownPackageError as error:
            error.locate(element.place)
            as_for_find = as_finding(error, file)
            return finding._replace(severity=as_for_find.severity, hint=as_for_find.hint)
    return finding._replace(severity="note") if is_note else finding


def _home_of(uri: str) -> str | None:
    """The home folder that a path leads into, if it names one."""
    match uri.removeprefix("file://").split("/"):
        case ["", "root", _, *_]:
            return "/root"
        case ["", "home" | "Users" as homes, user, _, *_] if user and "$" not in user:
            return f"/{homes}/{user}"
    return None


class _Meshes:
    """Looks for the meshes of one robot."""

    def __init__(self, robot: Robot) -> None:
        self._file, self._inputs = robot.file, robot.file.inputs
        self._is_for_mujoco = bool(robot.model.parts("mujoco"))
        self._installations: dict[str, Installation] = {}
        self._absent: dict[str, _Problem] = {}

    def problem_with(self, uri: str, written: str) -> _Problem | None:
        """What is wrong with a path, if anything. ``written`` is the attribute before xacro has worked on it."""
        if home := _home_of(written):
            rule = PERSONAL_PATH if self._inputs.kind_of(uri.removeprefix("file://")) else MISSING_MESH
            message = f"the path of a mesh leads into {home}"
            return _Problem(rule, home, message, self._portable(uri) or "write package://NAME/...")
        if uri.startswith("/") and (problem := self._of_url("file", uri)):
            return problem
        if "$" in uri and self._file.kind == "urdf":
            return self._of_substitution(uri)
        scheme, separator, path = uri.partition("://")
        if not separator or scheme not in _SCHEMES or (scheme == "file" and not path.startswith("/")):
            return self._unloadable(uri, scheme if separator else "")
        problem = self._of_url(scheme, path)
        if problem and "%" in path:
            from urllib.parse import unquote

            return self._of_url(scheme, unquote(path))
        return problem

    def _of_substitution(self, uri: str) -> _Problem | None:
        """What is wrong with a ``$`` in a plain URDF. A launch file of any package may give that file to xacro."""
        scheme, _, call = uri.partition("$(find ")
        package, _, rest = call.partition(")")
        is_in_package = scheme in ("file://", "file:///") and rest.startswith("/") and "$" not in call
        if is_in_package and (problem := self._of_url("package", package.strip() + rest)):
            return problem
        message = f"RViz can load {uri} only if this file goes through xacro"
        return None if is_unexpanded(self._file) else _Problem(UNLOADABLE_MESH, "$", message, self._portable(uri), True)

    def _unloadable(self, uri: str, scheme: str) -> _Problem:
        file, hint = self._file, self._portable(uri) or "write package://NAME/... or file:///..."
        if scheme not in ("", "model"):
            return _Problem(UNLOADABLE_MESH, scheme, f"RViz cannot load {uri}", hint)
        is_for_ros = file.workspace.uses_of(file.path).is_loaded or (
            file.package and not scheme and not self._is_for_mujoco
        )
        may_be_for_others = not is_for_ros and not uri.startswith(("/", "package:"))
        message = f"RViz cannot load {uri}, which begins with neither package:// nor file://"
        return _Problem(UNLOADABLE_MESH, scheme, message, hint, may_be_for_others)

    def _of_url(self, scheme: str, path: str) -> _Problem | None:
        if scheme == "package":
            package, _, relative = path.partition("/")
            if folder := self._inputs.locate_package(package):
                return self._problem_in(package, folder, relative)
            return _Problem(MISSING_PACKAGE, package, f"package '{package}' is not found", self._renamed(package, path))
        if scheme != "file":
            return None
        for package, folder in self._inputs.packages.items():
            if folder and path.startswith(folder + os.sep):
                return self._problem_in(package, folder, path.removeprefix(folder))
        return self._missing(os.sep, path.lstrip(os.sep), os.sep)

    def _renamed(self, package: str, path: str) -> str | None:
        """A hint if the file is in the robot's own package. CAD exporters write the model's name for the package's."""
        own = self._file.package
        return self._portable(path) if own and package not in own.dependencies else None

    def _portable(self, uri: str) -> str | None:
        """A hint with the package:// form, if the end of a path names a file of the robot's own package."""
        package = self._file.package
        if package and uri.startswith("."):
            uri = os.path.normpath(os.path.join(os.path.dirname(self._file.name), uri))
        first_part, *others = uri.replace("\\", "/").split("/")
        parts = [first_part, *filter(None, others)]
        for start in range(len(parts)):
            owner = (start and self._file.workspace.package(parts[start - 1])) or package
            relative = "/".join(parts[start:])
            if owner and parts[start] not in ("", ".", "..") and self._inputs.kind_of(f"{owner.source}/{relative}"):
                return f"write package://{owner.name}/{relative}"
        return None

    def _problem_in(self, package: str, folder: str, relative: str) -> _Problem | None:
        relative, own = os.path.normpath(relative.lstrip("/")), self._file.workspace.package(package)
        is_there = self._inputs.kind_of(os.path.join(folder, relative))
        if not is_there and not (own and self._inputs.kind_of(os.path.join(own.source, relative))):
            return self._missing(folder, relative, f"package://{package}/")
        if own is None or (is_there and self._file.in_build):
            return None
        if package not in self._installations:
            self._installations[package] = Installation(own, self._inputs)
        if is_there and self._installations[package].may_share(relative):
            return None
        top = relative.partition(os.sep)[0]
        fix = f"add install(DIRECTORY {top} DESTINATION share/{package}) to CMakeLists.txt, or the like to setup.py"
        message = f"package '{package}' does not install '{top}', or not all of it"
        is_run_from_sources = is_there and own.build_type == "catkin" and not self._installations[package].shares_data()
        return _Problem(MESH_NOT_INSTALLED, message, message, fix, bool(is_run_from_sources))

    def _missing(self, folder: str, relative: str, shown: str) -> _Problem | None:
        """Name the first part of the path that is not there."""
        parts = relative.split(os.sep)
        for count, part in enumerate(parts, start=1):
            if not self._inputs.kind_of(path := os.path.join(folder, part)):
                if path not in self._absent:
                    self._absent[path] = self._absence(folder, parts[:count], count == len(parts), shown)
                return self._absent[path]
            folder = path
        return None

    def _absence(self, folder: str, parts: list[str], is_file: bool, shown: str) -> _Problem:
        *above, name = parts
        hint = None
        beside = self._inputs.glob(os.path.join(glob.escape(folder), "*"))
        if len(self._absent) < MOST_SUGGESTIONS:
            names = [os.path.basename(path) for path in beside]
            same_letters = next((it for it in names if it.lower() == name.lower()), None)
            hint = (
                f"it is spelt '{same_letters}', and letter case counts" if same_letters else suggestion_for(name, names)
            )
        message = f"there is no {'file' if is_file else 'folder'} {shown}{'/'.join(parts)}"
        if above and not beside:
            message = f"the folder {shown}{'/'.join(above)} is empty"
        return _Problem(MISSING_MESH, f"{shown} {'misspelt' if hint else 'absent'}", message, hint)
