"""Python launch files in the build: run only when asked for, and then kept current like any other."""

from workspaces import robot

LAUNCH = """\
import os
from ament_index_python.packages import get_package_share_directory
from launch import LaunchDescription
from launch.substitutions import Command
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

def generate_launch_description():
    share = get_package_share_directory("bot")
    name = open(os.path.join(share, "name.txt")).read()
    command = ["xacro ", share, "/r.urdf.xacro side:=", os.environ.get("SIDE", "base")]
    robot = ParameterValue(Command(command), value_type=str)
    return LaunchDescription([Node(package="other", executable="e", name=name, parameters=[{"d": robot}])])
"""
JOINT = '<link name="arm"/><joint name="j" type="fixed"><parent link="$(arg side)"/><child link="arm"/></joint>'
FILES = {
    "a.launch.py": LAUNCH,
    "name.txt": "one",
    "r.urdf.xacro": robot('<xacro:arg name="side" default="base"/>' + JOINT),
}
FLAT = "targets: {template: a.launch.py, output: a.launch.xml}"


def test_a_declared_python_file_is_flattened_and_follows_what_it_read(ws):
    assert ws.add("bot", {**FILES, "rosxml.yaml": FLAT}).build().ok
    flat = ws.share("bot") / "a.launch.xml"
    assert 'name="one"' in flat.read_text() and ws.build().log == []
    ws.edit("bot", {"name.txt": "two"})
    assert ws.status()["bot/a.launch.xml"][0] == "stale"
    assert ws.build().log == ["a.launch.xml: name.txt changed"] and 'name="two"' in flat.read_text()


def test_a_robot_is_checked_with_the_arguments_that_python_passes_only_when_asked(ws):
    ws.add("bot", FILES)
    assert ws.build(environ={"SIDE": "bsae"}).shown == []
    [warning] = ws.build(environ={"SIDE": "bsae"}, python=True).shown
    assert "'bsae'" in warning and "expanded for src/bot/a.launch.py:" in warning


def test_code_that_only_launch_may_run_is_no_mistake(ws, rosxml):
    ws.add("bot", {"a.launch.py": "import os\ndef generate_launch_description():\n    os.system('true')\n"})
    assert ws.build(python=True, strict=True).ok
    result = rosxml("check", "--python", "src")
    assert result.returncode == 0 and "1 with code that only launch may run" in result.stderr


def test_a_flat_file_warns_of_a_python_include_that_was_not_run(ws):
    top = '<launch><include file="$(find-pkg-share bot)/a.launch.py"/></launch>'
    ws.add(
        "bot", {**FILES, "t.launch.xml": top, "rosxml.yaml": "targets: {template: t.launch.xml, output: f.launch.xml}"}
    )
    assert "[python-not-followed]" in ws.build().shown[0]
    assert ws.build(python=True, strict=True).ok


def test_init_makes_variants_of_what_python_passes(ws, rosxml):
    named = robot('<xacro:arg name="side" default="left"/>', "$(arg side)")
    ws.add("bot", {**FILES, "r.urdf.xacro": named})
    assert rosxml("init", "--print").stdout == ""
    assert "side: base" in rosxml("init", "--print", "--python").stdout
