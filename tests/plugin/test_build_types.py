"""The real colcon, on unmodified packages of each build type."""

import pytest
from workspaces import define, include, manifest, part, robot

# Debian's ament and catkin are modules of Debian's Python.
CMAKE_ARGS = ["--cmake-args", "-DPython3_EXECUTABLE=/usr/bin/python3", "-DPYTHON_EXECUTABLE=/usr/bin/python3"]
CHECKED_IN = '<robot name="checked_in"><link name="a"/></robot>'
TYPES = ("ament_cmake", "catkin", "ament_python", "cmake")
INSTALL = "install(DIRECTORY description/urdf DESTINATION share/${PROJECT_NAME})\n"
SCRIPTS = {
    "ament_cmake": f"project(my_ament_cmake NONE)\nfind_package(ament_cmake REQUIRED)\n{INSTALL}ament_package()",
    "catkin": f"project(my_catkin C)\nfind_package(catkin REQUIRED COMPONENTS parts)\ncatkin_package()\n{INSTALL}",
    "cmake": f"project(my_cmake NONE)\nfind_package(parts 1.2 REQUIRED)\n{INSTALL}"
    # A dependent sees what was generated for its dependency.
    'file(READ "${parts_DIR}/../parts.urdf" robot)',
}
SETUP = """\
from glob import glob
from os.path import exists
from setuptools import setup
setup(name="my_ament_python", version="1.2.3", packages=[], data_files=[
    ("share/ament_index/resource_index/packages", ["resource/my_ament_python"]),
    ("share/my_ament_python", ["package.xml"]),
    ("share/my_ament_python/urdf", list(filter(exists, glob("description/urdf/*")))),
])
"""


@pytest.fixture
def sources(write, require):
    require("cmake", package="cmake")
    require("/usr/share/ament_cmake/cmake", package="ament-cmake")
    require("/usr/share/catkin/cmake", package="catkin")
    files = {
        "parts/package.xml": manifest("parts"),
        "parts/parts.urdf.xacro": robot(),
        "parts/name.xacro": part(define("name", "one")),
        "my_ament_python/setup.py": SETUP,
        "my_ament_python/resource/my_ament_python": "",
    }
    for kind in TYPES:
        urdf = f"my_{kind}/description/urdf"
        files |= {
            f"my_{kind}/package.xml": manifest(f"my_{kind}", kind, ["parts"]).replace(
                "<export>", "<buildtool_depend>catkin</buildtool_depend><export>"
            ),
            f"{urdf}/a.urdf.xacro": robot(include("$(find parts)/name.xacro"), "${name}"),
            f"{urdf}/gone.urdf.xacro": robot(),
            f"{urdf}/kept.urdf.xacro": robot(),
            f"{urdf}/kept.urdf": CHECKED_IN,
            f"{urdf}/macros.xacro": part("${prefix}"),
            f"{urdf}/choose.urdf.xacro": robot(link="$(arg model)"),
        }
    for kind, script in SCRIPTS.items():
        files[f"my_{kind}/CMakeLists.txt"] = f"cmake_minimum_required(VERSION 3.10)\n{script}"
    return write({f"src/{name}": text for name, text in files.items()}) / "src"


@pytest.mark.parametrize("executor", ["sequential", "parallel"])
@pytest.mark.parametrize("layout", ["", "--merge-install", "--symlink-install"])
def test_four_build_types(tmp_path, sources, colcon, sourced, require, layout, executor):
    def build():
        assert "warning: " not in colcon("build", *layout.split(), "--executor", executor, *CMAKE_ARGS)

    def share(name):
        return tmp_path / "install" / ("" if layout == "--merge-install" else name) / "share" / name

    def robots(kind):
        return {path.name: path.read_text() for path in share(f"my_{kind}").glob("urdf/*.urdf") if path.exists()}

    build()
    for kind in TYPES:
        assert sorted(robots(kind)) == ["a.urdf", "gone.urdf", "kept.urdf"]
        assert '<link name="one"/>' in robots(kind)["a.urdf"] and robots(kind)["kept.urdf"] == CHECKED_IN
        assert "urdf/a.urdf: not generated before" in (tmp_path / f"log/latest_build/my_{kind}/stdout.log").read_text()
    require("/usr/lib/python3/dist-packages/ament_index_python", package="python3-ament-index")
    lookup = "from ament_index_python import get_package_share_directory as share; print(share('parts'))"
    assert sourced(f'/usr/bin/python3 -c "{lookup}"') == f"{share('parts')}\n"
    rospack = require("/usr/bin/rospack", package="rospack-tools")
    assert sourced(f"ROS_HOME=home {rospack} find parts") == f"{share('parts')}\n"

    (sources / "parts/name.xacro").write_text(part(define("name", "two")))
    for kind in TYPES:
        for name in ("gone.urdf.xacro", "kept.urdf"):
            (sources / f"my_{kind}/description/urdf" / name).unlink()
    before = sorted(sources.rglob("*.urdf*"))
    build()
    for kind in TYPES:
        assert sorted(robots(kind)) == ["a.urdf", "kept.urdf"]
        assert '<link name="two"/>' in robots(kind)["a.urdf"] and "Generated" in robots(kind)["kept.urdf"]
    assert sorted(sources.rglob("*.urdf*")) == before


@pytest.mark.parametrize("layout", [[], ["--symlink-install"]])
def test_an_old_file_that_is_checked_in_replaces_our_output_under_setuptools(tmp_path, sources, colcon, layout):
    colcon("build", "--packages-up-to", "my_ament_python", *layout)
    (sources / "my_ament_python/description/urdf/kept.urdf").rename(sources / "my_ament_python/description/urdf/a.urdf")
    colcon("build", "--packages-up-to", "my_ament_python", *layout)
    assert (tmp_path / "install/my_ament_python/share/my_ament_python/urdf/a.urdf").read_text() == CHECKED_IN


def test_a_link_that_an_old_install_rule_left_gives_way_to_the_output(tmp_path, sources, colcon):
    script = sources / "my_ament_cmake/CMakeLists.txt"
    plain = script.read_text()
    rule = 'file(WRITE ${CMAKE_BINARY_DIR}/a.urdf "old")\ninstall(FILES ${CMAKE_BINARY_DIR}/a.urdf DESTINATION %s)\n'
    script.write_text(plain.replace("ament_package", rule % "share/my_ament_cmake/urdf" + "ament_package"))
    build = ["build", "--symlink-install", "--packages-up-to", "my_ament_cmake", *CMAKE_ARGS]
    colcon(*build)
    output = tmp_path / "install/my_ament_cmake/share/my_ament_cmake/urdf/a.urdf"
    assert output.read_text() == "old"
    script.write_text(plain)
    colcon(*build)
    assert (
        '<link name="one"/>' in output.read_text() and (tmp_path / "build/my_ament_cmake/a.urdf").read_text() == "old"
    )


def test_a_dsv_hook_of_a_dependency_sets_a_variable(tmp_path, sources, write, colcon):
    script = sources / "my_ament_cmake/CMakeLists.txt"
    script.write_text(
        script.read_text().replace("ament_package", "ament_environment_hooks(site.dsv.in)\nament_package")
    )
    files = {
        "my_ament_cmake/site.dsv.in": "set;LIDAR;spinning\n",
        "bot/package.xml": manifest("bot", depends=["my_ament_cmake"]),
        "bot/r.urdf.xacro": robot(link="$(optenv LIDAR none)"),
    }
    write({f"src/{name}": text for name, text in files.items()})
    colcon("build", "--packages-up-to", "bot", *CMAKE_ARGS)
    assert "spinning" in (tmp_path / "install/bot/share/bot/r.urdf").read_text()
