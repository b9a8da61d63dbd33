"""Publish the rover's description and joint states. rover.launch.xml does the same in XML."""

from pathlib import Path

from ament_index_python.packages import get_package_share_directory
from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node


def publishers(context):
    # The build has made a URDF for each variant in rosxml.yaml, so xacro does not run here.
    tyres = LaunchConfiguration("tyres").perform(context)
    wheels = LaunchConfiguration("wheels").perform(context)
    urdf = Path(get_package_share_directory("rover_description"), "urdf", f"rover_{tyres}_{wheels}.urdf")
    return [
        Node(
            package="robot_state_publisher",
            executable="robot_state_publisher",
            name="robot_state_publisher",
            parameters=[{"robot_description": urdf.read_text(encoding="utf-8")}],
        ),
        Node(package="joint_state_publisher", executable="joint_state_publisher", name="joint_state_publisher"),
    ]


def generate_launch_description():
    return LaunchDescription(
        [
            DeclareLaunchArgument("tyres", default_value="road", choices=["road", "sand"], description="Kind of tyres"),
            DeclareLaunchArgument("wheels", default_value="4", choices=["4", "6"], description="Number of wheels"),
            OpaqueFunction(function=publishers),
        ]
    )
