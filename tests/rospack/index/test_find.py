from concurrent.futures import ThreadPoolExecutor

import pytest
from sample_packages import catkin, installed, rosbuild

from rospack_compat.index.crawl import crawl
from rospack_compat.index.enclosing import enclosing_package, enclosing_workspace
from rospack_compat.index.find import PackageLookup


def test_the_order_of_the_search(write):
    root = write({"path/a/manifest.xml": rosbuild(), **installed("ament", "a"), **installed("ament", "b")})
    write({f"ws/src/{name}/package.xml": catkin(name) for name in "abcd"})
    write({"ws/src/own/package.xml": catkin("c"), "ws/install/COLCON_IGNORE": "", "ws/src/old/COLCON_IGNORE": ""})
    write({**installed("ws/install/d", "d"), **installed("ws/install/e", "e"), "ws/src/old/f/manifest.xml": rosbuild()})
    environ = {"ROS_PACKAGE_PATH": f"{root}/path", "AMENT_PREFIX_PATH": f"{root}/ament"}
    lookup = PackageLookup(environ, near=f"{root}/ws/src/own/urdf/robot.xacro")
    expected = ["path/a", "ament/share/b", "ws/src/own", "ws/src/d", "ws/install/e/share/e"]
    assert [lookup.locate(name) for name in "abcdef"] == [*(f"{root}/{path}" for path in expected), None]
    assert lookup.names() == list("abcde")


def test_roslaunch_finds_no_metapackage(write):
    root = write({"m/package.xml": catkin("m", body="<export><metapackage/></export>")})
    assert PackageLookup({"ROS_PACKAGE_PATH": str(root)}).locate("m") is None


@pytest.mark.parametrize("name", ["", ".", "../packages/a", "a\0"])
def test_a_name_is_not_a_path(write, name):
    root = write(installed("ament", "a"))
    assert PackageLookup({"AMENT_PREFIX_PATH": f"{root}/ament"}).locate(name) is None


def test_threads_share_one_lookup(write):
    names = [f"p{number}" for number in range(100)]
    root = write({f"{name}/package.xml": catkin(name) for name in names})
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(PackageLookup({"ROS_PACKAGE_PATH": str(root)}).locate, names))
    assert found == [f"{root}/{name}" for name in names]


def test_a_crawl_keeps_namesakes(write):
    root = write({"one/package.xml": catkin("p"), "two/package.xml": catkin("p"), "two/urdf/a.xacro": ""})
    assert [package.folder for package in crawl([str(root)], colcon=True)] == [f"{root}/one", f"{root}/two"]
    assert enclosing_package(f"{root}/two/urdf/a.xacro").name == "p"


@pytest.mark.parametrize(
    ("package", "others", "expected"),
    [
        ("ws/src/repo/p", ["ws/src/repo/.git"], "ws"),
        ("ws/src/repo/src/p", ["ws/src/repo/.git"], "ws"),
        ("ws/robots/p", ["ws/build/.built_by"], "ws"),
        ("repo/robots/p", ["repo/.git"], "repo"),
        ("code/p", ["code/p/.git", "code/q/package.xml"], "code"),
        ("downloads/p", ["downloads/other/q/package.xml"], "downloads/p"),
        ("p", [".git", "q/package.xml"], "p"),
        ("src/p", ["src/q/package.xml"], "src"),
    ],
)
def test_the_enclosing_workspace(write, monkeypatch, package, others, expected):
    home = write({f"{package}/package.xml": catkin("p"), f"{package}/src/main.c": "", **dict.fromkeys(others, "")})
    monkeypatch.setenv("HOME", str(home))
    for path in (package, f"{package}/src/main.c"):
        assert enclosing_workspace(f"{home}/{path}") == f"{home}/{expected}"
    assert enclosing_workspace(str(home)) is None
    assert enclosing_workspace("/") is None
