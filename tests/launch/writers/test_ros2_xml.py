"""Resolving the flat file gives the plan of the original."""

import json
import re

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from colcon_rosxml.launch.ros2.syntax.templates import escape

COMPONENT = '<composable_node pkg="p" plugin="P" name="c"><extra_arg name="x" value="true"/></composable_node>'


def test_a_tree_with_a_little_of_everything(tree):
    tree.env = {"ROS_DISTRO": "rolling", "OLD": "1", "PATH": "/bin"}
    tree.write("p.yaml", "a: $(var robot)\nb: $(var other none)\nc: $(env A)\n")
    tree.write(
        "child.yaml",
        "launch:\n- arg: {name: robot}\n- push_ros_namespace: {namespace: $(var robot)}\n"
        "- node: {exec: e, param: [{from: p.yaml, allow_substs: true}, {name: n, value: '10'}]}\n",
    )
    flat = tree.round_trip(f"""
        <set_env name="A" value="1"/><unset_env name="OLD"/><append_env name="PATH" value="/x" prepend="true"/>
        <set_parameter name="g" value="[a, b]"/><set_remap from="a" to="b"/>
        <timer period="2" cancel_on_shutdown="false"><timer period="1"><log message="late"/></timer>
          <lifecycle_node pkg="p" exec="e" name="l" namespace="" autostart="true"/></timer>
        <group><include file="child.yaml"><arg name="robot" value="r1"/></include></group>
        <group><include file="child.yaml" unless="0"><arg name="robot" value="r2"/></include></group>
        <reset_env/>
        <node_container pkg="p" exec="e" name="box" namespace="n" args="" ros_args="-r a:=b">{COMPONENT}
          <param from="/absent.yaml"/></node_container>
        <load_composable_node target="box">{COMPONENT}{COMPONENT}</load_composable_node>
        <executable cmd="ls -l" cwd="/" shell="true" launch-prefix="nice -n 5" output="screen"/>""")
    assert not re.search(r"<(include|arg)\b| (if|unless)=", flat)
    assert "/bin" not in flat
    assert flat.count("<load_composable_node") == 1


@settings(max_examples=200)
@given(st.data())
def test_any_text_and_any_value_comes_through(tree, data):
    text = st.text(st.sampled_from("a1 \n\t$()'\"\\<&[]#:,é"), max_size=8) | st.sampled_from(["true", "1.0", "~", "no"])
    scalars = [st.booleans(), st.integers(), st.floats(allow_nan=False, allow_infinity=False)]
    value = data.draw(st.one_of(*scalars, text, *(st.lists(items, max_size=3) for items in (*scalars, text))))
    word = data.draw(text)
    written = escape(value) if isinstance(value, str) else value
    if isinstance(value, list):
        written = [escape(item) if isinstance(item, str) else item for item in value]
    node = {"exec": "e", "args": "$(var w) x$(var w)", "param": [{"name": "p", "value": written}]}
    node["env"] = [{"name": "E", "value": "$(var w)"}]
    options = {"name": "main.yaml", "args": {"w": word}}
    source = yaml.safe_dump({"launch": [{"node": node}]})
    (process,) = tree.processes(source, **options)
    assert json.dumps(process["parameters"][0]["value"]) == json.dumps(value)
    assert process["arguments"] == [word, f"x{word}"]
    tree.round_trip(source, **options)


def test_a_command_runs_once_in_its_turn_and_with_its_environment(tree):
    flat = tree.round_trip("""<group><set_env name="A" value="1"/></group>
        <set_env name="B" value="1"/><let name="id" value="$(command 'echo &quot;a b&quot;' warn)"/><reset_env/>
        <node exec="e" args="--id=$(var id) 'x y'"><param name="a" value="$(var id)"/>
          <param name="b" value="$(var id)" type="str"/><param name="c" value="[$(var id), 2]"/></node>""")
    assert flat.splitlines()[3:-1] == [
        '  <set_env name="B" value="1"/>',
        '  <let name="command_1" value="$(command \'echo &quot;a b&quot;\' warn)"/>',
        "  <reset_env/>",
        '  <node exec="e" args="--id=$(var command_1) \'x y\'">',
        '    <param name="a" value="$(var command_1)"/>',
        '    <param name="b" value="$(var command_1)" type="str"/>',
        '    <param name="c" value="[&quot;$(var command_1)&quot;, 2]"/>',
        "  </node>",
    ]


@pytest.mark.parametrize(
    "text",
    ["$(anon a)", "$(find-exec ls)", "$(exec-in-pkg e p)", "$(log_dir)", "$(find-pkg-prefix in_sources)"],
)
def test_simple_launch_time_substitutions_stay_in_place(tree, text):
    tree.packages["in_sources"] = "/src/folder"
    assert f'<executable cmd="{text}/x"/>' in tree.round_trip(f'<executable cmd="{text}/x"/>', dialect="ros2")


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("$(eval '$(command nproc) * 2')", "$(eval '$(command nproc) * 2')"),
        ("$(eval 'time.time()' time)", "$(eval 'time.time()' time)"),
        ("$(eval '__import__(1)')", "$(eval '__import__(1)')"),
        ("$(if $(command test) $(command a) b)", "$(if $(command test) $(command a) b)"),
        ("$(string-join - $(anon a) b)", "$(anon a)-b"),
    ],
)
def test_what_depends_on_launch_time_waits_for_it(tree, text, shown):
    tree.env["ROS_DISTRO"] = "rolling"
    body = f'<executable cmd="e" name="{text}"/>'
    assert tree.processes(body, dialect="ros2")[0]["name"] == shown
    tree.round_trip(body, dialect="ros2")


def test_anonymous_names_of_different_groups_stay_different(tree):
    node = '<node exec="e" name="$(anon n)" args="$(anon n)"/>'
    assert re.findall(r"\$\(anon (\w+)\)", tree.flat(f"<group>{node}</group>{node}")) == ["n", "n", "n_2", "n_2"]


def test_a_condition_that_waits_for_launch_time(tree):
    body = '<group unless="$(command probe)"><let name="x" value="1"/><node exec="e$(var x)"/></group>'
    assert tree.processes(body)[0]["waits_for"] == [{"tag": "group", "unless": "$(command probe)"}]
    assert '<group unless="$(var command_1)">' in tree.round_trip(body)
    assert "later tags depend on it" in tree.error('<let name="x" value="1" if="$(command probe)"/>').message


def test_a_python_include_stays_with_all_that_it_would_see(tree):
    file, parameters = tree.write("other.launch.py", "raise SystemExit"), tree.write("p.yaml", "")
    body = """<arg name="robot" default="r2"/><push-ros-namespace namespace="n"/><set_env name="A" value="1"/>
        <set_parameter name="p" value="'1 m'"/><set_parameters_from_file filename="p.yaml"/><set_remap from="a" to="b"/>
        <include file="$(dirname)/other.launch.py"><arg name="sim" value="true"/></include><node exec="e"/>"""
    assert tree.processes(body)[0] == {
        "kind": "include",
        "opaque": True,
        "include": file,
        "args": {"sim": "true"},
        "variables": {"robot": "r2"},
        "namespace": "/n",
        "remaps": [["a", "b"]],
        "parameters": [{"name": "p", "value": "1 m"}, {"file": parameters}],
        "env": {"A": "1"},
        "file": str(tree.folder / "main.xml"),
        "line": 3,
        "included_from": [],
    }
    tree.round_trip(body)


def test_a_variable_that_a_python_include_might_set_is_explained(tree):
    tree.write("other.py", "")
    (note,) = tree.error('<include file="other.py"/><node exec="$(var x)"/>').diagnostic.all_notes
    assert note == "what the include at main.xml:1 sets is not known before launch time"


def test_a_substituted_file_that_asks_where_it_is_cannot_be_flattened(tree):
    tree.write("p.yaml", "a: $(dirname)")
    assert "uses $(dirname)" in tree.error('<node exec="e"><param from="p.yaml" allow_substs="true"/></node>').message


def test_a_character_that_xml_cannot_hold_is_refused(tree):
    error = tree.error('\n<node exec="$(var a)"/>', args={"a": "\x01"})
    assert (error.message, error.place.line) == ("a flat file cannot hold the character U+0001", 2)
