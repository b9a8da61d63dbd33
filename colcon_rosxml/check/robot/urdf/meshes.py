"""Findings about the meshes and textures that a URDF names."""

import glob
import os
import re
from collections.abc import Callable, Iterator

from colcon_rosxml.check.examine.failures import MISSING_PACKAGE
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.core.diagnostics import Diagnostic, did_you_mean
from colcon_rosxml.core.inputs import Inputs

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

    RViz and Gazebo look in the install space, and show the robot without it.
    """,
    in_build=True,
    once=True,
)
_Problem = tuple[Rule, str, str]
"""A finding's rule, message and fix."""


def check_elements(robot: Robot) -> Iterator[Diagnostic]:
    """One finding for each thing that is missing: a whole package or folder counts once."""
    meshes = _Meshes(robot.file.inputs, lambda name: (it := robot.file.workspace.package(name)) and it.source)
    seen: set[str | _Problem] = set()
    for part in robot.root.elements():
        for element in part.walk() if part.name in ("link", "material") else ():
            if element.name in ("mesh", "texture") and (uri := element.attributes.get("filename", "")) not in seen:
                seen.add(uri)
                if (problem := meshes.problem_with(uri)) and problem not in seen:
                    seen.add(problem)
                    yield problem[0].at_element(element, *problem[1:], within=part, attribute="filename")


class _Meshes:
    def __init__(self, inputs: Inputs, source_folder: Callable[[str], str | None]) -> None:
        self._inputs = inputs
        self._source_folder = source_folder

    def problem_with(self, uri: str) -> _Problem | None:
        if uri.startswith("package://"):
            package, _, relative = uri.removeprefix("package://").partition("/")
            folder = self._inputs.locate_package(package)
            if folder is None:
                return MISSING_PACKAGE, f"package '{package}' is not found", "install it, or fix the name"
            return self._problem_in(package, folder, relative)
        path = uri.removeprefix("file://")
        if not os.path.isabs(path):
            return None  # relative to we know not what, or in a simulator's own scheme
        for package, folder in self._inputs.packages.items():
            if folder and path.startswith(folder + os.sep):
                return self._problem_in(package, folder, path.removeprefix(folder))
        return self._missing(os.sep, path.lstrip(os.sep), os.sep)

    def _problem_in(self, package: str, folder: str, relative: str) -> _Problem | None:
        relative = os.path.normpath(relative.lstrip("/"))
        top = relative.partition(os.sep)[0]
        if self._inputs.kind_of(os.path.join(folder, relative)):
            is_installed = self._seems_installed(folder, top)
        elif (sources := self._source_folder(package)) and self._inputs.kind_of(os.path.join(sources, relative)):
            is_installed = False
        else:
            return self._missing(folder, relative, f"package://{package}/")
        if is_installed:
            return None
        fix = f"add install(DIRECTORY {top} DESTINATION share/{package}) to CMakeLists.txt, or the like to setup.py"
        return MESH_NOT_INSTALLED, f"package '{package}' does not install '{top}', or not all of it", fix

    def _seems_installed(self, folder: str, top: str) -> bool:
        """Without a build we can only be sure that a folder is not installed when the build script never names it."""
        for script in ("CMakeLists.txt", "setup.py"):
            if self._inputs.kind_of(path := os.path.join(folder, script)):
                text = re.sub(r"#.*", "", self._inputs.read(path).decode(errors="replace"))
                may_take_all = (
                    r"add_subdirectory|GLOB|DIRECTORY\s+\"?(\.|\$\{\w*SOURCE_DIR\})/?[\s\"]|walk\(|\*\*|rosbuild_"
                )
                return top in text or bool(re.search(may_take_all, text)) or self._has_own_build_type(folder)
        return True

    def _has_own_build_type(self, folder: str) -> bool:
        manifest = self._inputs.read_optional(os.path.join(folder, "package.xml")) or b""
        return bool(re.search(rb"<build_type>\s*rosxml\s*<", manifest))

    def _missing(self, folder: str, relative: str, shown: str) -> _Problem | None:
        """Name the first part of the path that is not there."""
        parts = relative.split(os.sep)
        for count, part in enumerate(parts, start=1):
            if not self._inputs.kind_of(os.path.join(folder, part)):
                names = [os.path.basename(path) for path in self._inputs.glob(os.path.join(glob.escape(folder), "*"))]
                same_letters = next((name for name in names if name.lower() == part.lower()), None)
                fix = same_letters and f"it is spelt '{same_letters}', and letter case counts"
                kind = "file" if count == len(parts) else "folder"
                message = f"there is no {kind} {shown}{'/'.join(parts[:count])}"
                return MISSING_MESH, message, fix or did_you_mean(part, names) or "add it, or fix the path"
            folder = os.path.join(folder, part)
        return None
