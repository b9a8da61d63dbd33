"""A manifest that makes colcon build its package in the wrong way."""

import os
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.package.additions import Addition
from colcon_rosxml.check.package.manifests import is_manifest, manifest_of
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place, did_you_mean
from colcon_rosxml.workspace.install_rules.reading import Installation
from colcon_rosxml.workspace.package import CMAKE_FREE, WorkspacePackage

WRONG_BUILD_TYPE = Rule(
    "wrong-build-type",
    "warning",
    """A manifest has no <build_type>, or one that does not fit the package.

    colcon builds a package that names none as a catkin package. It then leaves the package out of AMENT_PREFIX_PATH, so
    ros2 launch and $(find-pkg-share) do not find it. rosxml check --fix adds a missing line.
    """,
)
_TYPES = ("ament_cmake", "ament_python", "catkin", "cmake", CMAKE_FREE)


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if not (file.package and is_manifest(file) and (manifest := manifest_of(file)) and manifest.format):
        return
    named = [export for export in manifest.exports if export.tag == "build_type"]
    fitting = _fitting_type(file.package, file)
    if fitting and not named:
        tools = (it.line for it in manifest.dependencies if it.tag == "buildtool_depend")
        message = f"there is no <build_type>, so colcon builds this {fitting} package as a catkin package"
        hint = Addition(manifest.path, "build_type", fitting).hint
        yield WRONG_BUILD_TYPE.at(Place(file.path, next(tools, 1)), message, hint)
    for export in named:
        name, place = export.text.strip(), Place(file.path, export.line)
        if name not in _TYPES and (meant := did_you_mean(name, _TYPES)) and name != "make":
            yield WRONG_BUILD_TYPE.at(place, f"colcon knows no <build_type> '{name}'", meant)
        elif fitting and len(named) == 1 and name in _TYPES[:3] and name != fitting:
            message = f"the <build_type> is {name}, but the package is written for {fitting}"
            yield WRONG_BUILD_TYPE.at(place, message, f"change it to {fitting}")


def _fitting_type(package: WorkspacePackage, file: CheckedFile) -> str | None:
    """The ROS 2 build type that the package's files ask for, if they leave no doubt."""
    cmake, setup = (os.path.join(package.source, it) for it in ("CMakeLists.txt", "setup.py"))
    has_cmake, has_setup = file.inputs.kind_of(cmake), file.inputs.kind_of(setup)
    if has_setup and not has_cmake:
        return "ament_python"
    if not has_cmake or (has_setup and package.build_type == "ament_python"):
        return None
    is_ament = Installation(package._replace(build_type="cmake"), file.inputs).rules.framework == "ament"
    is_for_both = b"catkin_package" in file.inputs.read(cmake)
    return "ament_cmake" if is_ament and not is_for_both else None
