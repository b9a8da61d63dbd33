from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from robot_parts import LIMIT, arm, control, entry, found_in, gist, joint, link

ROBOT = arm(
    link("finger", '<visual><geometry><mesh filename="package://bot/é.stl"/></geometry><material name="x"/></visual>')
    + joint("grip", "lower", "finger", inside=LIMIT + '<mimic joint="elbow"/>')
    + control(entry("elbow") + entry("grip") + '<transmission name="t"><joint name="grip" role="a"/></transmission>')
    + '<gazebo reference="mount"><sensor type="imu"><plugin><frame_name>a</frame_name></plugin></sensor></gazebo>'
    + '<gazebo><plugin filename="ros2_control"><parameters>/</parameters><joint>hüfte</joint></plugin></gazebo>'
)
SRDF = """<robot name="arm"><virtual_joint name="v" type="planar" parent_frame="odom" child_link="upper"/>
<group name="arm"><chain base_link="base" tip_link="lower"/></group>
<group name="all"><group name="arm"/><link name="camera"/><joint name="v"/><link name="zeh"/></group>
<group_state name="rest" group="arm"><joint name="elbow" value="2"/></group_state>
<end_effector name="e" group="arm" parent_link="camera" parent_group="all"/></robot>"""
YAML = "# Größe\narm:\n  ros__parameters:\n    joints: [elbow, hüfte]\n"
VALUES = st.sampled_from(
    ["", " ", "all", "arm", "base", "lower", "elbow", "nan", "1 2", "..", "package://", "%00", "[", "*"]
)


@settings(max_examples=40)
@given(st.data())
def test_any_value_in_any_place_gives_findings_with_lines(write, data):
    roots = {"arm.urdf": ElementTree.fromstring(ROBOT), "arm.srdf": ElementTree.fromstring(SRDF)}
    elements = [element for root in roots.values() for element in root.iter()]
    for element in data.draw(st.lists(st.sampled_from(elements), max_size=12)):
        if key := data.draw(st.sampled_from([None, *element.attrib])):
            element.set(key, data.draw(VALUES))
        else:
            element.text = data.draw(VALUES)
    findings = found_in(write, {name: ElementTree.tostring(root) for name, root in roots.items()} | {"c.yaml": YAML})
    assert findings
    assert all(it.place.line for it in findings)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_way_in_which_files_are_saved_changes_nothing(write, encoding):
    files = {"arm.urdf.xacro": ROBOT, "arm.srdf": SRDF, "c.yaml": YAML}
    expected = [(it.place, gist(it)) for it in found_in(write, files)]
    saved = {name: text.replace("\n", "\r\n").encode(encoding) for name, text in files.items()}
    assert {place.file[-4:] for place, _ in expected} == {"acro", "srdf", "yaml"}
    assert [(it.place, gist(it)) for it in found_in(write, saved)] == expected
