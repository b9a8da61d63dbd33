"""The controllers that other files declare."""

import re
from collections.abc import Iterable

from colcon_rosxml.check.parameters.controllers.sections import ControllerFile
from colcon_rosxml.check.robot.variants import texts_in
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.workspace.package import WorkspacePackage


def declared_in(file: CheckedFile, packages: Iterable[WorkspacePackage]) -> set[str] | None:
    """The controllers of ros2_control. None if these packages declare none, or have names that are computed."""
    declared: set[str] = set()
    for name, text in (it for package in packages for it in texts_in(file, package, "yaml")):
        if "ros__parameters" in text and "type:" in text and "ontroller" in text:
            controllers = read_controllers(text, name)
            if controllers is None or not all(re.fullmatch(r"\w+", it) for it in controllers.types):
                return None
            declared.update(controllers.declared)
    return declared or None


def read_controllers(text: str, path: str) -> ControllerFile | None:
    """None for a file that is not valid YAML."""
    from colcon_rosxml.core.yaml_reader import compose_yaml

    try:
        return ControllerFile(compose_yaml(text, path))
    except RosxmlError:
        return None
