import math

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from colcon_rosxml.compare.kinematics import moved_links
from colcon_rosxml.compare.robots import robot_differences
from colcon_rosxml.robot.poses import angle_between, rotation_of, rpy_of

TURNED = '<origin quat_xyzw="0 0 0.7071068 0.7071068"/>'
ANGLE = st.floats(-4, 4)


@pytest.fixture(scope="module")
def jointed(robot):
    def jointed(version, inner):
        return robot(f'<joint name="j"><parent link="a"/><child link="b"/>{inner}</joint>', version=version)

    return jointed


def changes(old, new):
    return [change[:3] for difference in robot_differences(old, new) for change in difference.changes]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (TURNED, '<origin rpy="0 0 1.5707963"/>', []),
        (TURNED, '<origin quat_xyzw="0 0 -2 -2"/>', []),
        ('<origin quat_xyzw="0 0 0 0"/>', "", []),
        (TURNED, "", [("origin rpy", None, "0 0 0"), ("origin quat_xyzw", "0 0 0.7071068 0.7071068", None)]),
        ('<limit jerk="1" acceleration="2"/>', '<limit jerk="1.0" acceleration="2" deceleration="2"/>', []),
        ('<limit lower="0"/>', "<limit/>", [("limit lower", "0", None)]),
        ('<limit jerk="1e-13"/>', '<limit jerk="0"/>', [("limit jerk", "1e-13", "0")]),
    ],
)
def test_newer_attributes(jointed, old, new, expected):
    assert changes(jointed("1.2", old), jointed("1.2", new)) == expected


def test_a_capsule_is_compared_by_its_sizes(robot):
    link = '<link name="a"><visual><geometry><capsule radius="{}" length="{}"/></geometry></visual></link>'
    old, new = (robot(link.format(*sizes), version="1.1") for sizes in (("1", "2"), ("1.0", "3")))
    assert changes(old, new) == [("visual geometry capsule length", "2", "3")]


def test_an_older_version_loses_the_rotation(jointed):
    old, new = jointed("1.1", TURNED), jointed("1.0", TURNED)
    assert ("origin quat_xyzw (ignored)", None, "0 0 0.7071068 0.7071068") in changes(old, new)
    assert [it.radians for it in moved_links(old, new)] == [pytest.approx(math.pi / 2)]


def test_a_robot_that_changes_to_quaternions_differs_only_in_its_version(jointed):
    old, new = jointed(None, '<origin rpy="0 0 ${pi / 2}"/>'), jointed("1.1", TURNED)
    assert changes(old, new) == [("version", "1.0", "1.1")]
    assert list(moved_links(old, new)) == []


@given(st.tuples(ANGLE, ANGLE, ANGLE))
@example((0.3, math.pi / 2, -1))
@example((0.3, -math.pi / 2, -1))
def test_no_rotation_is_lost_as_rpy(rpy):
    assert angle_between(rotation_of(rpy), rotation_of(rpy_of(rotation_of(rpy)))) < 1e-12
