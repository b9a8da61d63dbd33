"""A manifest that makes colcon build its package in the wrong way."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.package.additions import hint_for
from colcon_rosxml.check.package.manifests import is_manifest, manifest_of
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Edit, Place, did_you_mean
from colcon_rosxml.workspace.install_rules.reading import Installation
from colcon_rosxml.workspace.package import CMAKE_FREE, WorkspacePackage

WRONG_BUILD_TYPE = Rule(
    "wrong-build-type",
    "warning",
    """A manifest has no <build_type>, or one that does not fit the package.

    colcon builds a package that names none as a catkin package. It then leaves the package out of AMENT_PREFIX_PATH, so
    ros2 launch and $(find-pkg-share) do not find it. rosxml check --fix adds a missing line, unless the package may
    also build with catkin.
    """,
)
_TYPES = ("ament_cmake", "ament_python", "catkin", "cmake", CMAKE_FREE)


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if not (file.package and is_manifest(file) and (manifest := manifest_of(file)) and manifest.format):
        return
    named = [export for export in manifest.exports if export.tag == "build_type"]
    names_catkin = any(dependency.name == "catkin" for dependency in manifest.dependencies)
    fitting, is_sure = _fitting_type(file.package, names_catkin, file)
    if fitting and not named:
        tools = (it.line for it in manifest.dependencies if it.tag == "buildtool_depend")
        message = f"there is no <build_type>, so colcon builds this {fitting} package as a catkin package"
        edit = Edit(manifest.path, "build_type", fitting)
        hint = hint_for(edit) if is_sure else f"unless it must build with catkin too, {hint_for(edit)}"
        yield WRONG_BUILD_TYPE.at(Place(file.path, next(tools, 1)), message, hint, fix=[edit] if is_sure else [])
    for export in named:
        name, place = export.text.strip(), Place(file.path, export.line)
        if name not in _TYPES and (meant := did_you_mean(name, _TYPES)) and name != "make":
            yield WRONG_BUILD_TYPE.at(place, f"colcon knows no <build_type> '{name}'", meant)
        elif fitting and len(named) == 1 and name in _TYPES[:3] and name != fitting:
            message = f"the <build_type> is {name}, but the package is written for {fitting}"
            yield WRONG_BUILD_TYPE.at(place, message, f"change it to {fitting}")


def _fitting_type(package: WorkspacePackage, names_catkin: bool, file: CheckedFile) -> tuple[str | None, bool]:
    """Return the ROS 2 build type that the package's files ask for, and whether nothing speaks for catkin too."""
    has_cmake, has_setup = (file.inputs.kind_of(f"{package.source}/{it}") for it in ("CMakeLists.txt", "setup.py"))
    if has_setup and not has_cmake:
        return "ament_python", True
    if not has_cmake or (has_setup and package.build_type == "ament_python"):
        return None, False
    rules = Installation(package._replace(build_type="cmake"), file.inputs).rules
    if rules.framework != "ament" or rules.uses_catkin or (names_catkin and not rules.is_always_ament):
        return None, False
    return "ament_cmake", rules.is_always_ament and not names_catkin
