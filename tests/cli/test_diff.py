import json

import pytest
from sample_packages import catkin

TEMPLATE = """<robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro"><xacro:arg name="size" default="1"/>
<link name="base"/><link name="arm é"><inertial><mass value="$(arg size)"/></inertial></link>
<joint name="j" type="revolute"><parent link="base"/><child link="arm é"/>
<limit upper="${0.1 + 0.2}"/></joint></robot>"""
URDF = TEMPLATE.replace('<xacro:arg name="size" default="1"/>', "").replace("$(arg size)", "1.0")
URDF = URDF.replace("${0.1 + 0.2}", "0.3")
INCLUDING = '<robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro"><xacro:include filename="%s"/></robot>'


@pytest.fixture(autouse=True)
def files(write):
    library = '<robot xmlns:xacro="http://www.ros.org/wiki/xacro"><xacro:macro name="m"/></robot>'
    write({"r.xacro": TEMPLATE, "r.urdf": URDF, "a.launch": "<launch/>", "m.xacro": library, "cut.urdf": URDF[:99]})


def test_a_template_equals_its_urdf_however_that_is_saved(rosxml, write):
    write({"wide é.urdf": URDF.replace("\n", "\r\n").encode("utf-16")})
    for result in (rosxml("diff", "wide é.urdf", "r.xacro"), rosxml("diff", "/dev/stdin", "r.xacro", input=URDF)):
        assert (result.returncode, result.stdout, result.stderr) == (0, "", "")


def test_one_changed_limit_takes_two_lines(rosxml, write):
    write({"new.xacro": TEMPLATE.replace("0.2", "0.3")})
    result = rosxml("diff", "r.urdf", "new.xacro")
    assert (result.returncode, result.stdout) == (1, "changed joint j\n  limit upper: 0.3 -> 0.4  (new.xacro:4)\n")
    assert rosxml("diff", "r.urdf", "new.xacro", "--tolerance", "0.2").returncode == 0


def test_arguments_and_json(rosxml, tmp_path):
    result = rosxml("diff", "r.xacro", "r.xacro", "size:=2", "--new-arg", "size:=3", "--format", "json")
    data = json.loads(result.stdout)
    assert (result.returncode, data["status"], data["mass"]) == (1, "changed", {"old": 2, "new": 3})
    place = {"file": str(tmp_path / "r.xacro"), "line": 2}
    change = {"what": "inertial mass value", "old": "2", "new": "3", **place}
    assert data["differences"] == [{"status": "changed", "kind": "link", "name": "arm é", **place, "changes": [change]}]
    assert "no file has an argument named 'sise'" in rosxml("diff", "r.xacro", "r.xacro", "sise:=2").stderr


def test_each_checkout_includes_its_own_files(rosxml, write, tmp_path):
    for side in "ab":
        inner = f'<robot><link name="{side}"/></robot>'
        write(
            {
                f"{side}/src/p/package.xml": catkin("p"),
                f"{side}/src/p/r.xacro": INCLUDING % "$(find p)/i",
                f"{side}/src/p/i": inner,
            }
        )
    result = rosxml("diff", "a/src/p/r.xacro", "b/src/p/r.xacro", env={"ROS_PACKAGE_PATH": tmp_path / "a"})
    assert [line.split("  ")[0] for line in result.stdout.splitlines()] == ["added link b", "removed link a"]


@pytest.mark.parametrize(("old", "new"), [("before", "src"), (".before", "src"), ("a/src", "src"), ("a", ".")])
def test_a_copy_inside_the_workspace_includes_its_own_packages(rosxml, write, old, new):
    write({"ws/build/.built_by": "", "ws/before/COLCON_IGNORE": ""})
    for folder, link in [(old, "a"), (new, "b")]:
        write({f"ws/{folder}/{name}/package.xml": catkin(name) for name in "pq"})
        write(
            {
                f"ws/{folder}/p/r.xacro": INCLUDING % "$(find q)/urdf/i",
                f"ws/{folder}/q/description/urdf/i": f'<robot><link name="{link}"/></robot>',
            }
        )
    result = rosxml("diff", f"ws/{old}/p/r.xacro", f"ws/{new}/p/r.xacro")
    assert [line.split("  ")[0] for line in result.stdout.splitlines()] == ["added link b", "removed link a"]


def test_a_missing_urdf_is_not_made_from_its_template(rosxml, write):
    write({"p/package.xml": catkin("p"), "p/r.urdf.xacro": TEMPLATE})
    assert "no such file" in rosxml("diff", "p/r.urdf", "p/r.urdf.xacro").stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("r.urdf", "name two files"),
        ("r.urdf none.urdf", "no such file"),
        ("r.urdf cut.urdf", "cut.urdf:2: error: not well-formed"),
        ("r.urdf a.launch", "a robot and a launch file cannot be compared"),
        ("m.xacro m.xacro", "both templates expand to nothing"),
    ],
)
def test_trouble_is_exit_code_2(rosxml, words, message):
    result = rosxml("diff", *words.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_package_that_only_one_side_has_gets_a_warning(write, rosxml):
    robot = '<robot name="r" xmlns:xacro="x"><xacro:include filename="$(find parts)/p.xacro"/></robot>'
    for side in ("old", "new"):
        write({f"{side}/src/a/package.xml": catkin("a"), f"{side}/src/a/r.xacro": robot})
    write({"new/src/parts/package.xml": catkin("parts"), "new/src/parts/p.xacro": '<robot><link name="a"/></robot>'})
    result = rosxml("diff", "old/src/a/r.xacro", "new/src/a/r.xacro")
    assert result.stderr == "new/src/parts: warning: only one side has the package 'parts', so it is not compared\n"
