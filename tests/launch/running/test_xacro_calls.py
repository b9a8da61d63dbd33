import pytest

from colcon_rosxml.core.diagnostics import MissingFileError

ROBOT = """<robot xmlns:xacro="http://www.ros.org/wiki/xacro" name="$(arg name)">
  <xacro:include filename="part.xacro"/>
</robot>"""


@pytest.fixture(autouse=True)
def robot(tree):
    tree.write("my robot.xacro", ROBOT)
    tree.write("part.xacro", '<robot><link name="$(optenv LINK base)"/></robot>')


def ros1(program):
    return f'<param name="d" command="{program} \'$(dirname)/my robot.xacro\' name:=r2"/>'


def ros2(program):
    command = f"{program} &quot;$(dirname)/my robot.xacro&quot; name:=r2"
    return f'<node exec="e"><param name="d" type="str" value="$(command \'{command}\')"/></node>'


@pytest.mark.parametrize(
    "body",
    [
        *map(ros1, ["xacro", "$(find xacro)/xacro --inorder", "$(find xacro)/xacro.py", "rosrun xacro xacro --legacy"]),
        *map(ros2, ["xacro", "$(find-exec xacro)", "$(exec-in-pkg xacro xacro)", "ros2 run xacro xacro"]),
    ],
)
def test_xacro_is_expanded_and_its_inputs_are_tracked(tree, body):
    plan = tree.json(body, expand_xacro=True)
    (parameter,) = plan.get("parameters") or plan["processes"][0]["parameters"]
    assert parameter["value"].endswith('<robot name="r2">\n  <link name="base"/>\n</robot>\n')
    assert str(tree.folder / "part.xacro") in tree.inputs.files
    assert "LINK" in tree.inputs.variables
    flat = tree.flat(body, expand_xacro=True)
    assert "command" not in flat
    assert str(tree.folder) not in flat


@pytest.mark.parametrize("program", ["cat", "xacro -o out.urdf", "xacro --deps", "xacro x:=$(anon a)"])
@pytest.mark.parametrize("body", [ros1, ros2])
def test_any_other_command_stays(tree, body, program):
    assert "command" in tree.flat(body(program), expand_xacro=True)


def test_it_is_only_done_on_request(tree):
    assert "$(command " in tree.flat(ros2("xacro"))
    assert list(tree.inputs.files) == [str(tree.folder / "main.xml")]


def test_xacro_sees_what_the_launch_file_set_in_the_environment(tree):
    assert "link name=&quot;arm&quot;" in tree.flat(
        '<set_env name="LINK" value="arm"/>' + ros2("xacro"), expand_xacro=True
    )


def test_a_fault_in_the_template_leads_back_to_the_launch_file(tree):
    (tree.folder / "part.xacro").unlink()
    error = tree.error("\n" + ros1("xacro"), MissingFileError, expand_xacro=True)
    assert (tree.where(error.place), str(error.chain[-1])) == ("my robot.xacro:2", "expanded for main.xml:2")


def test_its_warnings_are_passed_on(tree):
    tree.write("part.xacro", "<robot>${xacro.warning('careful')}</robot>")
    (warning,) = tree.plan(ros1("xacro"), expand_xacro=True).warnings
    assert "careful" in warning.message
