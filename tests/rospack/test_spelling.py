import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rospack_compat.spelling import closest_name


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("whel_radius", "wheel_radius"),
        ("whel_radus", "wheel_radius"),
        ("lenght", "length"),
        ("tire", "tyre"),
        ("fnd", "find"),
        ("robot_dsecripton", "robot_description"),
        ("Base_Link", "base_link"),
        ("base-link", "base_link"),
        ("baseLink", "base_link"),
        ("baselnk", "base_link"),
        ("whee1_left", "wheel_left"),
        ("link_01", "link1"),
        ("left_front_wheel", "front_left_wheel"),
        ("wheel.stl", "wheel.dae"),
        ("robot.urdf", "robot.urdf.xacro"),
        ("größe", "größen"),
    ],
)
def test_a_likely_mistake(typed, meant):
    assert closest_name(typed, ["other", meant, typed]) == meant


@pytest.mark.parametrize(
    ("typed", "other"),
    [
        ("lidar_description", "radar_description"),
        ("left_x", "right_x"),
        ("fl_wheel_link", "fr_wheel_link"),
        ("l_arm", "r_arm"),
        ("arm_link", "l_arm_link"),
        ("offsetX", "offsetY"),
        ("ixx", "ixy"),
        ("min_speed", "max_speed"),
        ("internal", "external"),
        ("gazebo_ros", "gazebo_ros_control"),
        ("wheel1_lnk", "wheel2_link"),
        ("a", "b"),
        ("1", "2"),
        ("", "_"),
    ],
)
def test_another_name_is_not_suggested(typed, other):
    assert closest_name(typed, [other]) is None


def test_another_number_is_the_last_choice():
    assert closest_name("joint7", ["joint1"]) == "joint1"
    assert closest_name("joint7", ["joint1", "joint2"]) is None
    assert closest_name("joint7", ["joint1", "joints7"]) == "joints7"


@given(st.text(string.ascii_lowercase, min_size=5, max_size=12), st.integers(0, 3))
def test_a_missing_or_swapped_letter_is_always_found(word, at):
    for typed in (word[:at] + word[at + 1 :], word[:at] + word[at + 1] + word[at] + word[at + 2 :]):
        assert typed == word or closest_name(f"my_{typed}", [f"my_{word}"]) == f"my_{word}"


@given(st.text("abAB_1.", max_size=6), st.lists(st.text("abAB_1.", max_size=6)))
def test_the_order_of_the_known_names_does_not_matter(typed, known):
    assert closest_name(typed, known) == closest_name(typed, known[::-1])
