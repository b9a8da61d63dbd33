import copy
import subprocess
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from robot_parts import LIMIT, arm, assert_one, found_in, gist, joint, link
from workspaces import XMLNS

from colcon_rosxml.check.run import check

BOX = '<geometry><box size="1 1 1"/></geometry>'
SOUND = """<robot name="r" version="1.0">
<material name="grey"><color rgba="0.5 0.5 0.5 1"/></material>
<link name="a"><inertial><origin xyz="0 0 1"/><mass value="2"/>
<inertia ixx="1" ixy="0" ixz="0" iyy="1" iyz="0" izz="1"/>
</inertial><visual><geometry><sphere radius="1"/></geometry><material name="grey"/></visual>
<visual><geometry><mesh filename="http://localhost/m.stl" scale="2 2 2"/></geometry></visual></link>
<link name="b"><collision><origin rpy="0 1 0"/><geometry><cylinder radius="1" length="2"/></geometry></collision>
<collision><geometry><box size="1 2 3"/></geometry></collision></link><link name="c"/>
<joint name="j" type="prismatic"><origin xyz="1 0 0" rpy="0 0 0"/><parent link="a"/><child link="b"/><axis xyz="0 1 0"/>
<limit lower="0" upper="1" effort="3" velocity="4"/><dynamics friction="1"/><safety_controller k_velocity="1"/></joint>
<joint name="k" type="planar"><parent link="a"/><child link="c"/><calibration rising="1"/><mimic joint="j" offset="1"/>
</joint></robot>"""
TAGS = sorted({element.tag for element in ElementTree.fromstring(SOUND).iter()} - {"robot"})
WORD = st.sampled_from(
    ["1", "0", ".5", "1.", "+1", "1e2", "1e", "1e400", "0x1", "1_0", "nan", "1,5", "1f", "fixed", "."]
)
GAP = st.sampled_from(["", " ", " ", " ", " ", "  ", "\t", "\n", " \n"])
VALUES = st.tuples(GAP, st.lists(st.tuples(WORD, GAP).map("".join), max_size=4).map("".join)).map("".join)
FAILS_LATER = ("missing-mimicked-joint", "link-loop")


@st.composite
def changed_robots(draw):
    root = ElementTree.fromstring(SOUND)
    for _ in range(draw(st.integers(1, 2))):
        parent, element = draw(st.sampled_from([(parent, it) for parent in root.iter() for it in parent]))
        change = draw(st.sampled_from(["drop", "rename", "copy", "unset", "set", "set", "set"]))
        if change == "drop":
            parent.remove(element)
        elif change == "rename":
            element.tag = draw(st.sampled_from(TAGS))
        elif change == "copy":
            draw(st.sampled_from(list(root.iter()))).insert(0, copy.deepcopy(element))
        elif element.attrib and (key := draw(st.sampled_from(sorted(element.attrib)))):
            element.attrib.pop(key) if change == "unset" else element.set(key, draw(VALUES))
    return ElementTree.tostring(root, encoding="unicode").replace("&#10;", "\n").replace("&#09;", "\t")


@settings(max_examples=200)
@given(changed_robots())
def test_we_refuse_what_urdfdom_refuses(tmp_path, require, text):
    path = tmp_path / "r.urdf"
    path.write_text(text)
    theirs = subprocess.run([require("check_urdf", package="liburdfdom-tools"), path], capture_output=True, text=True)
    findings = check([str(path)], {}).findings
    if theirs.returncode > 0:
        assert any(it.severity == "error" for it in findings), theirs.stderr
    elif "Error" in theirs.stderr or "undefined" in theirs.stderr:
        assert any(it.severity != "note" for it in findings), theirs.stderr
    else:
        assert [gist(it) for it in findings if it.severity == "error" and it.name not in FAILS_LATER] == []


def tool(inside="", on_joint="", kind="fixed"):
    return link("tool", inside) + joint("flange", "lower", "tool", kind, on_joint)


def visual(inside):
    return tool(f"<visual>{BOX}{inside}</visual>")


@pytest.mark.parametrize(
    ("more", "start", "words"),
    [
        (tool(kind="revolut"), "error invalid-urdf", "did you mean 'revolute'?"),
        (tool(on_joint="<dynamics/>"), "error invalid-urdf", "neither damping nor friction"),
        (tool("<visual/>"), "warning invalid-urdf", "has no <geometry>, in the link 'tool'"),
        (tool('<inertial><mass value="1"/><inertai/></inertial>'), "warning invalid-urdf", "<inertai> seems"),
        (tool("<visual><geometry><cone/></geometry></visual>"), "warning invalid-urdf", "<cone>"),
        ('<material name="red"/>', "warning invalid-urdf", "neither a colour nor a texture"),
        ('<material name="red"><color rgba="255 0 0 1"/></material>', "warning not-a-number", "from 0 to 1"),
        (tool(on_joint='<limit effort="1 " velocity="1"/>'), "error not-a-number", "remove the blank"),
        (tool(on_joint='<orgin xyz="0 0 1"/>'), "warning ignored-by-urdfdom", "did you mean 'origin'?"),
        (tool(on_joint='<origin ryp="0 0 1"/>'), "warning ignored-by-urdfdom", "did you mean 'rpy'?"),
        (tool(on_joint='<origin/><origin xyz="0 0 1"/>'), "warning ignored-by-urdfdom", "only the first <origin>"),
        (tool('<origin xyz="0 0 1"/>'), "warning ignored-by-urdfdom", "means nothing in the <link>"),
        (tool(on_joint='<limits effort="1"/>', kind="continuous"), "warning ignored-by-urdfdom", "'limit'"),
        (tool(on_joint='<limits effort="1"/>', kind="revolute"), "error missing-limits", "has no limits"),
        (tool(on_joint='<axis xyz="0 0.0 0"/>', kind="continuous"), "warning zero-axis", "'flange'"),
        (tool(on_joint="<axis/>", kind="continuous"), "warning zero-axis", "'flange'"),
        (tool(on_joint=LIMIT.replace("-1", "2"), kind="revolute"), "warning reversed-limits", "swap them"),
        (tool(on_joint='<mimic joint="flange"/>'), "warning mimic-loop", "mimics itself"),
        (visual('<material name="red"/>'), "warning undefined-material", "'red'"),
    ],
)
def test_mistakes(write, more, start, words):
    findings = found_in(write, {"arm.urdf.xacro": arm(more)})
    assert_one(findings, start, words)
    assert findings[0].place.line == 2


@pytest.mark.parametrize(
    "more",
    [
        tool(on_joint='<axis xyz="0 0 0"/>'),
        tool(on_joint='<origin xyz="0\t0\n0"/>'),
        tool(on_joint=LIMIT.replace("-1", "2"), kind="continuous"),
        tool(f'<origin xyz="0 0 0"/><collision>{BOX}<material name="x"/></collision>'),
        visual('<material name=""/>'),
        visual('<material name="red"><color rgba="1 0 0 1"/></material><material name="blue"/>'),
    ],
)
def test_what_does_no_harm(write, more):
    assert found_in(write, {"arm.urdf.xacro": arm(more)}) == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_tinyxml_keeps_a_line_break_in_a_plain_urdf(write, encoding):
    text = arm(tool(on_joint='<origin xyz="0 0\n1"/>')).replace("\n", "\r\n").replace(XMLNS, "")
    assert_one(found_in(write, {"arm.urdf": text.encode(encoding)}), "error not-a-number", "line break")


def test_a_urdf_with_no_directive_may_still_be_meant_for_xacro(write):
    text = arm(tool(on_joint='<origin rpy="0 0 ${pi}"/>'))
    assert found_in(write, {"arm.urdf": text}) == []
    assert_one(found_in(write, {"arm.urdf": text.replace(XMLNS, "")}), "error not-a-number", "goes through xacro")


def test_the_same_mistake_in_every_link_is_one_finding(write):
    names = [f"part{number}" for number in range(6)]
    parts = (link(it, f"<visual>{BOX}<material/></visual>") + joint(f"to_{it}", "base", it) for it in names)
    assert_one(found_in(write, {"arm.urdf": arm("\n".join(parts))}), "warning invalid-urdf", "and at 2 more")
