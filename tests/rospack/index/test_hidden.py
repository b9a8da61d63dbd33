import pytest
from sample_packages import catkin, installed

from rospack_compat.index.find import PackageLookup


@pytest.mark.parametrize("marker", ["old/CATKIN_IGNORE", "old/deep/folder/CATKIN_IGNORE", "old/rospack_nosubdirs"])
def test_rospack_names_the_marker(write, rospack, marker):
    write({"old/deep/folder/package.xml": catkin("arm"), "arms/package.xml": catkin("arms"), marker: ""})
    assert f"package 'arm' not found (the file {marker} hides this package)" in rospack("find arm").err
    assert "hides" not in rospack("find folder").err


def test_a_sourced_rospack_names_a_marker_in_the_workspace(write, rospack, monkeypatch):
    root = write({"ws/src/arm/package.xml": catkin("arm"), "ws/src/arm/COLCON_IGNORE": "", **installed("ros", "leg")})
    monkeypatch.delenv("ROS_PACKAGE_PATH")
    monkeypatch.setenv("AMENT_PREFIX_PATH", f"{root}/ros")
    monkeypatch.chdir(root / "ws")
    assert "the file ws/src/arm/COLCON_IGNORE hides" in rospack("find arm").err


@pytest.mark.parametrize("verb", ["flags", "graph"])
def test_the_verbs_name_the_marker(write, rosxml, verb):
    write({"src/arm/package.xml": catkin("arm"), "src/arm/AMENT_IGNORE": ""})
    assert "src/arm/AMENT_IGNORE hides this package" in rosxml(verb, "arm").stderr


def test_the_lookup_names_a_marker_but_none_that_colcon_wrote(write):
    root = write({"ws/src/a/package.xml": catkin("a"), "ws/src/b/package.xml": catkin("b")})
    write({"ws/src/b/COLCON_IGNORE": "", "ws/build/COLCON_IGNORE": "", "ws/build/.built_by": ""})
    write({"ws/build/c/package.xml": catkin("c")})
    lookup = PackageLookup({}, near=f"{root}/ws/src/a")
    assert [lookup.hidden_hint(name) for name in "abc"] == [
        None,
        f"the file {root}/ws/src/b/COLCON_IGNORE hides this package",
        None,
    ]
