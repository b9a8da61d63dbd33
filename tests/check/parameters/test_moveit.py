import pytest
from robot_parts import arm, assert_one, found_in
from workspaces import manifest

FILES = {
    "arm.urdf": arm(),
    "arm.srdf": '<robot name="arm"><group name="upper_arm"><joint name="elbow"/></group></robot>',
    "joint_limits.yaml": """default_velocity_scaling_factor: 0.1
joint_limits:
  shoulder: {has_acceleration_limits: true, max_acceleration: 2.0, has_jerk_limits: false, max_jerk: 0}
  elbow: {has_velocity_limits: true, max_velocity: 3.0}
""",
    "pilz.yaml": "cartesian_limits:\n  max_trans_vel: 4.0\n",
    "kinematics.yaml": "upper_arm:\n  kinematics_solver: kdl_kinematics_plugin/KDLKinematicsPlugin\n",
    "moveit_controllers.yaml": """moveit_simple_controller_manager:
  controller_names: [arm_controller]
  arm_controller: {type: FollowJointTrajectory, action_ns: follow_joint_trajectory}
""",
    "ros2_controllers.yaml": "controller_manager:\n  ros__parameters:\n    arm_controller:\n      type: a/B\n",
}


def changed(name, old, new):
    assert old in FILES[name]
    return {**FILES, name: FILES[name].replace(old, new)}


@pytest.mark.parametrize(
    ("name", "old", "new", "start", "words"),
    [
        ("joint_limits.yaml", "3.0", "3", "warning invalid-moveit-limit", "max_velocity is the whole number 3"),
        ("joint_limits.yaml", "0.1", "1", "warning invalid-moveit-limit", "write 1.0"),
        ("joint_limits.yaml", "2.0", "0", "warning invalid-moveit-limit", "no max_acceleration above zero"),
        ("joint_limits.yaml", "max_velocity", "velocity", "warning invalid-moveit-limit", "give max_velocity"),
        ("joint_limits.yaml", "true, max_acc", "false, max_acc", "note invalid-moveit-limit", "acceleration limit"),
        ("joint_limits.yaml", "elbow", "knee", "warning not-in-robot", "'knee'"),
        ("pilz.yaml", "4.0", "4", "warning invalid-moveit-limit", "max_trans_vel"),
        ("kinematics.yaml", "upper_arm", "manipulator", "warning unknown-moveit-name", "its groups are upper_arm"),
        ("moveit_controllers.yaml", "[arm_", "[arms_", "warning unknown-moveit-name", "has no entry"),
        ("moveit_controllers.yaml", "action_ns", "ns", "warning unknown-moveit-name", "action_ns"),
        ("ros2_controllers.yaml", "arm_", "joint_", "warning unknown-moveit-name", "joint_controller"),
    ],
)
def test_mistakes(write, name, old, new, start, words):
    assert_one(found_in(write, changed(name, old, new)), start, words)


def test_a_sound_configuration(write):
    assert found_in(write, FILES) == []


def test_ros_1_takes_whole_numbers(write):
    files = {**changed("joint_limits.yaml", "3.0", "3"), "package.xml": manifest("bot", "catkin")}
    assert [it for it in found_in(write, files) if it.name == "invalid-moveit-limit"] == []


def test_the_limits_of_a_description_are_not_for_moveit(write):
    assert found_in(write, {"joint_limits.yaml": FILES["joint_limits.yaml"].replace("3.0", "3")}) == []
