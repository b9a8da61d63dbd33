import json

import pytest

MAIN = """<launch>
  <arg name="robot" description="Which
    robot"><choice value="r1"/><choice value="é"/></arg>
  <include file="$(find-pkg-share demo)/inner.launch.xml"><arg name="given" value="1"/></include>
</launch>"""
INNER = """<launch>
  <arg name="given"/><arg name="rate" default="$(var given)0"/>
  <node pkg="demo" exec="talker" args="$(var robot) $(var rate)"/>
</launch>"""


@pytest.fixture(autouse=True)
def package(write):
    manifest = "<package><name>demo</name></package>"
    write({"demo/package.xml": manifest, "demo/main.launch.xml": MAIN, "demo/inner.launch.xml": INNER})


def test_the_flat_file_is_the_default_in_any_locale(rosxml):
    result = rosxml("launch", "demo/main.launch.xml", "robot:=é", env={"LC_ALL": "C"})
    assert (result.returncode, result.stderr) == (0, "")
    assert """<node pkg="demo" exec="talker" args="'é' 10"/>""" in result.stdout


def test_options_may_stand_anywhere(rosxml):
    result = rosxml("launch", "robot:=r1", "--dialect", "ros2", "demo/main.launch.xml", "--format", "json")
    (process,) = json.loads(result.stdout)["processes"]
    assert (process["arguments"], process["line"], process["included_from"][0]["line"]) == (["r1", "10"], 3, 4)
    assert rosxml("launch", "demo/main.launch.xml", "robot:=r1", "--format=tree").stdout.endswith("1 process\n")


def test_listing_arguments_needs_none(rosxml):
    assert rosxml("launch", "demo/main.launch.xml", "--list-args").stdout.splitlines() == [
        "robot (required)     demo/main.launch.xml:2",
        "    Which robot",
        "    one of: r1, é",
        "rate:=$(var given)0  demo/inner.launch.xml:2",
    ]


def test_listing_arguments_as_json_leaves_out_fixed_ones(rosxml, write):
    folder = write({"a.launch": '<launch><arg name="a" default="1" doc="d"/><arg name="b" value="2"/></launch>'})
    assert json.loads(rosxml("launch", "a.launch", "--list-args", "--format", "json").stdout) == [
        {"name": "a", "default": "1", "description": "d", "choices": [], "file": str(folder / "a.launch"), "line": 1}
    ]


def test_an_error_prints_nothing_to_stdout(rosxml):
    result = rosxml("launch", "demo/main.launch.xml")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith("demo/main.launch.xml:2: error: the argument 'robot' is required\n")


def test_warnings_go_to_stderr_and_xacro_is_expanded(rosxml, write):
    launch = '<launch><param name="d" command="xacro r.xacro" typ="str"/></launch>'
    write({"a.launch": launch, "r.xacro": '<robot name="${1 + 1}"/>'})
    result = rosxml("launch", "a.launch", "--expand-xacro")
    assert "warning: roslaunch ignores the unknown attribute 'typ'" in result.stderr
    assert '<robot name="2"/>' in result.stdout


PYTHON = """from launch import LaunchDescription, actions
print("from the file")
def generate_launch_description():
    return LaunchDescription([actions.DeclareLaunchArgument("a", default_value="1"), actions.ExecuteProcess(cmd=["x"])])
"""


def test_naming_a_python_file_runs_it_and_its_prints_go_to_stderr(rosxml, write):
    write({"a.py": PYTHON})
    result = rosxml("launch", "a.py", "--format", "json")
    assert (json.loads(result.stdout)["processes"][0]["cmd"], result.stderr) == (["x"], "from the file\n")
    assert rosxml("launch", "a.py", "--list-args").stdout == "a:=1  a.py:4\n"


def test_an_included_python_file_runs_only_with_the_option(rosxml, write):
    write({"a.py": PYTHON, "a.xml": '<launch><include file="a.py"/></launch>'})
    result = rosxml("launch", "a.xml")
    assert "[python-not-followed]" in result.stderr and "from the file" not in result.stderr
    assert '<executable cmd="x"/>' in rosxml("launch", "a.xml", "--python").stdout
