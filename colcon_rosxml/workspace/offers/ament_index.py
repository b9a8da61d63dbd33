"""What a package that is installed under a prefix offers, read where launch_ros, rclcpp and pluginlib read it."""

import glob
import os

from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.workspace.facts.plugins import classes_in
from colcon_rosxml.workspace.offers.offer import Offer

_INDEX = "share/ament_index/resource_index"
_PLUGINS = "*__pluginlib__plugin"


def lists(inputs: Inputs, prefix: str, package: str) -> bool:
    """Return whether the index under a prefix has a package. One of ROS 1 is in no index."""
    return inputs.kind_of(os.path.join(prefix, _INDEX, "packages", package)) is not None


def has_code(inputs: Inputs, prefix: str) -> bool:
    """Return whether a prefix has programs and libraries at all, and is not a copy of the share folders alone."""
    return inputs.kind_of(os.path.join(prefix, "lib")) == "folder"


def programs(inputs: Inputs, prefix: str, package: str) -> Offer:
    paths = inputs.glob(os.path.join(glob.escape(os.path.join(prefix, "lib", package)), "*"))
    names = tuple(os.path.basename(it) for it in paths if inputs.kind_of(it) == "executable")
    return Offer(names, has_code(inputs, prefix))


def components(inputs: Inputs, prefix: str, package: str) -> Offer:
    lines = _lines(inputs, os.path.join(prefix, _INDEX, "rclcpp_components", package))
    return Offer(tuple(line.partition(";")[0] for line in lines), bool(lines) or has_code(inputs, prefix))


def classes(inputs: Inputs, prefix: str, package: str) -> Offer:
    resources = inputs.glob(os.path.join(glob.escape(prefix), _INDEX, _PLUGINS, glob.escape(package)))
    paths = (os.path.join(prefix, line) for resource in resources for line in _lines(inputs, resource))
    found = [classes_in(inputs.read_optional(path), package) for path in paths]
    return Offer(tuple(name for names in found for name in names or ()), None not in found)


def packages_with_classes(inputs: Inputs, prefix: str) -> list[str]:
    return sorted(
        {os.path.basename(it) for it in inputs.glob(os.path.join(glob.escape(prefix), _INDEX, _PLUGINS, "*"))}
    )


def _lines(inputs: Inputs, path: str) -> list[str]:
    return [line for line in (inputs.read_optional(path) or b"").decode(errors="replace").splitlines() if line]
