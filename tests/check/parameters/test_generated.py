"""Parameter files, compared with the YAML of generate_parameter_library."""

import pytest
from findings import cmake, launch, manifest, python_launch

DECLARED = """winch:
  joints: {type: string_array, default_value: [], validation: {not_empty<>: null}}
  drum_radius: {type: double, default_value: 0.1}
  frame: {type: string_fixed_25, default_value: base}
  filters: {type: none}
  gains:
    __map_joints:
      stiffness: {type: double, default_value: 1.0}
"""
SCRIPT = """generate_parameter_library(winch_parameters src/winch.yaml)
pluginlib_export_plugin_description_file(controller_interface plugins.xml)
rclcpp_components_register_node(winch PLUGIN winch::Node EXECUTABLE winch_node)"""
WINCH = {
    "winch/package.xml": manifest("winch", "rclcpp"),
    "winch/CMakeLists.txt": cmake(SCRIPT),
    "winch/plugins.xml": '<library><class name="winch/Controller"/></library>',
    "winch/src/winch.yaml": DECLARED,
    "winch/src/winch.cpp": 'node->declare_parameter("by_hand", 1);',
    "boat/package.xml": manifest("boat", "winch"),
}
MANAGER = "controller_manager:\n  ros__parameters:\n    hoist: {type: winch/Controller}\n"


def section(name, *lines):
    return f"{name}:\n  ros__parameters:\n" + "".join(f"    {line}\n" for line in lines)


@pytest.mark.parametrize(
    ("line", "finding", "said"),
    [
        ("drum_radius: 1e3", None, ""),
        ("drum_radius: 1", "type", "write 1.0"),
        ("drum_radius: '1.0'", "type", "of type double, but gets it of type string"),
        ("drum_radius: [1.0]", "type", "gets it of type double_array"),
        ("drum_radius: $(var radius)", None, ""),
        ("frame: 7", "type", 'write "7"'),
        ("gains: {cable: {stiffness: 2}}", "type", "'gains.cable.stiffness'"),
        ("gains: {cable: {stifness: 2.0}}", "name", "did you mean 'gains.cable.stiffness'?"),
        ("drum_raduis: 1.0", "name", "did you mean 'drum_radius'?"),
        ("colour: red", "name", "has no parameter 'colour'"),
        ("by_hand: 2", None, ""),
        ("use_sim_time: true", None, ""),
        ("filters: {first: {gain: 1}}", None, ""),
    ],
)
@pytest.mark.parametrize("is_controller", [False, True])
def test_a_parameter(sources, line, finding, said, is_controller):
    text = section("hoist" if is_controller else "winch", line, "joints: [cable]") + MANAGER * is_controller
    names = {
        "name": "unknown-parameter",
        "type": "unconfigured-controller" if is_controller else "wrong-parameter-type",
    }
    assert sources(WINCH | {"boat/p.yaml": text}) == ([f"boat/p.yaml:3 {names[finding]}"] if finding else [])
    assert said in sources.said


def test_a_misspelt_parameter_that_a_controller_needs_is_one_finding(sources):
    text = section("hoist", "joint: [cable]") + MANAGER
    assert sources(WINCH | {"boat/p.yaml": text}) == ["boat/p.yaml:3 unconfigured-controller"]


def test_an_absent_base_class_may_declare_any_name_that_is_not_misspelt(sources):
    files = {"winch/package.xml": manifest("winch", "pid_controller")}
    files["boat/p.yaml"] = section("winch", "colour: red", "drum_raduis: 1.0")
    assert sources(WINCH | files) == ["boat/p.yaml:4 unknown-parameter"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.launch.xml",
            launch('<node pkg="winch" exec="winch_node" name="aft"><param from="$(dirname)/p.yaml"/></node>'),
        ),
        (
            "a.launch.py",
            python_launch(
                "Node(package='winch', executable='winch_node', name='aft',"
                " parameters=[os.path.join(get_package_share_directory('boat'), 'p.yaml')])"
            ),
        ),
    ],
)
def test_a_launch_file_shows_whose_parameters_they_are(sources, name, text):
    parameters = section("aft", "drum_raduis: 1.0") + section("/**", "frame: 7", "of_another_node: 1")
    assert sources(WINCH | {"boat/p.yaml": parameters}) == []
    assert sources({f"boat/{name}": text}) == ["boat/p.yaml:3 unknown-parameter", "boat/p.yaml:6 wrong-parameter-type"]


@pytest.mark.parametrize(
    "declared", ["", "winch: [", "winch: {a: 1}", "a: {x: {type: int}}\nb: {}", "winch: &a {b: *a}"]
)
def test_a_declaration_that_cannot_be_read_causes_no_finding(sources, declared):
    assert sources(WINCH | {"winch/src/winch.yaml": declared, "boat/p.yaml": section("winch", "x: red")}) == []
