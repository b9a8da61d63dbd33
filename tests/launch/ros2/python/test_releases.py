"""What depends on the release. The expected values are those of the real launch of each."""

import os

import pytest

from colcon_rosxml.core.releases import RELEASES
from colcon_rosxml.launch.errors import CannotFollowError
from colcon_rosxml.launch.resolve import flattening_remarks, write_plan
from colcon_rosxml.launch.ros2.syntax.spellings import SPELLINGS

NODE = '<node pkg="p" exec="e" name="n"/>'
COMPONENT = "ComposableNode(package='p', plugin='C', name='c', {})"


@pytest.fixture(params=[*RELEASES, None])
def since(request, tree):
    """Sets each release in turn. The result tells whether that behaves as one from a given release on."""
    tree.env |= {"ROS_DISTRO": request.param} if request.param else {}
    return lambda first: RELEASES.index(request.param or "jazzy") >= RELEASES.index(first)


def lacking(plan):
    return [(it.place.line, it.message) for it in plan.warnings if it.name == "not-in-release"]


def test_what_a_timer_sees_and_what_it_leaves(tree, since):
    first, second = tree.processes(f"""
        <group><push_ros_namespace namespace="deck"/><set_env name="A" value="1"/><set_remap from="a" to="b"/>
          <timer period="1"><let name="v" value="set"/><set_env name="B" value="2"/>{NODE}</timer></group>
        <timer period="2"><executable cmd="$(var v unset)"/></timer><set_env name="C" value="3"/>""")
    seen = (first["namespace"], first["remaps"], second["cmd"])
    assert seen == (("/deck", [["a", "b"]], ["unset"]) if since("jazzy") else (None, [], ["set"]))
    assert [sorted(it["env"]) for it in (first, second)] == ([["A", "B"], []] if since("lyrical") else [["B", "C"]] * 2)


def test_a_python_timer_keeps_its_namespace(py, since):
    [node] = py.processes("[GroupAction([PushRosNamespace('deck'), TimerAction(period=1.0, actions=[N('n')])])]")
    assert node["namespace"] == ("/deck" if since("jazzy") else None)


def test_dirname_after_an_include(tree, since):
    tree.write("parts/p.xml", "")
    plan = tree.plan('<include file="$(dirname)/parts/p.xml"/><executable cmd="$(dirname)"/>')
    [process] = plan.processes()
    seen = os.path.relpath(process.arguments[0], tree.folder), [it.name for it in plan.warnings]
    assert seen == ((".", []) if since("lyrical") else ("parts", ["dirname-after-include"]))


def test_humble_loads_a_node_whatever_its_condition(tree, py, since):
    node = '<composable_node pkg="p" plugin="C" name="c" if="false"/>'
    nodes = f"composable_node_descriptions=[{COMPONENT.format('condition=IfCondition(chr(48))')}]"
    for plan in (
        tree.plan(f'<load_composable_node target="t">{node}</load_composable_node>'),
        py.plan(f"[LoadComposableNodes(target_container='t', {nodes})]"),
    ):
        seen = [it.name for it in (*plan.processes(), *plan.warnings)]
        assert seen == ([] if since("jazzy") else ["c", "ignored-attribute"])
    assert len(tree.processes(f'<node_container exec="e" name="b" namespace="">{node}</node_container>')) == 1


@pytest.mark.parametrize(
    ("body", "first"),
    [
        ('<lifecycle_node exec="e" name="n" namespace=""/>', "jazzy"),
        ('<set_ros_log_dir new_log_dir="/logs"/>', "jazzy"),
        ('<include file="none.xml" if="false"><let name="a" value="1"/></include>', "jazzy"),
        ('<node exec="e" respawn_max_retries="2"/>', "jazzy"),
        ('<executable cmd="e" sigterm_timeout="2"/>', "jazzy"),
        ('<executable cmd="e" sigkill_timeout="2"/>', "jazzy"),
        ('<node exec="$(eval math.pi)"/>', "jazzy"),
        ('<node exec="$(eval 1 os)"/>', "jazzy"),
        ('<node exec="e"><param name="a" value="$(param b 1)"/></node>', "jazzy"),
        ('<for len="1" name="i"/>', "kilted"),
        ('<for_each values="{}"/>', "kilted"),
        ('<bool_arg name="a" default="true"/>', "lyrical"),
        ("<rep_env/>", "lyrical"),
        ('<log level="INFO" message="m"/>', "lyrical"),
        ('<group if="false"><log_error message="m"/></group>', "lyrical"),
        ('<node exec="$(path-join a b)"/>', "lyrical"),
        ('<node exec="$(string-join a b)"/>', "lyrical"),
        (
            '<load_composable_node target="t"><composable_lifecycle_node pkg="p" plugin="C" name="c"/>'
            "</load_composable_node>",
            "lyrical",
        ),
    ],
)
def test_a_newer_spelling_is_reported_and_the_flat_file_avoids_it(tree, body, first):
    for release in (*RELEASES, ""):
        tree.env["ROS_DISTRO"] = release
        plan = tree.plan(body, dialect="ros2")
        is_too_old = release in RELEASES[: RELEASES.index(first)]
        assert [message.rpartition("; ")[2] for _, message in lacking(plan)] == is_too_old * [
            f"it exists since {first.title()}"
        ]
        tree.env["ROS_DISTRO"] = release or "humble"
        assert lacking(tree.plan(write_plan(plan), dialect="ros2")) == []


@pytest.mark.parametrize(
    ("code", "release", "said"),
    [
        ("from launch_ros.actions import PushROSNamespace", "humble", "PushROSNamespace; it exists since Jazzy"),
        ("import launch_ros.actions as a; a.ROSTimer", "humble", "ROSTimer; it exists since Jazzy"),
        ("import launch; launch.actions.ForEach", "jazzy", "ForEach; it exists since Kilted"),
        ("from launch.actions import LogWarning as W", "kilted", "LogWarning; it exists since Lyrical"),
        ("from launch import SomeActionsType", "jazzy", "SomeActionsType; it was removed in Jazzy"),
        ("from launch.utilities import create_future", "rolling", "create_future; it was removed in Jazzy"),
        ("from launch_ros.actions import Node as M; M(executable='e', respawn_max_retries=1)", "humble", "retries="),
        ("PythonExpression('math.pi').perform(LaunchContext())", "humble", "'math.' in expressions"),
        ("PythonExpression('\"math.yaml\"').perform(LaunchContext())", "humble", None),
        ("from launch import SomeActionsType", "humble", None),
        ("from launch.actions import LogWarning", "zesty", None),
        ("Log = dict(autostart=True)", "humble", None),
        ("try:\n from launch.actions import Log\nexcept ImportError:\n pass", "humble", None),
        ("if os.environ['ROS_DISTRO'] != 'humble':\n from launch.actions import Log", "humble", None),
    ],
)
def test_python_names(tree, py, code, release, said):
    tree.env["ROS_DISTRO"] = release
    plan = py.plan(f"{code}\n[N('n')]")
    assert [said in message for _, message in lacking(plan)] == [True] * bool(said)
    assert [it.name for it in plan.processes()] == ["n"]


def test_each_python_name_of_the_table_can_be_imported(py):
    names = [name for name in SPELLINGS if name.isidentifier()]
    imports = "from launch.utilities import *; from launch_ros.utilities import *"
    assert py.names(f"{imports}; {', '.join(names)}\n[N('n')]") == ["n"]


def test_what_needs_a_running_launch_can_be_imported_but_not_called(py):
    error = py.error("from launch_ros.ros_adapters import get_ros_node\n[get_ros_node(None)]", CannotFollowError)
    assert "get_ros_node" in error.message and error.place.line == 2


def test_helpers_of_launch(py):
    count = "lambda c: [add_node_name(c, '/a/n'), [N('n%d' % get_node_name_count(c, '/a/n'))]][1]"
    body = f"""from launch_ros.utilities import *; from launch.utilities import *
from launch_ros.events.lifecycle import StateTransition; from types import SimpleNamespace as S
msg = S(transition=S(label='t'), start_state=S(label='s'), goal_state=S(label='g'))
goal = StateTransition(action=None, msg=msg).goal_state
normalize_to_list_of_entities([N('n', namespace='a'), [OpaqueFunction(function={count}), N(goal)]])"""
    assert py.names(body) == ["n", "n2", "g"]


def test_a_launch_file_cannot_change_the_release(tree):
    tree.env["ROS_DISTRO"] = "jazzy"
    assert tree.plan('<set_env name="ROS_DISTRO" value="humble"/>').release.name == "jazzy"
    assert tree.inputs.with_variables({"ROS_DISTRO": "humble"}).release_name() == "jazzy"


def test_path_join(tree):
    [process] = tree.processes('<executable cmd="$(path-join a/ ./b c/) $(path-join a /b)"/>')
    assert process["cmd"] == ["a/b/c", "/b"]


def test_rep_env(tree, since):
    tree.env["OLD"] = "1"
    body = '<group><rep_env><env name="NEW" value="$(env OLD)"/></rep_env><node exec="a"/></group><node exec="b"/>'
    inside, after = tree.processes(body)
    assert (inside["env"], after["env"]) == ({**dict.fromkeys(tree.env), "NEW": "1"}, {})
    assert ("<rep_env/>" in tree.round_trip(body)) == since("lyrical")


def test_what_the_flat_file_leaves_out_is_said(tree, py, since):
    plan = py.plan("[N('n', sigterm_timeout='20')]")
    is_kept = since("jazzy") and "ROS_DISTRO" in tree.env
    assert ("sigterm_timeout" in write_plan(plan)) == is_kept
    assert ["sigterm_timeout" in it.message and "Humble" in it.message for it in flattening_remarks(plan)] == (
        [] if is_kept else [True]
    )


def test_a_component_with_autostart_stays_in_python_where_only_python_has_it(tree, py):
    nodes = "[ComposableLifecycleNode(package='p', plugin='C', name='c', autostart=True)]"
    py.write("inner.py", f"[LoadComposableNodes(target_container='t', composable_node_descriptions={nodes})]")
    for release, tag in ("jazzy", "<include"), ("lyrical", "<composable_lifecycle_node"):
        tree.env["ROS_DISTRO"] = release
        assert tag in tree.flat('<include file="inner.py"/>', python=True)


def test_an_expression_for_humble_imports_its_modules(tree):
    flat = tree.flat("""<node exec="$(eval 'os.sep * floor(2.5)' 'os, math')"/>""")
    [held] = tree.plan(flat).launch_time.held.values()
    [source] = held.arguments
    assert eval(source, {}, dict(vars(__import__("math")))) == "//"


@pytest.mark.parametrize(
    ("value", "written"),
    [
        ("'true'", '<param name="a" value="true"/>'),
        ("'1e3'", '<param name="a" value="1000.0"/>'),
        ("'map'", '<param name="a" value="map"/>'),
        ("[1, 2]", '<set_parameter name="a" value="[1, 2]"/>'),
        ("ParameterValue([1, 2])", '<param name="a" value="[1, 2]"/>'),
    ],
)
def test_a_global_parameter_keeps_the_type_that_it_has_on_a_command_line(py, value, written):
    flat = write_plan(py.plan(f"[SetParameter('a', {value}), N('n')]"))
    assert written in flat and flat.count('name="a"') == 1


def test_a_component_gets_a_global_text_as_text(py):
    load = f"LoadComposableNodes(target_container='t', composable_node_descriptions=[{COMPONENT.format('')}])"
    assert 'value="true" type="str"' in write_plan(py.plan(f"[SetParameter('a', 'true'), {load}]"))


def test_an_extra_argument_is_read_once_and_takes_no_type(tree):
    def load(extra):
        node = f'<composable_node pkg="p" plugin="C" name="c">{extra}</composable_node>'
        return f'<load_composable_node target="t">{node}</load_composable_node>'

    body = load("""<extra_arg name="a" value="true"/><extra_arg name="b" value="'true'"/>""")
    assert [it["value"] for it in tree.processes(body)[0]["extra_arguments"]] == [True, "true"]
    assert "type=" not in tree.round_trip(body)
    assert "'type'" in tree.error(load('<extra_arg name="a" value="1" type="int"/>')).message


def test_an_inner_timer_still_sees_what_its_outer_one_has_computed(tree):
    flat = tree.round_trip("""
        <timer period="1"><let name="v" value="$(command date)"/>
          <timer period="5"><executable cmd="c $(var v)"/></timer></timer>
        <timer period="2"><executable cmd="b"/></timer>""")
    assert flat.count('<timer period="1">') == 1
