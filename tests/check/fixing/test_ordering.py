"""In each workspace ``a`` uses ``b`` and ``c``, and ``b`` depends on ``a`` in a way that only colcon sees."""

import pytest
from findings import launch, manifest

A = {
    "package.xml": manifest("a", inside="<member_of_group>g</member_of_group>"),
    "a.launch.xml": launch('<node pkg="b" exec="x"/><node pkg="c" exec="x"/>'),
}
B = {"ws/src/b/package.xml": manifest("b")}
SETUP = "import version\nfrom setuptools import setup\nsetup(name='b', install_requires=['a'], packages=[])"


def b_with(line):
    return {"ws/src/b/package.xml": manifest("b", inside=line)}


def with_a(write, folder, files):
    return write({**{f"{folder}/{name}": text for name, text in A.items()}, **files})


def assert_only_c_is_added(root, package, rosxml, *paths, cwd):
    before = set(root.rglob("*"))
    result = rosxml("check", "--fix", *paths, cwd=cwd, env={"PWD": cwd})
    text = (root / package / "package.xml").read_text()
    assert (">b<" in text, ">c<" in text) == (False, True), result.stderr
    assert "left out <exec_depend>b</exec_depend>, which would close a cycle" in result.stderr
    assert "add <exec_depend>b" not in result.stdout
    assert set(root.rglob("*")) == before


@pytest.mark.parametrize(
    "files",
    [
        b_with('<depend condition="$ROS_VERSION == 1">a</depend>'),
        b_with('<group_depend condition="$ROS_VERSION == 2">g</group_depend>'),
        {"ws/src/b/CMakeLists.txt": "project(b)\nfind_package(a)"},
        {"ws/src/b/setup.py": SETUP, "ws/src/b/version.py": ""},
        B
        | {"ws/x.meta": "names: {b: {test-dependencies: [a]}}", "ws/colcon_defaults.yaml": "build: {metas: [x.meta]}"},
    ],
    ids=["condition", "group", "cmake", "python", "defaults"],
)
def test_what_only_colcon_knows(write, rosxml, files):
    root = with_a(write, "ws/src/a", files)
    assert_only_c_is_added(root, "ws/src/a", rosxml, "src/a", cwd=root / "ws")


def test_a_repository_with_a_src_of_its_own(write, rosxml):
    root = with_a(write, "ws/src/repo/src/a", b_with("<depend>a</depend>") | {"ws/src/repo/build/.built_by": ""})
    assert_only_c_is_added(root, "ws/src/repo/src/a", rosxml, cwd=root / "ws/src/repo")


def test_a_workspace_with_no_src_around_such_a_repository(write, rosxml):
    root = with_a(write, "ws/repo/src/a", {"ws/b/package.xml": manifest("b", "a")})
    assert_only_c_is_added(root, "ws/repo/src/a", rosxml, "repo", cwd=root / "ws")


def test_from_inside_a_linked_package(write, rosxml):
    root = with_a(write, "elsewhere/a", b_with("<depend>a</depend>"))
    (root / "ws/src/a").symlink_to(root / "elsewhere/a")
    assert_only_c_is_added(root, "elsewhere/a", rosxml, cwd=root / "ws/src/a")


def test_nothing_is_changed_if_colcon_fails(write, rosxml):
    root = with_a(write, "ws/src/a", {"ws/colcon_defaults.yaml": "build: ["})
    result = rosxml("check", "--fix", cwd=root / "ws")
    assert (result.returncode, (root / "ws/src/a/package.xml").read_text()) == (1, A["package.xml"])
    assert "nothing is changed" in result.stderr
