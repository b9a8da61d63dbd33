"""Programs compile, link and run against real ament packages: Debian's, and two that colcon builds."""

import json
import os
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from sample_packages import catkin, rosbuild

CMAKE_DIR = Path(__file__).parents[2] / "share/rosxml/cmake"
REQUIRED_TAGS = (
    '<version>1.2.3</version><description>d</description><maintainer email="m@example.com">m</maintainer>'
    "<license>MIT</license><export><build_type>ament_cmake</build_type></export>"
)
LIBRARY = """cmake_minimum_required(VERSION 3.20)
project({name} CXX)
find_package(ament_cmake REQUIRED)
find_package({needs} REQUIRED)
add_library({name} {kind} code.cpp)
target_include_directories({name} PUBLIC $<INSTALL_INTERFACE:include>)
target_compile_definitions({name} PUBLIC {name}_KIND="{kind}")
target_compile_features({name} PUBLIC cxx_std_20)
target_link_libraries({name} PUBLIC {needs}::{needs})
install(TARGETS {name} EXPORT targets)
install(FILES {name}.hpp DESTINATION include)
ament_export_targets(targets)
ament_export_dependencies({needs})
ament_package()
"""
SOURCES = {
    "wheel/CMakeLists.txt": LIBRARY.format(name="wheel", kind="SHARED", needs="rcpputils"),
    "wheel/package.xml": catkin("wheel", "rcpputils", body=REQUIRED_TAGS),
    "wheel/wheel.hpp": "int wheel();",
    "wheel/code.cpp": "int wheel() { return 2; }",
    "axle/CMakeLists.txt": LIBRARY.format(name="axle", kind="STATIC", needs="wheel"),
    "axle/package.xml": catkin("axle", "wheel", body=REQUIRED_TAGS),
    "axle/axle.hpp": "int axle();",
    "axle/code.cpp": "#include <wheel.hpp>\nint axle() { return 2 * wheel(); }",
    "cart/manifest.xml": rosbuild("axle", "ament_index_cpp", cflags="-DCART=10"),
}
MAIN = """#include <cstdio>
#include <ament_index_cpp/get_package_prefix.hpp>
#include <axle.hpp>
#include <rcpputils/env.hpp>
consteval int needs_cxx_20() { return CART; }
int main() {
  std::printf("%d %s %s %s %s", axle() + needs_cxx_20(), axle_KIND, wheel_KIND,
    rcpputils::get_env_var("WORD").c_str(), ament_index_cpp::get_package_prefix("rcpputils").c_str());
}
"""
EXPECTED = "14 STATIC SHARED hello /usr"


class Overlay:
    """A built workspace in a path with a blank, over Debian's packages."""

    def __init__(self, root):
        self.root = root / "my ws"
        self.environ = {
            "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
            "HOME": str(root),
            "WORD": "hello",
            "AMENT_PREFIX_PATH": "/usr",
        }
        for name, text in {"main.cpp": MAIN, **{f"src/{name}": text for name, text in SOURCES.items()}}.items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_text(text)
        python = "-DPython3_EXECUTABLE=/usr/bin/python3"
        self.run(sys.executable, "-m", "colcon", "build", "--packages-up-to", "axle", "--cmake-args", python)
        self.environ["AMENT_PREFIX_PATH"] = f"{self.root}/install/axle:{self.root}/install/wheel:/usr"
        self.environ["ROS_PACKAGE_PATH"] = f"{self.root}/src/cart"

    def run(self, *command, **variables):
        done = subprocess.run(command, cwd=self.root, env=self.environ | variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def output_with(self, words):
        self.run("c++", "main.cpp", "-o", "program", *words)
        return self.run("./program")


@pytest.fixture(scope="module")
def overlay(tmp_path_factory, require):
    for program, package in {"cmake": "cmake", "c++": "g++", "make": "make", "pkg-config": "pkg-config"}.items():
        require(program, package=package)
    require("/usr/share/ament_cmake", package="ament-cmake")
    require("/usr/include/rcpputils", package="librcpputils-dev")
    require("/usr/include/ament_index_cpp", package="libament-index-cpp-dev")
    return Overlay(tmp_path_factory.mktemp("ament"))


def test_a_plain_compiler_call(overlay):
    assert overlay.output_with(shlex.split(overlay.run("rosxml", "flags", "cart"))) == EXPECTED


def test_pkg_config(overlay):
    (overlay.root / "cart.pc").write_text(overlay.run("rosxml", "flags", "cart", "--format", "pkg-config"))
    words = overlay.run("pkg-config", "--cflags", "--libs", "cart", PKG_CONFIG_PATH=str(overlay.root))
    assert overlay.output_with(shlex.split(words)) == EXPECTED
    assert "Version: 1.2.3\n" in overlay.run("rosxml", "flags", "axle", "--format", "pkg-config")


def test_rosxml_import(overlay):
    (overlay.root / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.20)\nproject(app CXX)\nset(CMAKE_CXX_STANDARD 14)\n"
        "find_package(rosxml REQUIRED)\nrosxml_import(cart)\n"
        "add_executable(app main.cpp)\ntarget_link_libraries(app PRIVATE rosxml::cart)\n"
    )
    overlay.run("cmake", "-S", ".", "-B", "app", f"-Drosxml_DIR={CMAKE_DIR}")
    overlay.run("cmake", "--build", "app")
    assert overlay.run("app/app") == EXPECTED


def test_rospack(overlay):
    assert overlay.run("rospack", "libs-only-l", "axle").split()[:4] == ["axle", "wheel", "rcpputils", "rcutils"]
    folders = overlay.run("rospack", "libs-only-L", "axle")
    assert folders.startswith(f"{overlay.root}/install/axle/lib {overlay.root}/install/wheel/lib /usr/lib")


def test_a_built_workspace_need_not_be_sourced(overlay):
    flags = json.loads(overlay.run("rosxml", "flags", "axle", "--format", "json", AMENT_PREFIX_PATH=""))
    assert (flags["libraries"][0], flags["cxx_standard"]) == (f"{overlay.root}/install/axle/lib/libaxle.a", 20)


def test_a_warm_query_imports_nothing_heavy_and_starts_no_program(overlay):
    overlay.run("rosxml", "flags", "axle")
    script = "import sys; from colcon_rosxml.cli.flags import main; main(['axle']); print(*sys.modules)"
    assert not {"argparse", "subprocess", "lxml", "json"} & set(overlay.run(sys.executable, "-c", script).split())


def test_rosxml_import_in_a_c_project_with_its_own_prefix_path(overlay):
    """axle needs C++20, which must not trouble C, and only the project's own variable tells where wheel is."""
    source = overlay.root / "in c"
    source.mkdir()
    (source / "main.c").write_text("#include <stdio.h>\nint main(void) { puts(wheel_KIND); }")
    (source / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.20)\nproject(app C)\nfind_package(rosxml REQUIRED)\nrosxml_import(axle)\n"
        "add_executable(app main.c)\ntarget_link_libraries(app PRIVATE rosxml::axle)\n"
    )
    options = [f"-Drosxml_DIR={CMAKE_DIR}", f"-DCMAKE_PREFIX_PATH={overlay.root}/install/wheel"]
    overlay.run("cmake", "-S", source, "-B", source / "b", *options, AMENT_PREFIX_PATH=f"{overlay.root}/install/axle")
    overlay.run("cmake", "--build", source / "b")
    assert overlay.run(source / "b/app") == "SHARED\n"
