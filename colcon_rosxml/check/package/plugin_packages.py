"""The packages that a file needs because it names their plugins."""

import glob
import os
import re
from collections.abc import Iterator

from colcon_rosxml.check.launch.mentions.markup import Lines, without_comments
from colcon_rosxml.check.launch.mentions.records import PackageMention
from colcon_rosxml.check.subjects import CheckedFile

_CLASS = r"(([a-z][a-z0-9]*_[a-z0-9_]+)(?:/|::)[A-Z][\w:]*)"
_HARDWARE = rf"<plugin>\s*{_CLASS}\s*</plugin>"
_IN_PARAMETERS = rf"""\b(?:type|plugin):[ \t]*["']?{_CLASS}"""
_GAZEBO_LIBRARY = r"""<plugin\s[^<>]*?filename\s*=\s*["'](?:lib)?([\w-]+?)(?:\.so)?["']"""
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
    """The first part of a class's name is one only by custom."""
    if file.kind in ("template", "urdf") and "<plugin" in file.text:
        text, pattern = without_comments(file.text), _HARDWARE
    elif file.kind == "yaml" and re.search(r"ros__parameters|_controllers?/", file.text):
        text, pattern = without_comments(file.text), _IN_PARAMETERS
    else:
        return
    lines = Lines(text)
    for found in re.finditer(_GAZEBO_LIBRARY, text):
        for library, owner in _LIBRARIES.items():
            if known := re.fullmatch(library, found[1]):
                yield PackageMention(known.expand(owner), lines.at(found.start(1)))
    for found in re.finditer(pattern, text):
        if package := _package_of(found[1], found[2], file):
            is_sure = re.fullmatch(_RELEASED, package) or file.workspace.package(package)
            yield PackageMention(package, lines.at(found.start(1)), is_guess=not is_sure)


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
