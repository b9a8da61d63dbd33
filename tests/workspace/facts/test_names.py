"""Rules learn of other files by asking for one name at a time, and leave bulk data alone."""

import pytest
from workspaces import QuickWorkspace, robot

from colcon_rosxml.check.changes import Changes
from colcon_rosxml.check.run import check
from colcon_rosxml.core import yaml_reader

HARDWARE = '<ros2_control name="c" type="system"><hardware><plugin>a/Motor</plugin></hardware></ros2_control>'


def controllers(name):
    return f"controller_manager:\n  ros__parameters:\n    {name}:\n      type: pid_controller/PidController\n"


def spawner(name):
    node = f'Node(package="controller_manager", executable="spawner", arguments=["{name}"])'
    return f"from launch_ros.actions import Node\ndef generate_launch_description():\n    return [{node}]\n"


def files_of(number):
    return {
        f"r{number}.urdf.xacro": robot(HARDWARE, link=f"base{number}"),
        f"r{number}.srdf": f'<robot name="r"><group name="g{number}"><link name="base{number}"/></group></robot>',
        f"k{number}.yaml": f"g{number}:\n  kinematics_solver: kdl\n",
        f"c{number}.yaml": controllers(f"arm{number}"),
        f"s{number}.launch.py": spawner(f"arm{number}"),
        f"m{number}.xml": '<library><class name="a/Motor"/></library>',
    }


@pytest.fixture
def ws(tmp_path):
    return QuickWorkspace(tmp_path).add("a", files_of(0), depends=["controller_manager", "pid_controller"])


def test_the_record_grows_no_faster_than_the_package(ws):
    sizes = []
    for count in (10, 40):
        ws.edit("a", {name: text for number in range(count) for name, text in files_of(number).items()})
        ws.build()
        sizes.append((ws.root / "build/a/colcon_rosxml_record.jsonl").stat().st_size)
    assert sizes[1] < 4.2 * sizes[0]


@pytest.mark.parametrize(
    ("edit", "finding"),
    [
        ({"c0.yaml": controllers("leg")}, "unknown-controller"),
        ({"r0.srdf": files_of(0)["r0.srdf"].replace("g0", "hand")}, "unknown-moveit-name"),
        ({"m0.xml": '<library><class name="a/Pump"/></library>'}, "unknown-plugin-class"),
    ],
)
def test_a_file_is_checked_again_when_another_loses_its_name(ws, edit, finding):
    assert finding not in "".join(ws.build().shown)
    ws.edit("a", edit)
    assert finding in "".join(ws.build().shown)
    changes = Changes(str(ws.source("a") / name) for name in edit)
    assert finding in [it.name for it in check([str(ws.source("a"))], {}, changed=changes.affect).findings]


@pytest.mark.parametrize(
    "key", ["joint_names", "joint_limits", "kinematics_solver", "ros__parameters", "controller_list", "occupied_thresh"]
)
def test_bulk_data_is_not_parsed_whatever_its_keys(ws, monkeypatch, key):
    ws.edit("a", {"data.yaml": f"{key}:\n  type: a_controller/B\npoints:\n" + "- [1, 2, 3]\n" * 20_000})
    sizes, compose = [], yaml_reader.compose_yaml
    monkeypatch.setattr(yaml_reader, "compose_yaml", lambda text, path: sizes.append(len(text)) or compose(text, path))
    ws.build()
    check([str(ws.source("a"))], {})
    assert 0 < max(sizes) < 1000
