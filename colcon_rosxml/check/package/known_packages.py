"""What we know of the packages of a ROS distribution, for a machine that has none installed."""

import re
from functools import lru_cache


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split())


IMPORTED = ("xacro", "moveit_configs_utils", "nav2_common", "launch_param_builder")
"""Those that Python launch files import, besides the ones that come with launch itself."""

COMMON = _names("""
    ament_cmake ament_cmake_auto ament_cmake_python ament_index_python ament_lint_auto
    ament_lint_common controller_manager diagnostic_msgs diagnostic_updater diff_drive_controller gazebo_plugins
    gazebo_ros geometry_msgs hardware_interface image_transport joint_state_broadcaster joint_state_publisher
    joint_state_publisher_gui joint_trajectory_controller launch_ros message_generation message_runtime pluginlib
    rclcpp rclcpp_action rclcpp_components rclcpp_lifecycle robot_localization robot_state_publisher ros2_control
    ros2_controllers rosidl_default_generators rosidl_default_runtime sensor_msgs slam_toolbox teleop_twist_joy
    teleop_twist_keyboard tf2_geometry_msgs trajectory_msgs visualization_msgs xacro
""")
"""Names that are much used, and that no other package's name is close to."""

WITH_ROS = _names("""
    ament_index_python launch launch_ros launch_testing launch_xml launch_yaml nodelet rclcpp_components ros2bag ros2cli
    rosbag roslaunch rosparam rosservice rostopic tf tf2_ros
""")
"""Those that come with the base install of their ROS."""

_CONTROLLER = r"\w+_(?:controllers?|broadcaster)"
_BRINGS = {
    "navigation": r"amcl|move_base\w*|map_server|\w+_planner|navfn|costmap_2d|robot_pose_ekf|fake_localization",
    "navigation2": r"nav2_(?!bringup|minimal)\w+|dwb_\w+|opennav_docking",
    "nav2_bringup": r"nav2_\w+|dwb_\w+|opennav_docking|slam_toolbox",
    "ros_control": r"controller_manager",
    "ros2_control": r"controller_manager|hardware_interface",
    "ros_controllers": _CONTROLLER,
    "ros2_controllers": _CONTROLLER,
    "gazebo_ros_pkgs": r"gazebo_(?:ros|plugins)",
    "gazebo_plugins": r"gazebo_ros",
    "gazebo_ros2?_control": r"gazebo_ros|controller_manager",
    "(?:gz|ign)_ros2_control": r"controller_manager|(?:gz|ign)_ros2_control",
    "ros_(?:gz|ign)": r"ros_(?:gz|ign)_\w+",
    "moveit": r"moveit_(?!servo|visual|resources)\w+",
    "image_pipeline": r"\w*image_\w+|camera_calibration",
    "joint_state_publisher_gui": r"joint_state_publisher",
    "teleop_twist_joy": r"joy",
    "urdf_launch": r"xacro|rviz2|(?:robot|joint)_state_publisher\w*",
    r"rclcpp\w*|\w+_proc": r"rclcpp_components|nodelet",
}


def is_for_simulator(name: str) -> bool:
    return bool(re.search(r"gazebo|(?<![a-z])(?:gz|ign|ignition|sim|simulat\w+)(?![a-z])", name))


def is_desktop_tool(name: str) -> bool:
    return bool(re.fullmatch(r"rviz2?|rqt\w*|joint_state_publisher_gui", name))


def is_popular(name: str) -> bool:
    """Whether rosdep surely knows a package. A vendor's driver must often be built from its sources."""
    return name in COMMON or bool(re.fullmatch(rf"joy|(?:nav2|moveit|ros_gz)_\w+|{_CONTROLLER}", name))


def brings_along(declared: str, name: str) -> bool:
    """Whether rosdep installs a package with another one, as it does the members of a metapackage."""
    return any(re.fullmatch(members, name) for members in _members_of(declared))


@lru_cache(maxsize=1024)
def _members_of(declared: str) -> list[str]:
    return [members for key, members in _BRINGS.items() if re.fullmatch(key, declared)]
