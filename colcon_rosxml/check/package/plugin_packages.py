"""The packages that a file needs because it names their plugins."""

import glob
import os
import re
from collections.abc import Iterator

from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.workspace.facts.records import PackageMention, Use
from colcon_rosxml.workspace.facts.tags import YamlTags

_CLASS = r"(([a-z][a-z0-9]*_[a-z0-9_]+)(?:/|::)[A-Z][\w:]*)"
_LIBRARIES = {
    r"(gazebo_ros2?_control)": r"\1",
    r"(\w+_ros2_control)-system": r"\1",
    r"gazebo_ros_(?:camera|diff_drive|gpu_laser|imu_sensor|laser|p3d|planar_move|ray_sensor)": "gazebo_plugins",
}
_RELEASED = r"""(?x)
    (?:position|velocity|effort)_controllers | (?:gazebo|gz|ign)_ros2_control | diagnostic_aggregator
    | (?:joint_state|imu_sensor|force_torque_sensor|range_sensor)_(?:broadcaster|controller)
    | (?:diff_drive|joint_trajectory|forward_command|admittance|mecanum_drive|tricycle|\w+_steering)_controller
"""
"""The plugins whose first part is known to be their package."""
_NO_PLUGIN_PACKAGE = r"(?:mock|fake|test)_\w+|\w+_(?:msgs|srvs|interfaces)|nav2_\w+|dwb_\w+"


def plugins_in(file: CheckedFile) -> Iterator[PackageMention]:
    """Yield the package of each plugin. The first part of a class's name is one only by custom."""
    for use in _plugins_named(file):
        if use.kind == "plugin-library":
            for library, owner in _LIBRARIES.items():
                if known := re.fullmatch(library, use.name.removeprefix("lib").removesuffix(".so")):
                    yield PackageMention(known.expand(owner), use.line, use.column)
        elif (found := re.match(_CLASS, use.name)) and (package := _package_of(found[1], found[2], file)):
            is_sure = re.fullmatch(_RELEASED, package) or file.workspace.package(package)
            yield PackageMention(package, use.line, use.column, is_guess=not is_sure)


def _plugins_named(file: CheckedFile) -> list[Use]:
    if not file.may_have_key("ros__parameters", "_controller/", "_controllers/"):
        return file.facts.used("plugin-library", "plugin-class")
    settings = ((tag, key) for tag in YamlTags(file.text) for key in tag.attributes)
    named = ((tag, key) for tag, key in settings if key.rpartition(".")[2] in ("type", "plugin"))
    return [Use("plugin-class", tag.attributes[key], *tag.position(key)) for tag, key in named]


def _package_of(plugin: str, prefix: str, file: CheckedFile) -> str | None:
    if file.package is None or prefix in (file.package.name, *file.package.dependencies):
        return None
    if re.fullmatch(_RELEASED, prefix):
        return None if "Gripper" in plugin else prefix  # those are in a package of their own
    if re.fullmatch(_NO_PLUGIN_PACKAGE, prefix):
        return None
    if file.workspace.package(prefix):
        return prefix
    if owner := next((it for it in file.workspace.package_names() if _declares(it, plugin, file)), None):
        return owner
    # A C++ namespace says little, and a declared package with a like name may well be the one.
    is_declared = any(prefix.startswith(it) or it.startswith(prefix) for it in file.package.dependencies)
    return prefix if "/" in plugin and not is_declared else None


def _declares(name: str, plugin: str, file: CheckedFile) -> bool:
    """Only the packages beside the file's own, and those of the plugin's family, are searched."""
    package = file.workspace.package(name)
    assert package and file.package
    is_beside = os.path.dirname(package.source) == os.path.dirname(file.package.source)
    if not is_beside and name.partition("_")[0] != plugin.partition("_")[0]:
        return False
    patterns = (os.path.join(glob.escape(package.source), it) for it in ("*.xml", "*/*plugin*.xml", "plugin*/*.xml"))
    paths = (path for pattern in patterns for path in file.inputs.glob(pattern) if not path.endswith("/package.xml"))
    return any(f'"{plugin}"'.encode() in (file.inputs.read_optional(path) or b"") for path in paths)
