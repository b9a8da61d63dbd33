"""The verdicts are those of sdformat 14.8."""

import pytest
from robot_parts import INERTIAL, arm, assert_one, found_in, joint, link

NEW = '<gazebo><plugin name="p" filename="gz-sim-imu-system"/></gazebo>'
CLASSIC = '<gazebo><plugin name="p" filename="libgazebo_ros_p3d.so"/></gazebo>'
SEEN = link("tool", INERTIAL + '<visual><geometry><sphere radius="1"/></geometry></visual>')
SEEN += joint("wrist", "lower", "tool")
THIN = INERTIAL.replace('izz="1"', 'izz="2.001"')


def block(reference, inside):
    return f'<gazebo reference="{reference}">{inside}</gazebo>'


def sensor(inside="", kind="imu", reference="upper"):
    return block(reference, f'<sensor name="eye" type="{kind}">{inside}</sensor>')


def loop(parent, child, name="loop"):
    return block("", f'<joint name="{name}" type="ball"><parent>{parent}</parent><child>{child}</child></joint>')


def found(write, more, simulator=NEW):
    return found_in(write, {"arm.urdf": arm(more + simulator).replace("xmlns:xacro", "xmlns:x")})


@pytest.mark.parametrize(
    ("more", "words", "in_classic"),
    [
        (block("upper", "<mu1>high</mu1>"), "not a number of 0 or more", "warning"),
        (block("upper", "<kp/>"), "is empty", "warning"),
        (block("upper", "<kp>true</kp>"), "not a number", "warning"),
        (block("upper", "<fdir1>1,0,0</fdir1>"), "not 3 numbers", "warning"),
        (block("", '<plugin name="p"/>'), "no filename", "warning"),
        (sensor("<always_on>yes</always_on>"), "true or false", "warning"),
        (sensor("<pose>0 0 1</pose>"), "6 numbers", "warning"),
        (sensor("<camera><horizontal_fov>80</horizontal_fov></camera>", "camera"), "to 6.28", "warning"),
        (sensor("<imu><angular_velocity><x><noise/></x></angular_velocity></imu>"), 'type="gaussian"', "warning"),
        (SEEN + block("tool", "<visual><material><diffuse>9 0 0</diffuse></material></visual>"), "0 to 1", "warning"),
        (sensor(kind="IMU"), "did you mean 'imu'?", "note"),
        (sensor(reference="lower") + sensor(reference="camera"), "Gazebo joins 'camera' and 'lower'", "note"),
        (link("a::b") + joint("j", "base", "a::b"), "refuses the name", "note"),
        (link("world", "") + joint("j", "base", "world", "fixed"), "refuses the name", "note"),
        (link("a") + joint("j", "base", "a", "planar"), "no planar joint", "note"),
        (loop("base", "lowr"), "did you mean 'lower'?", "note"),
        (loop("lower", "camera"), "both ends", "note"),
        (loop("base", "lower", "elbow"), "already has", "note"),
    ],
)
def test_what_is_refused(write, more, words, in_classic):
    assert_one(findings := found(write, more), "warning invalid-gazebo", words)
    assert findings[0].place.line == 2
    assert_one(found(write, more, CLASSIC), f"{in_classic} invalid-gazebo", words)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (block("upper", "<minDepht>1</minDepht>") + block("lower", "<minDepht>1</minDepht>"), "'minDepth'"),
        (block("elbow", "<mu1>1</mu1>"), "refers to a link"),
        (block("upper", '<plugin filename="x"/>'), "with no reference"),
        ('<gazebo name="upper"><mu1>1</mu1></gazebo>', "reference in place of name"),
        (block("upper", '<material name="Gazebo/Red"/>'), "only the text"),
        (block("upper", "<mu1>0,5</mu1>"), "is read as 0"),
        (sensor('<update_rate value="3"/>'), "only the text"),
        (sensor('<origin xyz="0 0 1"/>'), "<pose>"),
        (sensor("<camera><width>1</width></camera>", "camera"), "move it into <image>"),
        (sensor("<imu><topic>a</topic></imu>"), "move it out of <imu>"),
    ],
)
def test_what_is_ignored(write, more, words):
    assert_one(found(write, more), "warning ignored-by-gazebo", words)
    assert_one(found(write, more, CLASSIC), "note ignored-by-gazebo", words)


@pytest.mark.parametrize(
    "more",
    [
        block("upper", '<mu1 value="1"/><kp><![CDATA[1e6]]></kp><fdir1/><material>Gazebo/Red</material><mine/>'),
        block("elbow", "<turnGravityOff>false</turnGravityOff><stopErp>0.2</stopErp>"),
        block("upper", "<visual><transparency>much</transparency></visual>"),
        sensor("<update_rate>30Hz</update_rate><gz_frame_id>upper</gz_frame_id><topic/>") + sensor(reference="lower"),
        sensor('<pose rotation_format="quat_xyzw">0 0 0 0 0 0 1</pose><plugin filename="x"><pose>a</pose></plugin>'),
        sensor("<ray><scan><horizontal><samples>360.0</samples></horizontal></scan></ray>", "gpu_ray"),
        loop("world", "camera"),
        link("world", "") + joint("anchor", "world", "base", "fixed") + block("world", "<static>true</static>"),
        link("plate", THIN) + joint("glue", "base", "plate", "fixed"),
    ],
)
def test_what_is_accepted(write, more):
    assert found(write, more) == []


def test_a_lost_material_is_a_note_where_the_link_has_its_own(write):
    seen = SEEN.replace("</visual>", '<material name="red"><color rgba="1 0 0 1"/></material></visual>')
    assert_one(found(write, seen + block("tool", '<material name="red"/>')), "note ignored-by-gazebo", "only the text")


def test_the_new_gazebo_allows_no_rounding_in_an_inertia(write):
    more = link("plate", THIN) + joint("hinge", "base", "plate")
    assert_one(found(write, more), "warning impossible-inertia", "2.001")
    assert found(write, more, CLASSIC) == []
