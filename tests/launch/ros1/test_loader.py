import pytest

from colcon_rosxml.core.diagnostics import MissingSettingError, UndefinedNameError


def test_the_json_plan(tree):
    plan = tree.json("""<group ns="g"><remap from="a" to="b"/>
        <node pkg="p" type="t" name="$(anon n)" args="-x 'y z'" output="screen">
          <param name="rate" value="10"/><env name="A" value="1"/>
        </node></group>
        <param name="when" command="date"/>""")
    file = str(tree.folder / "main.xml")
    assert plan == {
        "dialect": "ros1",
        "processes": [
            {
                "kind": "node",
                "package": "p",
                "executable": "t",
                "name": "$(anon n)",
                "namespace": "/g",
                "arguments": ["-x", "y z"],
                "remaps": [["a", "b"]],
                "env": {"A": "1"},
                "options": {"output": "screen"},
                "file": file,
                "line": 2,
                "included_from": [],
            }
        ],
        "parameters": [
            {"name": "/g/$(anon n)/rate", "value": 10, "file": file, "line": 3},
            {"name": "/when", "command": "date", "file": file, "line": 5},
        ],
        "directives": [],
        "xacro_calls": [],
    }


def test_the_flat_file_reads_as_if_written_by_hand(tree):
    tree.write(
        "arm.launch", '<node pkg="p" type="t" name="arm"><rosparam>{gains: [1, 2], mode: fast}</rosparam></node>'
    )
    assert tree.flat('<param name="sim" value="true"/><include ns="left" file="$(dirname)/arm.launch"/>') == (
        """<?xml version="1.0" encoding="UTF-8"?>
<!-- Flattened by rosxml from main.xml. Edit that file, not this one. -->
<launch>
  <param name="/sim" value="true" type="bool"/>

  <!-- arm.launch -->
  <node name="arm" ns="/left" pkg="p" type="t">
    <rosparam param="gains">[1, 2]</rosparam>
    <param name="mode" value="fast" type="str"/>
  </node>
</launch>
"""
    )


def test_a_command_is_not_run(tree):
    assert 'command="touch ran"' in tree.flat('<param name="a" command="touch ran"/>', expand_xacro=True)
    assert not (tree.folder / "ran").exists()


def test_an_empty_value_on_the_command_line_is_ignored_as_by_roslaunch(tree):
    plan = tree.plan('<arg name="a" default="d"/><param name="p" value="$(arg a)"/>', args={"a": ""})
    assert plan.entries[0].value == "d"
    assert [warning.name for warning in plan.warnings] == ["ignored-argument"]


def test_the_command_line_can_give_the_root_namespace(tree):
    assert tree.processes('<node pkg="p" type="t" name="n"/>', args={"__ns": "r"})[0]["namespace"] == "/r"


@pytest.mark.parametrize("use", ["$(arg a)", "$(eval a)", "$(eval arg('a'))"])
def test_an_argument_that_is_not_given_differs_from_one_that_is_not_declared(tree, use):
    param = f'<param name="p" value="{use}"/>'
    assert tree.error('<arg name="a"/>' + param, MissingSettingError).hint == "give it as a:=VALUE"
    tree.error(param, UndefinedNameError)


def test_an_unknown_tag_is_an_error(tree):
    error = tree.error('\n<nod pkg="p"/>', dialect="ros1")
    assert (error.message, error.place.line, error.hint) == ("unknown tag <nod> in <launch>", 2, "did you mean 'node'?")


def test_what_roslaunch_ignores_gets_a_warning(tree):
    plan = tree.plan(
        '<launch deprecated="old"><node pkg="p" type="t" name="n" ouput="log"><arg name="a"/></node></launch>'
    )
    assert [warning.name for warning in plan.warnings] == ["deprecated-launch-file", "ignored-attribute", "ignored-tag"]


def test_bad_yaml_is_blamed_on_its_own_line(tree):
    assert tree.where(tree.error("\n<rosparam>\na: 1\nb: [\n</rosparam>").place) == "main.xml:5"
    tree.write("bad.yaml", "a: 1\nb: deg(x)\n")
    error = tree.error('\n\n<rosparam file="$(dirname)/bad.yaml"/>')
    assert [tree.where(error.place), tree.where(error.chain[0].place)] == ["bad.yaml:2", "main.xml:3"]


def test_an_installed_package_has_its_programs_found_with_nothing_sourced(tree):
    tree.write("install/lib/pkg/tool", "")
    (tree.folder / "install/lib/pkg/tool").chmod(0o755)
    tree.packages["pkg"] = tree.folder / "install/share/pkg"
    plan = tree.plan('<param name="p" value="$(find pkg)/tool"/>')
    assert plan.entries[0].value == str(tree.folder / "install/lib/pkg/tool")
