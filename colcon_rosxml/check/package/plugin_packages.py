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
    r"gazebo_ros_control": "gazebo_ros_control",
    r"gazebo_ros2_control": "gazebo_ros2_control",
    r"gz_ros2_control-system": "gz_ros2_control",
    r"ign_ros2_control-system": "ign_ros2_control",
}
_RELEASED = r"""(?x)
    (?:position|velocity|effort)_controllers | (?:gazebo|gz|ign)_ros2_control
    | (?:joint_state|imu_sensor|force_torque_sensor|range_sensor)_(?:broadcaster|controller)
    | (?:diff_drive|joint_trajectory|forward_command|admittance|mecanum_drive|tricycle|\w+_steering)_controller
"""
"""The plugins whose first part is known to be their package."""
_PART_OF_ANOTHER = r"(?:mock|fake|test)_\w+|\w+_(?:msgs|srvs|interfaces?)|nav2_\w+|dwb_\w+"


def plugins_in(file: CheckedFile) -> Iterator[tuple[PackageMention, bool]]:
    """Each with whether it is sure to be a package. The first part of a class's name is one only by custom."""
    if file.kind in ("template", "urdf") and "<plugin" in file.text:
        text, pattern = without_comments(file.text), _HARDWARE
    elif file.kind == "yaml" and re.search(r"ros__parameters|_controllers?/", file.text):
        text, pattern = without_comments(file.text), _IN_PARAMETERS
    else:
        return
    lines = Lines(text)
    for found in re.finditer(_GAZEBO_LIBRARY, text):
        if found[1] in _LIBRARIES:
            yield PackageMention(_LIBRARIES[found[1]], lines.at(found.start(1))), True
    for found in re.finditer(pattern, text):
        if package := _package_of(found[1], found[2], file):
            yield PackageMention(package[0], lines.at(found.start(1))), package[1]


def _package_of(plugin: str, prefix: str, file: CheckedFile) -> tuple[str, bool] | None:
    if file.package is None or prefix in (file.package.name, *file.package.dependencies):
        return None
    if prefix == "position_controllers" and "Gripper" in plugin:
        return None  # these are in packages of their own
    if re.fullmatch(_RELEASED, prefix):
        return prefix, True
    if re.fullmatch(_PART_OF_ANOTHER, prefix) and not plugin.endswith(("Hardware", "System", "Interface")):
        return None
    if file.workspace.package(prefix):
        return prefix, True
    if owner := next((it for it in file.workspace.package_names() if _declares(it, plugin, file)), None):
        return owner, True
    is_near = any(prefix.partition("_")[0] == it.partition("_")[0] for it in file.package.dependencies)
    is_guess = "/" in plugin and not is_near and not prefix.startswith(("mock_", "fake_", "test_"))
    return (prefix, False) if is_guess else None


def _declares(name: str, plugin: str, file: CheckedFile) -> bool:
    package = file.workspace.package(name)
    assert package
    patterns = (os.path.join(glob.escape(package.source), it) for it in ("*.xml", "*/*plugin*.xml", "plugin*/*.xml"))
    paths = (path for pattern in patterns for path in file.inputs.glob(pattern) if not path.endswith("/package.xml"))
    return any(f'"{plugin}"'.encode() in (file.inputs.read_optional(path) or b"") for path in paths)
