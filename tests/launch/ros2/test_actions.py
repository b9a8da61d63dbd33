from xml.sax.saxutils import quoteattr

import pytest

from colcon_rosxml.core.diagnostics import MissingFileError, MissingSettingError, UndefinedNameError

NODE = '<node exec="e"/>'


def show(text):
    return f'<executable cmd="echo" name={quoteattr(text)}/>'


def let(name, value):
    return f'<let name="{name}" value="{value}"/>'


def include(name, inside="", attributes=""):
    return f'<include file="{name}.xml" {attributes}>{inside}</include>'


def column(tree, key, body, **options):
    return [process[key] for process in tree.processes(body, dialect="ros2", **options)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("$(var x $(var unset))", "1"),
        ("$(var unset $(env UNSET deep))", "deep"),
        ("$(eval '[$(var x) / 2, pow(2, 2), math.floor(pi), len(\"ab\")]')", "[0.5, 4.0, 3, 2]"),
        ("$(not $(and yes off)) $(or 0 false) $(any 0 1) $(all)", "true false true true"),
        ("$(if 1 a $(var unset))$(if no a)", "a"),
        ("$(equals True 1) $(equals 1.0 1e0) $(not-equals a A)", "true true true"),
        ("$(string-join . a $(var x) c)", "a.1.c"),
        ("$(param p) $(param q none)", "True none"),
        ("$(file-content note.txt)", "text\n"),
        ("$(find-pkg-share pkg) $(find-pkg-prefix pkg)", "/opt/x/share/pkg /opt/x"),
    ],
)
def test_substitutions(tree, text, expected):
    tree.write("note.txt", "text\n")
    tree.packages["pkg"] = "/opt/x/share/pkg"
    parameters = '<set_parameter name="p" value="true"/><set_parameter name="p" value="false"/>'
    assert column(tree, "name", let("x", 1) + parameters + show(text)) == [expected]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('<spawn if="false"/>', "unknown tag <spawn> in <launch>"),
        ('<node exec="e" ns="a" if="false"/>', "unknown attribute 'ns' of <node>"),
        ('<node exec="e"><remap from="a" to="b" if="1"/></node>', "unknown attribute 'if' of <remap>"),
        ('<node exec="e" if="yes"/>', "the condition 'yes' is not"),
        ('<node exec="e" if="1" unless="0"/>', "not both"),
        ('<node exec="e" name="a-b"/>', "not a valid node name"),
        ('<node exec="e" namespace="a//b"/>', "not a valid namespace"),
        ('<node_container exec="e" name="n"/>', "needs the attribute 'namespace'"),
        ("<executable cmd=\"echo 'a $(dirname)'\"/>", "cannot split"),
        ('<arg name="a" default="x"><choice value="y"/></arg>', "cannot be 'x'"),
        ('<set_parameter name="a" value="[]"/>', "empty list"),
        (show("$(eval true)"), "'true' is not defined"),
        (show("$(and false maybe)"), "not a boolean"),
        (show("$(env HOME $(var unset))"), "'unset' is not defined"),
    ],
)
def test_faults(tree, body, message):
    error = tree.error("\n" + body, dialect="ros2")
    assert message in error.message
    assert tree.where(error.place) == "main.xml:2"


def test_a_default_acts_only_on_an_unset_variable(tree):
    body = '<arg name="a" default="$(var unset)"/><arg name="b" default="d"/>' + show("[$(var a)]$(var b)")
    assert column(tree, "name", body, args={"a": ""}) == ["[]d"]


def test_an_include_opens_no_scope(tree):
    tree.write("child.xml", '<arg name="a" default="d"/><push-ros-namespace namespace="n"/>' + show("$(var a)"))
    body = include("child", '<arg name="b" value="1"/><let name="a" value="$(var b)"/>') + include("child") + NODE
    assert column(tree, "name", body) == ["1", "1", None]
    assert column(tree, "namespace", body)[-1] == "/n/n"


def test_dirname_is_not_restored_after_an_include_as_in_launch(tree):
    tree.write("sub/child.xml", "")
    assert column(tree, "name", f"<group>{include('sub/child')}</group>" + show("$(dirname)")) == [f"{tree.folder}/sub"]


def test_a_required_argument_must_be_on_the_include_tag(tree):
    tree.write("child.xml", '<arg name="a"/>')
    error = tree.error(let("a", 1) + '<let name="f" value="child"/>\n' + include("$(var f)"))
    assert not isinstance(error, MissingSettingError)
    assert (tree.where(error.place), error.diagnostic.all_notes) == ("main.xml:2", ["it is declared at child.xml:1"])


@pytest.mark.parametrize(
    ("body", "is_required"),
    [
        ('<arg name="a"/>', True),
        ('<arg name="a" if="0"/>', False),
        ('<arg name="a" default="1"/><arg name="a"/>', False),
        ('<group if="0"><arg name="a"/></group>', False),
        ('<group if="0"><group><arg name="a"/></group></group>', True),
        ('<group if="0" forwarding="false"><group><arg name="a"/></group></group>', False),
        ('<reset if="0"/><group if="0"><group><arg name="a"/></group></group>', False),
        (include("child", "", 'if="0"'), True),
        (include("child", '<arg name="a" value="1"/>', 'if="0"'), False),
        (include("$(dirname)/child", "", 'if="0"'), False),
        (include("$(find-pkg-share absent)/child", "", 'if="0"') + include("absent", "", 'if="0"'), False),
    ],
)
def test_the_scan_for_required_arguments_has_the_quirks_of_launch(tree, body, is_required):
    tree.write("child.xml", '<arg name="a"/>')
    if is_required:
        assert tree.error(body, MissingSettingError, dialect="ros2").hint == "give it as a:=VALUE"
    else:
        assert column(tree, "name", body) == []


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [("", ["1 1", "none"]), ('scoped="false"', ["1 1", "1"]), ('forwarding="false"', ["hidden 1", "none"])],
)
def test_groups(tree, attributes, expected):
    group = f'<group {attributes}>{show("$(var x hidden) $(var k)")}<keep name="k" value="$(var x)"/></group>'
    assert column(tree, "name", let("x", 1) + group + show("$(var k none)")) == expected


def test_scoped_is_not_substituted_as_in_launch(tree):
    tree.error(
        let("s", "false") + f'<group scoped="$(var s)">{let("x", 1)}</group>' + show("$(var x)"), UndefinedNameError
    )


def test_reset_keeps_only_what_it_names(tree):
    body = let("a", 1) + let("b", 2) + '<reset><keep name="a" value="$(var b)"/></reset>' + show("$(var a)$(var b -)")
    assert column(tree, "name", body) == ["2-"]


def test_a_group_shares_an_existing_list_of_global_settings_as_in_launch_ros(tree):
    group = '<group><set_remap from="in" to="x"/></group>'
    assert column(tree, "remaps", group + NODE) == [[]]
    assert column(tree, "remaps", '<set_remap from="out" to="x"/>' + group + NODE) == [[["out", "x"], ["in", "x"]]]


def test_namespaces(tree):
    nodes = NODE + "".join(f'<node exec="e" namespace="{name}"/>' for name in ("", "b/", "/c"))
    body = nodes + '<push_ros_namespace namespace="a"/>' + nodes
    assert column(tree, "namespace", body) == [None, "/", "/b", "/c", "/a", "/a", "/a/b", "/c"]


def test_composable_nodes_take_the_pushed_namespace(tree):
    component = '<composable_node pkg="p" plugin="P" name="c"/>'
    body = f"""<push-ros-namespace namespace="top"/>
        <node_container exec="e" name="box" namespace="own">{component}</node_container>
        <load_composable_node target="box">{component}<composable_node pkg="p" plugin="P" name="off" if="0"/>
        </load_composable_node>"""
    assert [(p["kind"], p["namespace"], p.get("container")) for p in tree.processes(body)] == [
        ("container", "/top/own", None),
        ("composable", "/top", "/top/own/box"),
        ("composable", "/top", "box"),
    ]


def test_parameters_keep_their_order_and_a_missing_file_is_set_apart(tree):
    file = tree.write("p.yaml", "")
    (process,) = tree.processes("""<set_parameter name="g" value="1"/><node exec="e">
        <param from="$(dirname)//./p.yaml"/><param from="/absent.yaml"/>
        <param name="a"><param name="b" value="1"/><param name="c" value="2"/><param name="b" value="3"/></param>
        </node>""")
    expected = [{"name": "g", "value": 1}, {"file": file}, {"name": "a.b", "value": 3}, {"name": "a.c", "value": 2}]
    assert (process["parameters"], process["missing_parameter_files"]) == (expected, ["/absent.yaml"])


@pytest.mark.parametrize(
    "body",
    [
        '<node exec="e"><param from="/absent" allow_substs="true"/></node>',
        '<set_parameters_from_file filename="/absent"/>' + NODE,
        '<load_composable_node target="t"><composable_node pkg="p" plugin="P" name="n"><param from="/absent"/>'
        "</composable_node></load_composable_node>",
    ],
)
def test_where_a_missing_parameter_file_is_an_error(tree, body):
    assert tree.error(body, MissingFileError).message == "no such parameter file: /absent"


@pytest.mark.parametrize("fault", ["$(var unset)", "$(nonsense)", "[: ]]"])
def test_a_fault_in_a_substituted_file_is_blamed_on_its_line(tree, fault):
    tree.write("p.yaml", f"a: 1\nb: {fault}\n")
    error = tree.error('<node exec="e"><param from="p.yaml" allow_substs="true"/></node>')
    assert [tree.where(error.place), tree.where(error.chain[0].place)] == ["p.yaml:2", "main.xml:1"]


def test_the_environment(tree):
    tree.env = {"OLD": "1", "SAME": "1", "P": "/a"}
    body = f"""<set_env name="A" value="1"/><set_env name="SAME" value="1"/><unset_env name="OLD"/>
        <append_env name="P" value="/b"/><append_env name="P" value="/c" prepend="true" separator=";"/>
        <node exec="e"><env name="A" value="2"/><env name="B" value="$(env A)"/></node><reset_env/>{NODE}"""
    assert column(tree, "env", body) == [{"A": "2", "B": "1", "OLD": None, "P": "/c;/a:/b"}, {}]


def test_the_launch_prefix_comes_from_a_variable_too(tree):
    body = '<executable cmd="/bin/ls -l"/><executable cmd="cat"/><executable cmd="ls" launch-prefix="time"/>'
    args = {"launch-prefix": "nice -n 5", "launch-prefix-filter": "l."}
    assert column(tree, "cmd", body, args=args) == [["nice", "-n", "5", "/bin/ls", "-l"], ["cat"], ["time", "ls"]]


def test_timers_fire_last_and_in_order(tree):
    body = f"""<timer period="3">{show("3")}</timer>
        <timer period="1">{show("1")}<timer period="1">{show("2")}</timer></timer>{show("0")}"""
    assert column(tree, "name", body) == ["0", "1", "2", "3"]


def test_a_timer_loses_its_scope_as_in_humble(tree):
    tree.env["ROS_DISTRO"] = "humble"
    body = f'<group>{let("x", "inner")}<timer period="1">{show("$(var x)")}</timer></group>{let("x", "last")}'
    assert column(tree, "name", body) == ["last"]


def test_loops(tree):
    body = f"""<for len="2" name="i"><for_each values="{{r: a}}; {{r: b, n: 1}}">
        {show("$(index i)$(for-var r)$(for-var n -)")}</for_each></for>"""
    assert column(tree, "name", body) == ["0a-", "0b1", "1a-", "1b1"]


def test_yaml(tree):
    text = """
common: &common {pkg: p, exec: e}
launch:
- arg: {name: robot, default: r2}
- group:
    scoped: true
    children:
    - push_ros_namespace: {namespace: $(var robot)}
    - node:
        <<: *common
        respawn: true
        param:
        - {name: a, value: "10"}
        - {name: b, value: $(var unset 10)}
        - {name: c, param: [{name: d, value: [1.5]}]}
- reset_env:
"""
    (process,) = tree.processes(text, name="main.launch.yaml")
    assert (process["namespace"], process["line"], process["options"]) == ("/r2", 9, {"respawn": "true"})
    assert [tuple(item.values()) for item in process["parameters"]] == [("a", "10"), ("b", 10), ("c.d", [1.5])]


@pytest.mark.parametrize(
    ("action", "message"),
    [
        ("- arg: {name: a, default: 1}", "must be a YAML string"),
        ("- node:\n  exec: e", "a mapping with one key"),
        ("- node: e", "must hold a mapping"),
        ("- group: {children: a}", "expected a list"),
        ("- {[a]: b}", "must be a name"),
    ],
)
def test_yaml_faults(tree, action, message):
    error = tree.error(f"launch:\n{action}\n", name="main.yaml")
    assert message in error.message
    assert error.place.line == 2


@pytest.mark.parametrize(
    ("env", "folder"),
    [
        ({"ROS_LOG_DIR": "/logs", "ROS_HOME": "/ros"}, "/logs/run"),
        ({"ROS_HOME": "/ros"}, "/ros/log/run"),
        ({"HOME": "/home/me"}, "/home/me/.ros/log/run"),
    ],
)
def test_set_ros_log_dir_starts_from_the_log_folder_of_ros(tree, env, folder):
    tree.env = env
    [node] = tree.processes('<set_ros_log_dir new_log_dir="run"/><node pkg="p" exec="e"/>')
    assert node["env"] == {"ROS_LOG_DIR": folder}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<lifecycle_node pkg="p" exec="e" name="n"/>', "needs the attribute 'namespace'"),
        ('<log message="hi" level="LOUD"/>', "not a log level"),
        ('<bool_arg name="a" default="yes"/>', "cannot be 'yes'"),
        ('<let name="a" value="$(command date loud)"/>', "'on_stderr' cannot be 'loud'"),
    ],
)
def test_what_later_releases_refuse(tree, content, message):
    assert message in tree.error(content, dialect="ros2").message


def test_dirname_after_an_include_warns_only_where_the_releases_differ(tree):
    tree.write("near.xml", ""), tree.write("sub/far.xml", "")
    content = '<include file="$(dirname)/%s"/><let name="a" value="$(dirname)"/>'
    assert not tree.plan(content % "near.xml").warnings
    assert [warning.name for warning in tree.plan(content % "sub/far.xml").warnings] == ["dirname-after-include"]
