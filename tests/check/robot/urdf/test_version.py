import pytest
from robot_parts import arm, assert_one, found_in, joint, link

TURNED = '<origin quat_xyzw="0 0 1 1"/>'
RANGE = 'lower="-1" upper="1"'
POWER = 'effort="1" velocity="1"'


def tool(limit=f"{RANGE} {POWER}", origin="", shape='<sphere radius="1"/>', kind="revolute"):
    body = link("tool", f"<collision><geometry>{shape}</geometry></collision>")
    return body + joint("wrist", "lower", "tool", kind, f"{origin}<limit {limit}/>")


def found(write, version, more):
    return found_in(write, {"arm.urdf": arm(more).replace("<robot", f'<robot version="{version}"')})


@pytest.mark.parametrize(
    ("version", "more"),
    [
        ("1.1", tool(origin=TURNED, shape='<capsule radius="1" length="2"/>')),
        ("01.01", tool(origin=TURNED)),
        ("1.1", tool(f'{RANGE} effort="-1" velocity="1"', shape='<sphere radius="0"/>')),
        ("1.2", tool(f'{RANGE} acceleration="1" deceleration="0" jerk="3"')),
        ("1.2", tool('lower="1"', kind="continuous")),
    ],
)
def test_sound_robots(write, version, more):
    assert found(write, version, more) == []


@pytest.mark.parametrize(
    ("version", "more", "start", "words"),
    [
        (
            "1.0",
            tool(origin=TURNED),
            "warning ignored-by-urdfdom",
            'rpy="0 0 1.570796327" in place of',
        ),
        ("1.0", tool(origin='<origin rpy="0 0 1" quat_xyzw="x"/>'), "warning ignored-by-urdfdom", "only rpy counts"),
        ("1.0", tool(shape="<capsule/>"), "warning ignored-by-urdfdom", 'version="1.1"'),
        ("1.1", tool(f'{RANGE} {POWER} jerk="high"'), "warning ignored-by-urdfdom", "needs URDF 1.2"),
        ("1.1", tool(origin='<origin rpy="0 0 1" quat_xyzw="0 0 0 1"/>'), "error invalid-urdf", "both rpy and"),
        ("1.1", tool(origin='<origin quat_xyzw="0 0 1"/>'), "error not-a-number", "4 numbers"),
        ("1.1", tool(RANGE), "error missing-limits", "effort and velocity"),
        ("1.2", tool(f'lower="1" {POWER}'), "error missing-limits", "lack upper"),
        ("1.2", tool(f'{RANGE} efort="1"'), "warning ignored-by-urdfdom", "'effort'"),
        ("1.2", tool(f'{RANGE} velocity="-1"'), "error invalid-urdf", "is negative"),
        ("1.2", tool('lower="1" upper="0"', kind="continuous"), "error reversed-limits", "swap"),
        ("1.2", tool(shape='<box size="1 0 1"/>'), "warning invalid-urdf", "not above zero"),
        ("1.3", tool(origin=TURNED), "error invalid-urdf", 'write version="1.1"'),
        ("1", "", "error invalid-urdf", 'write version="1.0"'),
    ],
)
def test_mistakes(write, version, more, start, words):
    assert_one(found(write, version, more), start, words)


def test_an_older_release_is_told_each_rotation_as_rpy(write, monkeypatch):
    monkeypatch.setenv("ROS_DISTRO", "kilted")
    findings = found(write, "1.1", tool(origin=TURNED))
    assert_one(findings, "error invalid-urdf", "exist since lyrical")
    assert 'arm.urdf:2: write rpy="0 0 1.570796327"' in findings[0].notes[0]
    assert found(write, "1.0", tool(origin=TURNED))[0].hint.endswith("in place of quat_xyzw")
    assert_one(found(write, "1.0", tool(f'{RANGE} {POWER} jerk="1"')), "note ignored-by-urdfdom", "controller")
    monkeypatch.setenv("ROS_DISTRO", "lyrical")
    assert found(write, "1.1", tool(origin=TURNED)) == []
