import codecs

import pytest

from colcon_rosxml.core.diagnostics import MissingFileError, UnknownPackageError
from colcon_rosxml.launch.resolve import is_launch_file, write_plan

DIALECTS = ["ros1", "ros2", "ros2-draft"]
NODES = {
    "ros1": '<node pkg="p" type="é" name="n"/>',
    "ros2": '<node pkg="p" exec="é"/>',
    "ros2-draft": '<node package="p" executable="é"/>',
}


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("name", ["main.launch", "main.launch.xml"])
def test_the_dialect_is_detected_from_the_content(tree, dialect, name):
    assert tree.plan(NODES[dialect], name=name).dialect == dialect
    tree.write("inner.xml", NODES[dialect])
    assert tree.plan('<include file="$(dirname)/inner.xml"/>', name=name).dialect == dialect


def test_the_name_decides_when_the_content_cannot(tree):
    assert [tree.plan("", name=name).dialect for name in ("a.launch", "a.launch.xml")] == ["ros1", "ros2"]


def test_a_leftover_from_ros_1_is_reported_as_such(tree):
    error = tree.error('<arg name="a" default="1"/><node pkg="p" exec="$(var a)" name="$(arg a)"/>')
    assert error.hint == "in ROS 2, write $(var a)"


@pytest.mark.parametrize("dialect", DIALECTS)
def test_an_error_has_its_place_and_the_chain_of_includes(tree, dialect):
    tree.write("a.xml", '\n<group>\n<include file="$(dirname)/b.xml"/></group>')
    tree.write("b.xml", '\n\n\n<include file="$(dirname)/absent.xml"/>')
    error = tree.error('\n<include file="$(dirname)/a.xml"/>', MissingFileError, dialect=dialect)
    places = [error.place, *(step.place for step in error.chain)]
    assert list(map(tree.where, places)) == ["b.xml:4", "a.xml:3", "main.xml:2"]
    tree.write("b.xml", "\n<group>")
    error = tree.error('\n<include file="$(dirname)/a.xml"/>', dialect=dialect)
    assert list(map(tree.where, [error.place, *(step.place for step in error.chain)])) == [
        "b.xml:2",
        "a.xml:3",
        "main.xml:2",
    ]


def test_an_error_in_a_timer_keeps_its_chain(tree):
    tree.write("a.xml", '<timer period="1">\n<node exec="$(var unset)"/></timer>')
    error = tree.error('<include file="a.xml"/>')
    assert [tree.where(error.place), *(tree.where(step.place) for step in error.chain)] == ["a.xml:2", "main.xml:1"]


@pytest.mark.parametrize(
    ("dialect", "find"), [("ros1", "find"), ("ros2", "find-pkg-share"), ("ros2-draft", "find-pkg")]
)
def test_packages_are_noted_with_their_places(tree, dialect, find):
    body = f'{NODES[dialect]}\n<arg name="a" default="$({find} other)"/>'
    assert tree.error(body, UnknownPackageError).place.line == 2
    tree.packages["other"] = "/other"
    assert [(use.name, use.place.line) for use in tree.plan(body).packages] == [("p", 1), ("other", 2)]


def test_all_that_was_read_is_recorded(tree):
    child, absent = tree.write("child.xml", ""), str(tree.folder / "absent.yaml")
    tree.plan(f'<include file="{child}"/><node exec="$(env UNSET e)"><param from="{absent}"/></node>')
    assert list(tree.inputs.files) == [str(tree.folder / "main.xml"), child]
    assert (tree.inputs.paths, tree.inputs.variables) == ({absent: None}, {"UNSET": None, "ROS_DISTRO": None})


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_flat_file_holds_no_path_of_its_source(tree, dialect):
    tree.write("sub/a--b.xml", NODES[dialect])
    flat = tree.flat('<include file="$(dirname)/sub/a--b.xml"/>', name="x--y.xml")
    assert str(tree.folder) not in flat
    assert len(tree.processes(flat, name="flat.xml")) == 1


SAVED = {
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "blank lines": lambda text: f"\n\n{text}".encode(),
    "latin-1": lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1" if "UTF-8" in text else "utf-8"),
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("a.xml", f'<?xml version="1.0" encoding="UTF-8"?>\n<launch>\n{node}\n</launch>') for node in NODES.values()),
        ("a.yaml", "launch:\n- node:\n    exec: é\n"),
    ],
)
def test_files_as_people_save_them(tree, way, name, text):
    assert is_launch_file(name, SAVED[way](text))
    assert tree.flat(SAVED[way](text), name=f"my robot é/{name}") == tree.flat(text, name=name)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.test", "<!-- <robot> --><!DOCTYPE launch [<!ENTITY a 'b'>]><launch/>", True),
        ("a.xml", "<launch>", True),
        ("a.yaml", "# comment\nlaunch:\n\n  # more\n  - node: {}", True),
        ("a.xml", "<!-- <launch> --><robot/>", False),
        ("a.xml", "<launcher/>", False),
        ("a.yaml", "launch: true\n", False),
        ("a.yaml", "node:\n  launch:\n  - a\n", False),
        ("a.md", "launch:\n- a\n", False),
    ],
)
def test_is_launch_file(name, text, expected):
    assert is_launch_file(name, text.encode()) is expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.urdf", "<robot/>", "the root is <robot>"),
        ("a.yaml", "a: 1", "no top key"),
        ("a.py", "", "a Python launch file"),
    ],
)
def test_other_files_are_refused(tree, name, text, message):
    assert message in tree.error(text, name=name).message


def test_the_tree(tree):
    tree.packages["arm"] = tree.folder / "arm"
    tree.write("arm/launch/other.py", "")
    tree.write(
        "arm/launch/arm.xml",
        """<node_container pkg="p" exec="e" name="box" namespace=""><composable_node pkg="p" plugin="P" name="c"/>
        </node_container><timer period="2"><node pkg="p" exec="e" name="$(anon late)" namespace="/t"/></timer>
        <include file="$(dirname)/other.py"/>""",
    )
    plan = tree.plan("""<group><push-ros-namespace namespace="left"/>
        <include file="$(find-pkg-share arm)/launch/arm.xml"/></group><executable cmd="ls -l"/>""")
    assert write_plan(plan, "tree").splitlines() == [
        "main.xml",
        "├── arm/launch/arm.xml",
        "│   ├── /left/",
        "│   │   ├── container box: p/e",
        "│   │   │   └── composable c: p/P",
        "│   │   └── arm/launch/other.py  (opaque)",
        "│   └── /t/",
        "│       └── node $(anon late): p/e  (after 2 s)",
        "└── executable: ls -l",
        "",
        "3 processes, 1 composable node, 1 opaque include",
    ]


@pytest.mark.parametrize(
    ("name", "node", "tool", "dialect"),
    [
        ("a.launch", 'exec="e"', "rosxml", "ros2"),
        ("a.launch.xml", 'type="e"', "ament_cmake", "ros2"),
        ("a.launch.xml", 'type="e"', "catkin", "ros1"),
        ("a.launch", 'type="e"', "ament_cmake", "ros1"),
    ],
)
def test_a_half_ported_file_is_asked_for_ros2_syntax(tree, name, node, tool, dialect):
    tree.write("package.xml", f"<package><export><build_type>{tool}</build_type></export></package>".encode())
    body = f'<arg name="x" default="n"/><node pkg="p" {node} name="n"/>' + '<group if="$(arg x)"/>' * 3
    plan = tree.plan(body, name=f"launch/{name}", keep_going=True)
    assert plan.dialect == dialect
    assert ("in ROS 2, write $(var x)" in [error.hint for error in plan.errors]) == (dialect == "ros2")


@pytest.mark.parametrize("expand", [False, True])
@pytest.mark.parametrize(
    "body",
    [
        '<param name="d" command="xacro $(dirname)/r.xacro a:=1"/>',
        """<let name="d" value="$(command 'xacro $(dirname)/r.xacro a:=1')"/>""",
    ],
)
def test_calls_of_xacro_are_noted(tree, body, expand):
    path = tree.write("r.xacro", "<robot/>")
    (call,) = tree.plan(body, expand_xacro=expand).xacro_calls
    assert (call.file, call.args, call.legacy, call.origin.place.line) == (path, (("a", "1"),), False, 1)
