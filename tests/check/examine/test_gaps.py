"""Checking goes on past an error, and reports nothing that only follows from it."""

import pytest
from templates import robot

from colcon_rosxml.check.run import check

HEAVY = """<link name="{}"><inertial><mass value="2"/><inertia ixx="9" iyy="1" izz="1" ixy="0" ixz="0" iyz="0"/>
</inertial>{}</link>"""
JOINT = '<joint name="j" type="fixed"><parent link="{}"/><child link="{}"/></joint>'
TWO_LINKS = '<link name="base"/><link name="mast"/>'


@pytest.fixture
def said(write):
    def said(body, files=None):
        folder = write({name: robot(text) for name, text in {"r.urdf.xacro": body, **(files or {})}.items()})
        findings = check([str(folder / "r.urdf.xacro")], {}).findings
        return [it.message if it.name == "broken-file" else it.name for it in findings if it.severity != "note"]

    return said


@pytest.mark.parametrize("unknown", ["$(arg x)", "$(env NOT_SET_ANYWHERE)"])
@pytest.mark.parametrize(
    "body",
    [
        HEAVY.format("a", "") + "<gazebo>@</gazebo>",
        HEAVY.format("a", "") + '<xacro:if value="@"><link name="b"/></xacro:if>',
        HEAVY.format("a", '<visual><geometry><mesh filename="@"/></geometry></visual>'),
        '<xacro:macro name="m" params="p">'
        + HEAVY.format("${p}a", "")
        + '</xacro:macro><xacro:m p="@"/><xacro:m p="@"/>',
    ],
)
def test_a_mistake_beside_something_unknown(said, body, unknown):
    assert said(body.replace("@", unknown)) == ["impossible-inertia"]


def test_the_tree_is_checked_if_no_name_is_lost(said):
    assert said(TWO_LINKS + JOINT.format("bsae", "mast") + "<gazebo>$(arg x)</gazebo>") == ["missing-link"]


def test_each_error_with_a_cause_of_its_own(said):
    body = '<link name="${one}"/>\n<xacro:two/>\n<link name="${one}b"/>\n<a b="${1 / 0}"/>'
    assert said(body) == [
        "the property 'one' is not defined",
        "the macro 'two' is not defined",
        "cannot evaluate '1 / 0': division by zero",
    ]


@pytest.mark.parametrize(
    "body",
    [
        TWO_LINKS + '<xacro:if value="$(arg x)">' + JOINT.format("base", "mast") + "</xacro:if>",
        '<link name="base"/><link name="$(arg x)"/>' + JOINT.format("base", "mast"),
        TWO_LINKS + JOINT.format("$(arg x)", "mast"),
        '<xacro:include filename="$(arg x).xacro"/><xacro:arm/><a b="${reach}"/>',
        '<xacro:if value="$(arg x)"><xacro:macro name="m"/></xacro:if><xacro:m/>',
        '<xacro:if value="$(arg x)"><xacro:property name="p" value="1"/></xacro:if>${p}',
        '<xacro:property name="p" value="0"/><xacro:property name="p" value="$(arg x)" lazy_eval="false"/>${1 / p}',
        '<xacro:property name="p" value="$(arg x)"/><a b="${p}"/><a c="${p}"/>',
        """<xacro:macro name="m"><xacro:property name="p" value="1" scope="parent"/></xacro:macro>
        <xacro:if value="$(arg x)"><xacro:m/></xacro:if>${p}""",
        '<xacro:macro name="m" params="*b"/><xacro:m><xacro:if value="$(arg x)"><b/></xacro:if></xacro:m>',
        '<xacro:macro name="m" params="*b"><xacro:insert_block name="b"/></xacro:macro>'
        '<xacro:m><b c="$(arg x)"/></xacro:m>',
        '<xacro:arg name="a" default=""/><xacro:arg name="b" default=""/>'
        "<xacro:property name=\"y\" value=\"${xacro.load_yaml(xacro.arg('a') + '.yaml')}\"/>${y}"
        '<xacro:include filename="$(arg b).xacro"/>',
        """<xacro:property name="l" value="${[1]}"/><xacro:macro name="m"><xacro:if value="${l}">
        <a b="$(arg x) ${l.pop()}"/><xacro:m/></xacro:if></xacro:macro><xacro:m/>""",
    ],
)
def test_nothing_that_follows_from_what_was_skipped(said, body):
    assert said(body) == []


def test_nothing_after_the_template_has_stopped_itself(said):
    assert said("<a>${xacro.fatal('no')}</a>${1 / 0}") == ["no"]


def test_a_relative_include_after_one_that_failed(said):
    files = {"sub/a.xacro": '<xacro:include filename="gone.xacro"/>', "b.xacro": "${1 / 0}"}
    body = '<xacro:include filename="sub/a.xacro"/><xacro:include filename="b.xacro"/>'
    assert said(body, files) == ["cannot evaluate '1 / 0': division by zero", "missing-file"]
