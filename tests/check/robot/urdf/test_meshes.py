import pytest
from findings import cmake
from robot_parts import arm, assert_one, found_in, link
from workspaces import XMLNS, manifest

from colcon_rosxml.core.inputs import Disk

MESHES = {"meshes/base.stl": "", "meshes/upper arm.stl": "", "meshes/link_1.stl": ""}


def showing(*paths):
    visuals = (f'\n<visual><geometry><mesh filename="{path}"/></geometry></visual>' for path in paths)
    return {"urdf/arm.urdf.xacro": arm(body=link("base", "".join(visuals))), **MESHES}


@pytest.mark.parametrize(
    ("path", "start", "words"),
    [
        ("package://bot/meshes/Base.STL", "warning missing-mesh", "it is spelt 'base.stl'"),
        ("package://bot/models/base.stl", "warning missing-mesh", "this concerns base.stl"),
        ("$(find bot)/meshes/base.stl", "warning unloadable-mesh", "write package://bot/meshes/base.stl"),
        ("package:/bot/meshes/base.stl", "warning unloadable-mesh", "write package://bot/meshes/base.stl"),
        ("../meshes/base.stl", "warning unloadable-mesh", "write package://bot/meshes/base.stl"),
        ("model://bot/meshes/base.stl", "note unloadable-mesh", "write package://bot/meshes/base.stl"),
        ("file:///home/ann/ws/src/bot/meshes/base.stl", "warning missing-mesh", "package://bot/meshes/base.stl"),
        ("package://Assembly_1/meshes/base.stl", "warning missing-package", "write package://bot/meshes/base.stl"),
        ("package://camera_description/lens.stl", "note missing-package", "it is declared"),
    ],
)
def test_mistakes(write, path, start, words):
    assert_one(found_in(write, showing(path), ["camera_description"]), start, words)


def test_the_mesh_of_another_link_is_not_suggested(write):
    [finding] = found_in(write, showing("package://bot/meshes/link_2.stl"))
    assert (finding.name, finding.hint) == ("missing-mesh", None)


@pytest.mark.parametrize(("name", "start"), [("base.stl", "note unloadable-mesh"), ("bse.stl", "warning missing-mesh")])
def test_find_in_a_plain_urdf(write, name, start):
    text = showing(f"file://$(find bot)/meshes/{name}")["urdf/arm.urdf.xacro"].replace(XMLNS, "")
    assert_one(found_in(write, {"arm.urdf": text, **MESHES}), start, name)


def test_a_path_into_a_home_folder_that_exists_here(write, monkeypatch):
    monkeypatch.setattr(
        Disk, "kind_of", lambda self, path, real=Disk.kind_of: "file" if "/ann/" in path else real(self, path)
    )
    assert_one(found_in(write, showing("file:///home/ann/base.stl")), "warning personal-path", "/home/ann")


def test_paths_that_load(write):
    paths = (
        "package://bot/meshes/upper%20arm.stl",
        "package://bot/meshes/upper arm.stl",
        "file://$(find bot)/meshes/base.stl",
    )
    assert found_in(write, showing(*paths)) == []


def test_the_missing_meshes_of_one_package_are_one_finding(write):
    files = showing(*(f"package://bot/meshes/part_{number}.stl" for number in range(31)))
    assert_one(found_in(write, files), "warning missing-mesh", "part_4.stl and 26 more")


@pytest.mark.parametrize(
    ("build_type", "folders", "expected"),
    [("ament_cmake", "urdf", ["warning"]), ("ament_cmake", "urdf meshes", []), ("catkin", "", ["note"])],
)
def test_meshes_must_be_installed(write, build_type, folders, expected):
    script = cmake("# meshes\n" + (folders and f"install(DIRECTORY {folders} DESTINATION share/bot)"))
    files = {
        **showing("package://bot/meshes/base.stl"),
        "package.xml": manifest("bot", build_type),
        "CMakeLists.txt": script,
    }
    assert [it.severity for it in found_in(write, files) if it.name == "mesh-not-installed"] == expected
