"""The older order, and each feature that xacro's manual page shows."""

import pytest

from colcon_rosxml.core.diagnostics import UndefinedNameError

LATE = '<a>${p}</a><xacro:m/><xacro:property name="p" value="1"/><xacro:include filename="late.xacro"/>'
LATE_FILES = {"late.xacro": '<xacro:property name="p" value="2"/><xacro:macro name="m"><b/></xacro:macro>'}


def test_definitions_may_follow_their_use_and_the_last_one_wins(expand):
    assert expand(LATE, LATE_FILES, legacy=True) == "<a>2</a><b/>"


def test_in_order_such_a_file_is_refused_and_told_of_legacy(refusal):
    error = refusal(LATE, LATE_FILES)
    assert "--legacy" in error.hint
    assert not isinstance(error, UndefinedNameError), "the build would take it for a fragment"


def test_conditions_do_not_hold_back_definitions_or_includes(expand):
    body = '<xacro:if value="0"><xacro:property name="q" value="3"/><xacro:include filename="late.xacro"/></xacro:if>'
    assert expand(body + "<a>${p}${q}</a>", LATE_FILES, legacy=True) == "<a>23</a>"


def test_a_property_inside_a_macro_stays_local(expand):
    body = '<xacro:macro name="m"><xacro:property name="p" value="2"/><a>${p}</a></xacro:macro><xacro:m/><b>${p}</b>'
    assert expand(body + '<xacro:property name="p" value="1"/>', legacy=True) == "<a>2</a><b>1</b>"


def test_an_include_in_a_macro_starts_beside_the_defining_file(expand):
    files = {"k/k.xacro": '<xacro:macro name="m"><include filename="b.xacro"/></xacro:macro>', "k/b.xacro": "<b/>"}
    assert expand('<include filename="k/k.xacro"/><m/>', files, legacy=True) == "<b/>"


def test_tags_need_no_prefix(expand):
    body = """<property name="p" value="1"/><arg name="a" default="x"/><macro name="heft" params="*b">
        <if value="${p}"><insert_block name="b"/></if><unless value="1"><no/></unless></macro>
        <heft><m>$(arg a)</m></heft>"""
    assert expand(body, legacy=True) == "<m>x</m>"


def test_tags_of_other_formats_stay(expand):
    body = "<include><uri>model://sun</uri></include><property>1</property>"
    assert expand(body + '<macro name="box"><box/></macro><box/>', legacy=True) == body + "<box/>"


def test_a_macro_without_prefix_may_recurse(expand):
    body = '<macro name="m" params="n"><a/><if value="${n}"><m n="${n - 1}"/></if></macro><m n="2"/>'
    assert expand(body, legacy=True) == "<a/>" * 3


def test_the_legacy_order_has_no_namespaces(refusal):
    assert "no namespaces" in refusal('<xacro:include filename="late.xacro" ns="n"/>', LATE_FILES, legacy=True).message


def prop(name, text):
    return f'<xacro:property name="{name}" value="{text}"/>'


FEATURES = {
    "a macro for both arms": (
        '<xacro:macro name="arm" params="side sign"><upper s="${sign}"/><lower of="elbow_${side}"/></xacro:macro>'
        '<xacro:arm side="l" sign="1"/><xacro:arm side="r" sign="-1"/>',
        '<upper s="1"/><lower of="elbow_l"/><upper s="-1"/><lower of="elbow_r"/>',
    ),
    "properties and the escape": (prop("r", 2.1) + '<c r="${r}" t="$${r}"/>', '<c r="2.1" t="${r}"/>'),
    "a property block": (
        '<xacro:property name="o"><origin/></xacro:property><w><xacro:insert_block name="o"/></w>',
        "<w><origin/></w>",
    ),
    "a pi of one's own": (prop("pi", 3) + "<c>${2.5 * pi}</c>", "<c>7.5</c>"),
    "mathematics": (prop("a", "${90/180*pi}") + "<c>${sin(a)} ${round(cos(a))}</c>", "<c>1.0 0</c>"),
    "conditions": ('<xacro:if value="true"><a/></xacro:if><xacro:unless value="0"><b/></xacro:unless>', "<a/><b/>"),
    "python in conditions": (
        prop("v", "useit") + """<xacro:if value="${v == 'useit' and v.startswith('use')}"><a/></xacro:if>""",
        "<a/>",
    ),
    "a list written as text": (
        prop("ok", "[1,2,3]") + '<xacro:if value="${1 in ok}"><a/></xacro:if><b>${4 in ok} ${ok} ${len(ok)}</b>',
        "<a/><b>False [1,2,3] 7</b>",
    ),
    "an argument's default": ('<xacro:arg name="v" default="false"/><a>$(arg v)</a>', "<a>false</a>"),
    "three blocks": (
        '<xacro:macro name="m" params="*a **b **c"><l><xacro:insert_block name="c"/><xacro:insert_block name="b"/>'
        '<xacro:insert_block name="a"/></l></xacro:macro><xacro:m><p/><w><x/><y/></w><w><z/></w></xacro:m>',
        "<l><z/><x/><y/><p/></l>",
    ),
    "a macro in a macro": (
        '<xacro:macro name="i" params="x"><i x="${x}"/></xacro:macro>'
        '<xacro:macro name="o" params="y"><o><xacro:i x="${y}"/></o></xacro:macro><xacro:o y="12"/>',
        '<o><i x="12"/></o>',
    ),
    "defaults": (
        prop("x", 1) + '<xacro:macro name="m" params="x:=${x} y:=${2*x} z:=0 w:=^|5"><a>${x}${y}${z}${w}</a>'
        "</xacro:macro><xacro:m/>",
        "<a>1205</a>",
    ),
    "collections": (prop("d", "${dict(a=1)}") + prop("n", "${[1,2]}") + "<a>${d['a']}${n[1]}</a>", "<a>12</a>"),
    "yaml": (prop("d", "${load_yaml('d.yaml')}") + "<a>${d['k']}</a>", "<a>4</a>"),
    "an include from the working directory": ('<xacro:include filename="$(cwd)/i.xacro"/>', "<i/>"),
    "computed names": (
        prop("n", "k") + '<xacro:element xacro:name="${n}"><xacro:attribute name="${n}" value="1"/></xacro:element>',
        '<k k="1"/>',
    ),
}


@pytest.mark.parametrize("legacy", [False, True], ids=["in order", "legacy"])
@pytest.mark.parametrize(("body", "expected"), FEATURES.values(), ids=FEATURES)
def test_the_features_of_the_manual_page(expand, body, expected, legacy):
    assert expand(body, {"d.yaml": "k: 4", "i.xacro": "<i/>"}, legacy=legacy) == expected


def test_anon_gives_one_name_for_each_word_and_each_set_of_arguments(expand, refusal):
    body = "<a>$(anon left-cam) $(anon left-cam) $(eval anon('left-cam')) $(anon right)</a>"
    first, again, evaluated, other = expand(body, legacy=True)[3:-4].split()
    assert first == again == evaluated != other
    assert first.removeprefix("left_cam_").isdigit()
    assert first in expand(body, legacy=True)
    assert first not in expand(body, args={"robot": "2"}, legacy=True)
    assert "--legacy" in refusal(body).hint
