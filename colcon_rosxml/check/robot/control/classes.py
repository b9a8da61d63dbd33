"""Findings about the plugin classes that hardware, transmissions and controllers name."""

import glob
import os
from functools import cached_property

from colcon_rosxml.check.robot.variants import packages_around, text_at
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import did_you_mean, listed
from colcon_rosxml.workspace.facts.tags import XmlTags
from colcon_rosxml.workspace.package import WorkspacePackage

UNKNOWN_PLUGIN_CLASS = Rule(
    "unknown-plugin-class",
    "warning",
    """The class of a hardware plugin or a controller is not one that pluginlib can find.

    The controller manager then loads nothing for it. The name must be the one in the plugin's XML file, letter for
    letter; older releases of ros2_control also keep the blanks around it. A class from outside the workspace is
    reported only if it is a misspelt or an old form of a class of ros2_control.
    """,
    in_build=True,
)
_STOCK = {
    "mock_components": "GenericSystem",
    "gazebo_ros2_control": "GazeboSystem",
    "gz_ros2_control": "GazeboSimSystem",
    "ign_ros2_control": "IgnitionSystem",
    "transmission_interface": "SimpleTransmission DifferentialTransmission FourBarLinkageTransmission",
    "ackermann_steering_controller": "AckermannSteeringController",
    "admittance_controller": "AdmittanceController",
    "bicycle_steering_controller": "BicycleSteeringController",
    "diff_drive_controller": "DiffDriveController",
    "effort_controllers": "JointGroupEffortController GripperActionController",
    "force_torque_sensor_broadcaster": "ForceTorqueSensorBroadcaster",
    "forward_command_controller": "ForwardCommandController MultiInterfaceForwardCommandController",
    "gpio_controllers": "GpioCommandController",
    "imu_sensor_broadcaster": "IMUSensorBroadcaster",
    "joint_state_broadcaster": "JointStateBroadcaster",
    "joint_trajectory_controller": "JointTrajectoryController",
    "mecanum_drive_controller": "MecanumDriveController",
    "parallel_gripper_action_controller": "GripperActionController",
    "pid_controller": "PidController",
    "position_controllers": "JointGroupPositionController GripperActionController",
    "range_sensor_broadcaster": "RangeSensorBroadcaster",
    "tricycle_controller": "TricycleController",
    "velocity_controllers": "JointGroupVelocityController",
}
_STOCK_CLASSES = [f"{package}/{name}" for package, names in _STOCK.items() for name in names.split()]
_IN_ROS_2 = {
    "joint_state_controller/JointStateController": "joint_state_broadcaster/JointStateBroadcaster",
    "effort_controllers/JointEffortController": "effort_controllers/JointGroupEffortController",
    "position_controllers/JointPositionController": "position_controllers/JointGroupPositionController",
    "velocity_controllers/JointVelocityController": "velocity_controllers/JointGroupVelocityController",
}


class PluginClasses:
    """The classes that a file can count on."""

    def __init__(self, file: CheckedFile) -> None:
        self._file = file

    def problem_with(self, name: str) -> tuple[str, str] | None:
        """Return the message and the hint for a class that will not be found."""
        if name in _STOCK_CLASSES or "$" in name:
            return None
        prefix = name.replace("::", "/").partition("/")[0]
        package = self._file.workspace.package(prefix)
        declared = self._declared_by(package) if package else []
        if name in declared or name in self._near_by:
            return None
        if package and name not in self._anywhere:
            hint = did_you_mean(name, declared) or (declared and f"'{prefix}' declares {listed(declared)}")
            return f"no package declares the class '{name}'", hint or f"'{prefix}' has no XML file with a <class>"
        if name in _IN_ROS_2:
            return f"current releases of ros2_control have no class '{name}'", f"write {_IN_ROS_2[name]}"
        namesakes = (it for it in _STOCK_CLASSES if prefix in _STOCK and it.endswith(f"/{name.rpartition('/')[2]}"))
        hint = did_you_mean(name, [*_STOCK_CLASSES, *self._near_by]) or next((f"write {it}" for it in namesakes), "")
        return (f"there is no class '{name}'", hint) if hint and name not in self._anywhere else None

    @cached_property
    def _near_by(self) -> list[str]:
        return [name for package in packages_around(self._file) for name in self._declared_by(package)]

    @cached_property
    def _anywhere(self) -> list[str]:
        """The classes of the whole workspace, since one need not be named after its package."""
        workspace = self._file.workspace
        packages = filter(None, map(workspace.package, workspace.package_names()))
        return [name for package in packages for name in self._declared_by(package)]

    def _declared_by(self, package: WorkspacePackage) -> list[str]:
        """Return the classes of a package. pluginlib knows one by its name, or by its C++ type if it has none."""
        patterns = (os.path.join(glob.escape(package.source), it) for it in ("*.xml*", "*/*.xml*", "*/*/*plugin*.xml*"))
        paths = (path for pattern in patterns for path in self._file.inputs.glob(pattern) if ".launch" not in path)
        names = (name for path in paths for name in _classes_in(text_at(self._file, path)))
        return [name.replace("@PROJECT_NAME@", package.name) for name in names]


def _classes_in(text: str) -> list[str]:
    tags = iter(XmlTags(text) if "<class" in text else ())
    if not (root := next(tags, None)) or root.name not in ("library", "class_libraries"):
        return []
    return [tag.attributes.get("name", tag.attributes.get("type", "")) for tag in tags if tag.name == "class"]
