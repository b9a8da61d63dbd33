import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colcon_rosxml.compare.kinematics import moved_links, total_mass
from colcon_rosxml.robot.poses import Pose, rotation_of


def joint(parent, child, xyz="0 0 0", rpy="0 0 0"):
    ends = f'<parent link="{parent}"/><child link="{child}"/>'
    return f'<joint name="{child}" type="fixed">{ends}<origin xyz="{xyz}" rpy="{rpy}"/></joint>'


def test_a_turn_moves_all_that_hangs_below_it(robot):
    rest = joint("b", "c", "1 0 0") + joint("a", "d")
    moves = moved_links(robot(joint("a", "b") + rest), robot(joint("a", "b", rpy="0 0 ${pi / 2}") + rest))
    quarter = pytest.approx(math.pi / 2)
    assert list(moves) == [("b", "a", 0, quarter), ("c", "a", pytest.approx(math.sqrt(2)), quarter)]


def test_a_new_root_or_another_parent_moves_nothing_by_itself(robot):
    old = robot(joint("a", "b", "1 0 0") + joint("b", "c", "1 0 0"))
    new = robot(joint("world", "a", "0 0 5", "1 2 3") + joint("a", "b", "1 0 0") + joint("a", "c", "2 0 0"))
    assert list(moved_links(old, new)) == list(moved_links(new, old)) == []


def test_a_broken_tree_gives_the_moves_that_can_be_known(robot):
    broken = joint("x", "y") + joint("y", "x") + joint("a", "bad", "0 0 nan") + '<joint name="empty"/>'
    moves = moved_links(robot(broken + joint("a", "b")), robot(broken + joint("a", "b", "0 3 4")))
    assert list(moves) == [("b", "a", 5, 0)]


def test_total_mass(robot):
    links = "".join(f'<link><inertial><mass value="{mass}"/></inertial></link>' for mass in (1.5, 2, "heavy"))
    assert total_mass(robot(links + "<link/>")) == 3.5


@settings(max_examples=30)
@given(st.tuples(*[st.floats(-4, 4)] * 6))
def test_roll_pitch_and_yaw_turn_about_the_fixed_axes_in_that_order(numbers):
    roll, pitch, yaw, x, y, z = numbers
    turned = Pose(rotation=rotation_of([roll, pitch, yaw])).then(Pose((x, y, z))).position
    y, z = y * math.cos(roll) - z * math.sin(roll), y * math.sin(roll) + z * math.cos(roll)
    z, x = z * math.cos(pitch) - x * math.sin(pitch), z * math.sin(pitch) + x * math.cos(pitch)
    x, y = x * math.cos(yaw) - y * math.sin(yaw), x * math.sin(yaw) + y * math.cos(yaw)
    assert turned == pytest.approx((x, y, z), abs=1e-9)
