import json

import pytest

from colcon_rosxml.core.diagnostics import UndefinedNameError


def node(inside="", attributes=""):
    return f'<node package="p" executable="e" {attributes}>{inside}</node>'


def parameters(tree, inside):
    body = node(inside, 'name="n" ns="a"')
    tree.round_trip(body)
    return json.dumps([list(item.values()) for item in tree.processes(body)[0]["parameters"]])


def test_it_flattens_to_the_format_of_today(tree):
    tree.packages["pkg"] = "/share/pkg"
    tree.env["RMW"] = "fast"
    flat = tree.round_trip(r"""
        <arg name="rate" default="10" description="Hz"/><let var="home" value="$(find-pkg pkg)"/>
        <group ns="g"><node package="p" executable="e" name="n" ns="m" args=" $(var home)" output="screen">
          <param name="rate" value="$(var rate)"/><remap from="*/stuff" to="private_\1/stuff"/>
          <env name="A" value="$(env RMW)"/><env name="B" value="$(env UNSET b)" if="false"/>
        </node></group>
        <executable cmd="$(find-exec ls)" args="-l 'a b'" cwd="/var" shell="true" name="ls" launch-prefix="nice"/>""")
    assert flat.splitlines()[3:-1] == [
        '  <node pkg="p" exec="e" name="n" namespace="/g/m" args="/share/pkg" output="screen">',
        '    <param name="rate" value="10"/>',
        r'    <remap from="*/stuff" to="private_\\1/stuff"/>',
        '    <env name="A" value="fast"/>',
        "  </node>",
        '  <executable name="ls" cmd="$(find-exec ls) -l \'a b\'" cwd="/var" launch-prefix="nice" shell="true"/>',
    ]


def test_an_include_has_a_scope_of_its_own(tree):
    inside = '<arg name="a" default="default"/><let var="b" value="inner"/>' + node("", 'name="$(var a)"')
    tree.write("sub/child.xml", inside)
    body = """<let var="a" value="outer"/><let var="b" value="outer"/><group ns="g">
        <include file="$(dirname)/sub/child.xml" ns="i"/>
        <include file="$(dirname)/sub/child.xml"><arg name="a" value="$(var a)"/></include></group>"""
    found = tree.processes(body + node("", 'name="$(var b)"'))
    assert [(p["namespace"], p["name"]) for p in found] == [("/g/i", "default"), ("/g", "outer"), (None, "outer")]
    tree.write("sub/child.xml", node("", 'name="$(var a)"'))
    tree.error(body, UndefinedNameError)


def test_the_namespace_of_an_unscoped_group_ends_with_it(tree):
    (process,) = tree.processes(
        '<group ns="g" scoped="false"><let var="a" value="x"/></group>' + node("", 'name="$(var a)"')
    )
    assert (process["namespace"], process["name"]) == (None, "x")


def test_a_fixed_argument_cannot_be_overridden(tree):
    body = '<arg name="a" value="x"/>' + node("", 'name="$(var a)"')
    assert tree.processes(body)[0]["name"] == "x"
    assert "has a fixed value" in tree.error(body, args={"a": "y"}).message


@pytest.mark.parametrize(
    ("value", "expected"),
    [("1, 2", [1, 2]), ("1,2.5", [1.0, 2.5]), ("Some phrase,100.0,true", ["Some phrase", "100.0", "true"]), ("", [])],
)
def test_a_list_gets_the_type_that_holds_all_its_items(tree, value, expected):
    assert parameters(tree, f'<param name="p" value="{value}" sep=","/>') == json.dumps([["p", expected]])


def test_params_nest_and_load_files(tree):
    plain = tree.write("plain.yaml", "x: {y: 1}")
    tree.write(
        "nodes.yaml",
        "/**: {ros__parameters: {all: 1}}\na: {n: {ros__parameters: {own: 2}}}\nm: {ros__parameters: {o: 3}}",
    )
    inside = f"""<params from="{plain}"/>
        <params ns="g"><params ns="h"><param name="p" value="a: b"/></params><params from="plain.yaml"/></params>
        <params ns="k" from="nodes.yaml"/>"""
    expected = [[plain], ["g.h.p", "a: b"], ["g.x.y", 1], ["k.all", 1], ["k.own", 2]]
    assert parameters(tree, inside) == json.dumps(expected)


def test_it_may_include_files_of_other_formats(tree):
    tree.write("new.xml", '<node pkg="p" exec="new"/>')
    tree.write("other.py", "")
    body = '<let var="hidden" value="1"/><include file="new.xml" ns="a"/><include file="other.py" ns="/b"/>'
    new, opaque = tree.processes(body)
    assert (new["executable"], new["namespace"], opaque["namespace"], opaque["variables"]) == ("new", "/a", "/b", {})
    tree.round_trip(body)


def test_errors_use_its_own_spelling(tree):
    assert tree.error('<node package="p"/>').message == "<node> needs the attribute 'executable'"


def test_the_root_takes_a_condition_and_a_namespace(tree):
    content = '<launch ns="top" if="%s"><node package="p" executable="e"/></launch>'
    assert [node["namespace"] for node in tree.processes(content % "true", dialect="ros2-draft")] == ["/top"]
    assert not tree.processes(content % "false", dialect="ros2-draft")
