"""The real roslaunch loads an original and its flat file, and must come to the same."""

import json
import re
import subprocess
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from colcon_rosxml.core.diagnostics import RosxmlError


def node(name, attributes="", inside=""):
    return f'<node pkg="p" type="t" name="{name}" {attributes}>{inside}</node>'


def include(name, attributes="", inside=""):
    return f'<include file="$(dirname)/{name}.launch" {attributes}>{inside}</include>'


FILES = {
    "child.launch": '<arg name="a" default="1"/><param name="a" value="$(arg a)"/>' + node("child"),
    "fixed.launch": '<arg name="a" value="fixed"/><param name="a" value="$(arg a)"/>',
    "private.launch": '<param name="~inner" value="2"/>',
    "machine.launch": '<machine name="m" address="b" default="true" env-loader="/e"/>',
    "anon.launch": node("$(anon n)", 'args="$(anon n)"'),
    "anon_given.launch": '<arg name="a"/>' + node("$(anon n)", 'args="$(arg a)"'),
    "count.launch": '<arg name="n"/>'
    + node("n$(arg n)")
    + include("count", 'if="$(eval n > 1)"', '<arg name="n" value="$(eval n - 1)"/>'),
    "values.yaml": "a: {b: 1, c: [1, x, {d: null}]}\n/t: 1e3\nn0: ~\nempty: {}\nday: 2024-01-31\nraw: !!binary aGk=\n",
    "subst.yaml": "v: $(arg a)\n",
    "text.txt": "  two\n<lines> ]]> $(arg x)\n",
    "robot.txt": '<robot>\n  <link name="a"/>\n\n</robot>\n',
    "src/pkg/package.xml": b"<package><name>pkg</name><version>1.0.0</version><description>d</description>"
    b'<maintainer email="maintainer@example.com">Maintainer</maintainer><license>BSD</license></package>',
    "src/pkg/data.txt": "",
    "devel/lib/pkg/tool": "",
    "devel/share/pkg/made.txt": "",
}

ACCEPTED = {
    "namespaces": '<group ns="a"><group ns="b//c/">' + node("n", 'ns="d"') + node("m", 'ns="/x"') + "</group></group>",
    "node_options": node("n", 'args="-a \'b c\'" respawn="True" respawn_delay="2" output="screen" cwd="ros_home"')
    + node("m", 'required="true" launch-prefix="gdb --args" clear_params="true"'),
    "tests": '<test test-name="t" pkg="p" type="t" time-limit="5" retry="2"><param name="a" value="1"/></test>',
    "types": "".join(
        f'<param name="p{number}" value="{value}" type="{kind}"/>'
        for number, (value, kind) in enumerate(
            [(text, "auto") for text in ("1", "1.", "1e3", "1_0", "1_0.0", " TRUE ", "010", "", "yes")]
            + [("1", "str"), ("1", "double"), ("inf", "double"), ("1", "bool"), ("07", "int")]
            + [("{a: {b: $x}}", "yaml"), ("[1, a]", "yaml"), ("", "yaml"), ("{}", "yaml")]
        )
    ),
    "files": '<param name="a" textfile="$(dirname)/text.txt"/><param name="b" binfile="$(dirname)/text.txt"/>'
    '<param name="c" textfile="$(dirname)/robot.txt"/>',
    "command": '<param name="a" command="echo 12" type="str"/><param name="b" command="echo 12"/>',
    "last_setting_wins": '<param name="a" value="1"/><rosparam>a: 2</rosparam><param name="//a/" value="3"/>',
    "rosparam": '<rosparam ns="n" file="$(dirname)/values.yaml"/><rosparam param="l">[1.0e+30, 1.0e-7]</rosparam>'
    '<rosparam param="nothing"/><rosparam param="~odd">1</rosparam>',
    "angles": "<rosparam>{a: deg(90), b: [rad(pi/2)], c: !degrees 45, d: !radians 2*pi, e: 'deg(1)'}</rosparam>",
    "subst_value": '<arg name="a" value="[1]"/><rosparam subst_value="true" file="$(dirname)/subst.yaml"/>'
    "<rosparam>w: $(arg a)</rosparam>",
    "dump": '<group ns="g"><rosparam command="dump" file="f" param="p"/><rosparam command="delete"/></group>',
    "param_wins_over_rosparam_in_a_node": node("n", "", '<param name="a" value="1"/><rosparam>a: 2</rosparam>'),
    "global_name_in_a_node_is_private": node("n", "", '<param name="/a" value="1"/><param name="~b" value="1"/>'),
    "private_parameters": f'<group><param name="~a" value="1"/>{node("n")}</group>{node("m")}',
    "first_private_parameter_ends_with_its_file": include("private") + node("n"),
    "later_private_parameter_outlives_its_file": '<param name="~outer" value="1"/>' + include("private") + node("n"),
    "remaps": '<remap from="a" to="b"/><remap from="c" to="d/"/><group><remap from="a" to="~e"/>'
    + node("n", "", '<remap from="c" to="f"/>')
    + f"</group>{node('m')}",
    "env": '<env name="A" value="1"/>' + include("child", "", '<env name="A" value="2"/>') + node("n"),
    "case_is_ignored_in_children": node("n", "", '<PARAM name="a" value="1"/>'),
    "misplaced_tags_are_ignored": include("child", "", '<remap from="a" to="b"/>') + '<master auto="start"/>',
    "include": include("child", 'ns="x" clear_params="true"', '<arg name="a" value="2"/>') + include("child"),
    "pass_all_args": '<arg name="a" value="5"/><arg name="z" value="6"/>'
    + include("child", 'pass_all_args="true"')
    + include("fixed", 'pass_all_args="true" ns="f"'),
    "recursion_that_ends": include("count", "", '<arg name="n" value="20"/>'),
    "default_machine_outlives_its_file": node("before") + include("machine") + include("machine") + node("after"),
    "machine": '<machine name="m" address="a" user="u" ssh-port="23" timeout="3" default="never" env-loader="/e"/>'
    + node("n", 'machine="m"'),
    "conditions": node("a", 'if="1"') + node("b", 'unless=" True"') + '<param if="0" name="$(arg no)"/>',
    "optenv": '<param name="a" value="$(optenv NOT_SET two  words)|$(optenv NOT_SET)|$(env ODD)"/>',
    "text_that_looks_like_a_substitution": node("n", "args=\"$(eval '$' + '(arg _' + '_x)')\""),
    "unclosed_substitution_is_text": '<param name="a" value="$() $$ $(arg"/>',
    "eval": '<arg name="map" value="m"/><arg name="n" value="1_0"/><arg name="e" value="9"/>'
    "<param name=\"a\" value=\"$(eval [map + n, e, len(arg('n')), true, find('pkg'), optenv('N'), dirname()])\"/>",
    "find": "".join(
        f'<param name="p{number}" value="$(find pkg){path}"/>'
        for number, path in enumerate(
            ["", "/", "/data.txt", "/scripts/tool -x", "/made.txt", "/none", "x", "\\a\\b", "/a:$(find pkg)/b"]
        )
    ),
    "anon_is_shared_in_a_file": node("$(anon n)", "", '<param name="a" value="$(anon n)"/>')
    + '<rosparam subst_value="true">b: [$(anon n)]</rosparam>',
    "anon_is_new_in_each_file": include("anon") + include("anon") + node("$(anon n)"),
    "anon_passed_to_a_file_with_the_same_id": include("anon_given", "", '<arg name="a" value="$(anon n)"/>'),
    "anon_first_used_inside_a_node": '<arg name="a" value="$(anon n)"/>'
    + node("m", "", '<env name="A" value="$(arg a)"/>')
    + node("$(arg a)"),
}

REFUSED = {
    node("n") + node("n"): "two nodes are named /n",
    node("a/b"): "holds a namespace",
    node("n", 'ns=""'): "is empty",
    node("n", 'output="both"'): "'output' cannot be 'both'",
    node("n", 'respawn="1"'): "'respawn' cannot be '1'",
    node("n", 'respawn="true" required="true"'): "both 'respawn' and 'required'",
    node("n", 'if="yes"'): "not of the type bool",
    node("n", 'if="1" unless="0"'): "not both",
    '<node name="n" pkg="p"/>': "needs the attribute 'type'",
    '<test test-name="t" pkg="p" type="t" output="log"/>': "cannot have the attribute 'output'",
    '<test test-name="t" pkg="p" type="t" time-limit="0"/>': "must be positive",
    '<group clear_params="true"/>': "needs the attribute 'ns'",
    '<arg name="a"/><arg name="a"/>': "already declared",
    '<group><arg name="a" value="1"/></group><param name="p" value="$(arg a)"/>': "'a' is not defined",
    '<param name="p" value="1" command="true"/>': "exactly one of",
    '<param name="p" value="x" type="int"/>': "not of the type int",
    '<param name="p" value="1" type="float"/>': "'type' cannot be 'float'",
    '<param name="p" value="a $(eval 1)"/>': "unknown substitution $(eval)",
    '<param name="p" value="$(find $(arg a))"/>': "cannot stand inside",
    '<param name="p" value="$(env NOT_SET)"/>': "'NOT_SET' is not set",
    '<param name="p" value="$(find absent)"/>': "'absent' is not found",
    '<param name="p" textfile="/absent"/>': "no such file",
    "<rosparam>[1]</rosparam>": "needs the attribute 'param'",
    "<rosparam>{1: a}</rosparam>": "is not text",
    '<remap from="a b" to="c"/>': "not a valid ROS name",
    '<machine name="m" address="a" env-loader="/e"/>' + include("machine"): "defined twice",
    '<machine name="m" address="a" ros-root="/r"/>': "no ros-* attributes",
    include("child", "", '<arg name="b" value="1"/>'): "does not declare the argument 'b'",
    include("child", "", '<arg name="a"/>'): "needs a 'value'",
    include("fixed", "", '<arg name="a" value="1"/>'): "has a fixed value",
    include("count"): "'n' is required",
}


@pytest.fixture
def roslaunch(tree, require):
    require("/usr/lib/python3/dist-packages/roslaunch", package="python3-roslaunch")
    for name, content in FILES.items():
        tree.write(name, content)
    (tree.folder / "devel/lib/pkg/tool").chmod(0o755)
    tree.write("devel/.catkin", str(tree.folder / "src"))
    tree.packages["pkg"] = tree.folder / "src/pkg"
    tree.env = {"CMAKE_PREFIX_PATH": str(tree.folder / "devel"), "ODD": "a\tb", "PATH": "/usr/bin:/bin"}

    def load(paths):
        env = {**tree.env, "ROS_PACKAGE_PATH": str(tree.folder / "src"), "HOME": str(tree.folder), "LANG": "C.UTF-8"}
        command = ["/usr/bin/python3", "-B", Path(__file__).with_name("roslaunch_view.py"), *paths]
        return list(map(with_anonymous_names_in_order, json.loads(subprocess.check_output(command, env=env))))

    return load


def with_anonymous_names_in_order(view):
    numbers = {}
    return json.loads(
        re.sub(r"ANON\d+X", lambda name: f"anon{numbers.setdefault(name[0], len(numbers))}", json.dumps(view))
    )


def compare(tree, roslaunch, bodies):
    paths = []
    for name, body in bodies.items():
        flat = tree.flat(body, name=f"{name}_original.launch", dialect="ros1")
        assert not re.search(r"<(include|arg)\b| (if|unless)=", flat)
        paths += tree.folder / f"{name}_original.launch", tree.write(f"flat/{name}.launch", flat)
    views = roslaunch(paths)
    assert [view["error"] for view in views if "error" in view] == []
    for body, original, flat in zip(bodies.values(), views[::2], views[1::2], strict=True):
        assert flat == original, body


def test_flat_files_load_as_their_originals(tree, roslaunch):
    compare(tree, roslaunch, ACCEPTED)


def test_ros_namespace_is_the_root(tree, roslaunch):
    tree.env["ROS_NAMESPACE"] = "robot"
    compare(tree, roslaunch, {name: ACCEPTED[name] for name in ("namespaces", "rosparam")})


def test_what_roslaunch_refuses_is_refused(tree, roslaunch):
    paths = [tree.write(f"{number}.launch", body) for number, body in enumerate(REFUSED)]
    assert [body for body, view in zip(REFUSED, roslaunch(paths), strict=True) if "error" not in view] == []
    for body, message in REFUSED.items():
        error = tree.error(body, dialect="ros1")
        assert message in error.message
        assert error.place.line == 1


def test_any_value_and_any_substitution_comes_through(tree, roslaunch):
    text = st.text(st.sampled_from("a1 \n\t\r$()'\"\\<&]>#:-~é\x01\x85\u2028\U0001f916"), max_size=8)
    scalars = st.none() | st.booleans() | st.integers() | st.floats() | text | st.dates()
    values = st.recursive(scalars, lambda inner: st.lists(inner | st.dictionaries(text, inner)), max_leaves=4)
    pieces = ["$", "(", ")", " ", "$(", "arg ", "a", "$(arg a)", "$(optenv ", "$(dirname)", "$(find pkg)", "/", "'"]
    bodies = []

    @settings(max_examples=120)
    @given(values, st.lists(st.sampled_from(pieces), max_size=6).map("".join))
    def collect(value, attribute):
        bodies.append(f'<rosparam param="p">{escape(yaml.safe_dump(value))}</rosparam>')
        bodies.append(f'<arg name="a" value="x"/><param name="p" value={quoteattr(attribute)}/>')

    collect()
    accepted, refused = {}, []
    for number, body in enumerate(dict.fromkeys(bodies)):
        try:
            tree.plan(body, name=f"{number}.launch", dialect="ros1")
            accepted[number] = body
        except RosxmlError:
            refused.append(tree.folder / f"{number}.launch")
    compare(tree, roslaunch, accepted)
    assert [
        path.read_text() for path, view in zip(refused, roslaunch(refused), strict=True) if "error" not in view
    ] == []
