"""The plugin classes of ros2_control and Nav2, and the parameters of the controllers, for a machine that lacks them.

They are read from these versions. Rolling counts as Lyrical.

    release   ros2_control   ros2_controllers   navigation2
    Humble    2.54.0         2.54.0             1.1.20
    Jazzy     4.46.0         4.42.1             1.3.13
    Kilted    5.16.0         5.17.0             1.4.2
    Lyrical   6.8.0          6.9.0              1.5.1
"""

from typing import NamedTuple

from colcon_rosxml.core.releases import Span
from colcon_rosxml.workspace.facts.parameters import DeclaredParameter


class StockClass(NamedTuple):
    """A class of a released package."""

    package: str
    span: Span


_ALL, _HUMBLE, _FROM_JAZZY, _FROM_LYRICAL = Span(), Span(gone="jazzy"), Span("jazzy"), Span("lyrical")
_BEHAVIORS = "AssistedTeleop BackUp DriveOnHeading Spin Wait"
_NAVIGATORS = "NavigateThroughPosesNavigator NavigateToPoseNavigator"
_SMAC = "SmacPlanner2D SmacPlannerHybrid SmacPlannerLattice"
# For each span, the start of some classes' names, and the ends.
_CLASSES = {
    _ALL: {
        "mock_components/": "GenericSystem",
        "gazebo_ros2_control/": "GazeboSystem",
        "gz_ros2_control/": "GazeboSimSystem",
        "ign_ros2_control/": "IgnitionSystem",
        "transmission_interface/": "SimpleTransmission DifferentialTransmission FourBarLinkageTransmission",
        "ackermann_steering_controller/": "AckermannSteeringController",
        "admittance_controller/": "AdmittanceController",
        "bicycle_steering_controller/": "BicycleSteeringController",
        "diff_drive_controller/": "DiffDriveController",
        "force_torque_sensor_broadcaster/": "ForceTorqueSensorBroadcaster",
        "forward_command_controller/": "ForwardCommandController MultiInterfaceForwardCommandController",
        "gpio_controllers/": "GpioCommandController",
        "imu_sensor_broadcaster/": "IMUSensorBroadcaster",
        "joint_state_broadcaster/": "JointStateBroadcaster",
        "joint_trajectory_controller/": "JointTrajectoryController",
        "mecanum_drive_controller/": "MecanumDriveController",
        "pid_controller/": "PidController",
        "pose_broadcaster/": "PoseBroadcaster",
        "range_sensor_broadcaster/": "RangeSensorBroadcaster",
        "tricycle_controller/": "TricycleController",
        "tricycle_steering_controller/": "TricycleSteeringController",
        "dwb_core::": "DWBLocalPlanner",
        "nav2_constrained_smoother/": "ConstrainedSmoother",
        "nav2_controller::": """
            PoseProgressChecker PositionGoalChecker SimpleGoalChecker SimpleProgressChecker StoppedGoalChecker""",
        "nav2_costmap_2d::": """
            BinaryFilter DenoiseLayer InflationLayer KeepoutFilter ObstacleLayer RangeSensorLayer SpeedFilter
            StaticLayer VoxelLayer""",
        "nav2_graceful_controller::": "GracefulController",
        "nav2_mppi_controller::": "MPPIController",
        "nav2_regulated_pure_pursuit_controller::": "RegulatedPurePursuitController",
        "nav2_rotation_shim_controller::": "RotationShimController",
        "nav2_route::": """
            AdjustSpeedLimit CollisionMonitor CostmapScorer DistanceScorer DynamicEdgesScorer GeoJsonGraphFileLoader
            GeoJsonGraphFileSaver GoalOrientationScorer PenaltyScorer ReroutingService SemanticScorer
            StartPoseOrientationScorer TimeMarker TimeScorer TriggerEvent""",
        "nav2_smoother::": "SavitzkyGolaySmoother SimpleSmoother",
        "nav2_waypoint_follower::": "InputAtWaypoint PhotoAtWaypoint WaitAtWaypoint",
    },
    _HUMBLE: {
        "fake_components/": "GenericSystem",
        "nav2_behaviors/": _BEHAVIORS,
        "nav2_navfn_planner/": "NavfnPlanner",
        "nav2_smac_planner/": _SMAC,
        "nav2_theta_star_planner/": "ThetaStarPlanner",
    },
    # Those of Iron, which counts as a release that is not known.
    Span(gone="humble"): {"nav2_bt_navigator/": _NAVIGATORS},
    Span(gone="kilted"): {
        "effort_controllers/": "GripperActionController",
        "position_controllers/": "GripperActionController",
    },
    Span(gone="lyrical"): {
        "effort_controllers/": "JointGroupEffortController",
        "position_controllers/": "JointGroupPositionController",
        "velocity_controllers/": "JointGroupVelocityController",
    },
    _FROM_JAZZY: {
        "battery_state_broadcaster/": "BatteryStateBroadcaster",
        "chained_filter_controller/": "ChainedFilter",
        "gps_sensor_broadcaster/": "GPSSensorBroadcaster",
        "magnetometer_broadcaster/": "MagnetometerBroadcaster",
        "motion_primitives_controllers/": "MotionPrimitivesForwardController",
        "omni_wheel_drive_controller/": "OmniWheelDriveController",
        "parallel_gripper_action_controller/": "GripperActionController",
        "state_interfaces_broadcaster/": "StateInterfacesBroadcaster",
        "nav2_behaviors::": _BEHAVIORS,
        "nav2_bt_navigator::": _NAVIGATORS,
        "nav2_costmap_2d::": "PluginContainerLayer",
        "nav2_navfn_planner::": "NavfnPlanner",
        "nav2_smac_planner::": _SMAC,
        "nav2_theta_star_planner::": "ThetaStarPlanner",
        "opennav_docking::": "SimpleChargingDock SimpleNonChargingDock",
    },
    _FROM_LYRICAL: {
        "mppi::": "AckermannMotionModel DefaultOptimalTrajectoryValidator DiffDriveMotionModel OmniMotionModel",
        "nav2_controller::": "AdaptiveToleranceGoalChecker AxisGoalChecker FeasiblePathHandler",
        "nav2_costmap_2d::": "AsymmetricInflationLayer LegacyInflationLayer ZoneParameterFilter",
    },
}
_PACKAGES = {
    "mock_components/": "hardware_interface",
    "fake_components/": "hardware_interface",
    "effort_controllers/GripperActionController": "gripper_controllers",
    "position_controllers/GripperActionController": "gripper_controllers",
    "parallel_gripper_action_controller/": "parallel_gripper_controller",
    "mppi::": "nav2_mppi_controller",
}
"""The packages that are not named as the start of their classes."""

STOCK_CLASSES = {
    start + end: StockClass(_PACKAGES.get(start + end) or _PACKAGES.get(start) or start.rstrip("/:"), span)
    for span, classes in _CLASSES.items()
    for start, ends in classes.items()
    for end in ends.split()
}
STOCK_PACKAGES = frozenset(it.package for it in STOCK_CLASSES.values())
FROM_ROS_1 = {
    "joint_state_controller/JointStateController": "joint_state_broadcaster/JointStateBroadcaster",
    "effort_controllers/JointEffortController": "effort_controllers/JointGroupEffortController",
    "position_controllers/JointPositionController": "position_controllers/JointGroupPositionController",
    "velocity_controllers/JointVelocityController": "velocity_controllers/JointGroupVelocityController",
}
"""Controllers of ROS 1, each with the one that took its place."""

_STEERING = "wheelbase *_track *_track_width *_radius reference_timeout *_covariance_diagonal[]"
# For the end of each class's name, the parameters that it needs, and those that are of type double in every release.
_PARAMETERS = {
    "AckermannSteeringController": ("", _STEERING),
    "BicycleSteeringController": ("", _STEERING),
    "TricycleSteeringController": ("", _STEERING),
    "DiffDriveController": (
        "left_wheel_names right_wheel_names",
        """wheel_separation wheel_radius *_multiplier cmd_vel_timeout publish_rate linear.x.m* angular.z.m*
        *_covariance_diagonal[]""",
    ),
    "ForceTorqueSensorBroadcaster": ("frame_id", "offset.*.? multiplier.*.?"),
    "ForwardCommandController": ("joints interface_name", ""),
    "GripperActionController": ("joint", "action_monitor_rate goal_tolerance max_effort stall_*"),
    "IMUSensorBroadcaster": ("sensor_name frame_id", "rotation_offset.* static_covariance_*[]"),
    "JointGroupEffortController": ("joints", ""),
    "JointGroupPositionController": ("joints", ""),
    "JointGroupVelocityController": ("joints", ""),
    "JointTrajectoryController": (
        "joints command_interfaces state_interfaces",
        """action_monitor_rate cmd_timeout gains.*.p gains.*.i gains.*.d gains.*.ff_velocity_scale constraints.goal_time
        constraints.stopped_velocity_tolerance constraints.*.goal constraints.*.trajectory""",
    ),
    "MecanumDriveController": ("", "reference_timeout kinematics.* *_covariance_diagonal[]"),
    "PidController": ("dof_names command_interface reference_and_state_interfaces", "gains.*.p gains.*.i gains.*.d"),
    "RangeSensorBroadcaster": ("", "field_of_view min_range max_range variance"),
    "TricycleController": ("", "wheelbase wheel_radius traction.m* steering.m* *_covariance_diagonal[]"),
}


def stock_parameters(name: str) -> list[DeclaredParameter]:
    """Return some of the parameters of a controller's class."""
    if name not in STOCK_CLASSES or not (row := _PARAMETERS.get(name.rpartition("/")[2])):
        return []
    needed = (DeclaredParameter(it, "none", is_needed=True) for it in row[0].split())
    doubles = (DeclaredParameter(it.removesuffix("[]"), "double" + "_array" * ("[]" in it)) for it in row[1].split())
    return [*needed, *doubles]
