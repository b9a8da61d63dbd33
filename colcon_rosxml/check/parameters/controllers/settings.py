"""Findings about how a parameter file declares and sets up the controllers of ros2_control."""

import re
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.robot.control.classes import UNKNOWN_PLUGIN_CLASS, PluginClasses
from colcon_rosxml.check.robot.variants import suggestion_for
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic
from colcon_rosxml.workspace.facts.controllers import ControllerFile, Section, place_of

UNCONFIGURED_CONTROLLER = Rule(
    "unconfigured-controller",
    "warning",
    """A controller does not get a setting that it needs, or gets it as the wrong kind of number.

    The controller then fails to load or to configure. In ros2_control, only the type stands under the controller
    manager. The other settings stand under a top-level key with the controller's name, and 1 is not the same as 1.0.
    It is a note where another file may give the setting.
    """,
    in_build=True,
)
_NEEDED = {
    "joint_trajectory_controller/JointTrajectoryController": ("joints", "command_interfaces", "state_interfaces"),
    "diff_drive_controller/DiffDriveController": ("left_wheel_names", "right_wheel_names"),
    "forward_command_controller/ForwardCommandController": ("joints", "interface_name"),
    "position_controllers/JointGroupPositionController": ("joints",),
    "velocity_controllers/JointGroupVelocityController": ("joints",),
    "effort_controllers/JointGroupEffortController": ("joints",),
    "position_controllers/GripperActionController": ("joint",),
    "effort_controllers/GripperActionController": ("joint",),
    "parallel_gripper_action_controller/GripperActionController": ("joint",),
    "imu_sensor_broadcaster/IMUSensorBroadcaster": ("sensor_name", "frame_id"),
}
_DECIMALS = {
    "JointTrajectoryController": r"action_monitor_rate|cmd_timeout|gains\..*\.(p|i|d|ff_velocity_scale)"
    r"|constraints\.(goal_time|stopped_velocity_tolerance|.*\.(goal|trajectory))",
    "DiffDriveController": r"\w*wheel_(radius|separation)\w*|cmd_vel_timeout|publish_rate|\w+_covariance_diagonal"
    r"|(linear\.x|angular\.z)\.m(ax|in)_\w+",
    "GripperActionController": r"action_monitor_rate|goal_tolerance|max_effort|stall_(timeout|velocity_threshold)",
}


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if not (file.may_have_key("ros__parameters") and file.may_have_key("ontroller")):
        return
    controllers, classes = ControllerFile(file.yaml), PluginClasses(file)
    for name, declared in controllers.types.items():
        if problem := classes.problem_with(declared.text):
            yield UNKNOWN_PLUGIN_CLASS.at(place_of(declared.value, file.path), *problem)
        elif declared.text in _NEEDED and not any(it.name in (name, "*", "**") for it in controllers.sections):
            yield from _check_sectionless(name, controllers, file.path)
    for manager in controllers.managers:
        if (rate := manager.settings.get("update_rate")) and rate.value.tag.endswith(":float"):
            message = f"the update_rate of the controller manager is {rate.text}, but must be a whole number"
            yield UNCONFIGURED_CONTROLLER.at(place_of(rate.value, file.path), message, "leave out the decimal point")
    for section in controllers.sections:
        if sum(it.name in (section.name, "*", "**") for it in controllers.sections) == 1:
            yield from _check_needed(section, controllers.type_of(section), file.path)
        yield from _check_decimals(section, controllers.type_of(section), file.path)


def _check_sectionless(name: str, controllers: ControllerFile, path: str) -> Iterator[Diagnostic]:
    """Check a controller with no section. Its settings may be in another file, unless they are plainly here."""
    needed = _NEEDED[controllers.types[name].text][0]
    for manager in controllers.managers:
        if setting := manager.settings.get(f"{name}.{needed}") or manager.settings.get(
            f"{name}.ros__parameters.{needed}"
        ):
            message = f"the controller '{name}' does not see its settings under the controller manager"
            hint = f"keep only the type here, and put the rest under a top-level '{name}:' and 'ros__parameters:'"
            yield UNCONFIGURED_CONTROLLER.at(place_of(setting.key, path), message, hint)
            return
    for section in controllers.sections:
        if needed in section.settings and not controllers.type_of(section):
            message = f"the controller '{name}' has no settings, and no controller has the name '{section.name}'"
            yield UNCONFIGURED_CONTROLLER.at(place_of(section.key, path), message, "give both the same name")
            return


def _check_needed(section: Section, kind: str, path: str) -> Iterator[Diagnostic]:
    for name in [name for name in _NEEDED.get(kind, ()) if name not in section.settings][:1]:
        others = (it for it in section.settings if it not in _NEEDED[kind])
        near = next((it for it in others if suggestion_for(it, [name]) or it.rstrip("s") == name.rstrip("s")), None)
        yield UNCONFIGURED_CONTROLLER.at(
            place_of(section.settings[near].key if near else section.key, path),
            f"the controller '{section.name}' needs the setting '{name}'",
            f"'{near}' seems to be misspelt" if near else "add it, unless another file gives it",
            severity=None if near else "note",
        )


def _check_decimals(section: Section, kind: str, path: str) -> Iterator[Diagnostic]:
    pattern = _DECIMALS.get(kind.rpartition("/")[2]) if kind in _NEEDED else None
    for name, setting in section.settings.items() if pattern else ():
        if pattern and re.fullmatch(pattern, name) and {it.tag.rpartition(":")[2] for it in setting.items} == {"int"}:
            message = f"the controller '{section.name}' needs a decimal point in '{name}'"
            yield UNCONFIGURED_CONTROLLER.at(place_of(setting.key, path), message, f"write {setting.items[0].value}.0")
