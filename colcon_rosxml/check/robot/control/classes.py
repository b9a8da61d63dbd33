"""Findings about the plugin classes that hardware, transmissions and controllers name."""

from collections.abc import Iterable

from colcon_rosxml.check.robot.variants import packages_around
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import did_you_mean, listed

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
        if self._is_in((it.name for it in packages_around(self._file)), name):
            return None
        workspace = self._file.workspace
        if package := workspace.package(prefix):
            self._file.consulted.add(package.source)
            if self._is_in((prefix, *workspace.package_names()), name):  # it need not be named after its package
                return None
            declared = workspace.names_in(prefix, "plugin-class")
            hint = did_you_mean(name, declared) or (declared and f"'{prefix}' declares {listed(declared)}")
            return f"no package declares the class '{name}'", hint or f"'{prefix}' has no XML file with a <class>"
        if name in _IN_ROS_2:
            return f"current releases of ros2_control have no class '{name}'", f"write {_IN_ROS_2[name]}"
        namesakes = (it for it in _STOCK_CLASSES if prefix in _STOCK and it.endswith(f"/{name.rpartition('/')[2]}"))
        near_by = (
            it for package in packages_around(self._file) for it in workspace.names_in(package.name, "plugin-class")
        )
        hint = did_you_mean(name, [*_STOCK_CLASSES, *near_by]) or next((f"write {it}" for it in namesakes), "")
        return (
            (f"there is no class '{name}'", hint) if hint and not self._is_in(workspace.package_names(), name) else None
        )

    def _is_in(self, packages: Iterable[str], name: str) -> bool:
        return any(self._file.workspace.defines(package, "plugin-class", name) for package in packages)
