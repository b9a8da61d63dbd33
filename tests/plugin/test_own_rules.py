"""The real colcon, on packages that put files into their share folder without listing them."""

import os
import shutil

import pytest
from workspaces import manifest, robot

HEAD = "cmake_minimum_required(VERSION 3.10)\nproject(bot NONE)\nset(to ${CMAKE_INSTALL_PREFIX}/share/bot)\n"
INSTALL = "install(DIRECTORY urdf DESTINATION share/bot)\n"
RULE = """\
add_custom_command(OUTPUT ${to}/urdf/a.urdf DEPENDS urdf/a.urdf.xacro COMMAND mkdir -p ${to}/urdf
  COMMAND echo "<robot name='own'><link name='a'/></robot>" > ${to}/urdf/a.urdf VERBATIM)
add_custom_target(urdf ALL DEPENDS ${to}/urdf/a.urdf)
"""


@pytest.fixture
def bot(write, require):
    require("cmake", package="cmake")

    def edit(files):
        return write({f"src/bot/{name}": text for name, text in files.items()}) / "install/bot/share/bot/urdf"

    edit({"package.xml": manifest("bot", "cmake"), "urdf/a.urdf.xacro": robot(), "urdf/b.urdf.xacro": robot()})
    return edit


def test_the_file_of_a_rule_is_the_packages_until_that_rule_has_gone(tmp_path, bot, colcon):
    urdf = bot({"CMakeLists.txt": HEAD + INSTALL + RULE + "add_custom_target(fault ALL false DEPENDS urdf)"})
    colcon("build", code=2)
    bot({"CMakeLists.txt": HEAD + INSTALL + RULE})
    colcon("build", "--rosxml-strict")
    shutil.rmtree(tmp_path / "build")
    colcon("build", "--rosxml-strict")
    assert "'own'" in (urdf / "a.urdf").read_text()
    bot({"CMakeLists.txt": HEAD + INSTALL, "urdf/a.urdf.xacro": robot(link="new")})
    later = (urdf / "a.urdf").stat().st_mtime + 2
    os.utime(tmp_path / "src/bot/urdf/a.urdf.xacro", (later, later))
    assert "[output-in-the-way]" in colcon("build")


def test_what_file_copy_installs_counts_for_as_long_as_its_source_is_there(tmp_path, bot, colcon):
    urdf = bot({"CMakeLists.txt": HEAD + INSTALL})
    colcon("build")
    bot({"CMakeLists.txt": HEAD + "file(COPY urdf DESTINATION ${to})\ninstall(FILES package.xml DESTINATION ${to})"})
    for _ in range(2):
        assert "rosxml: 2 files current\n" in colcon("build", "--rosxml-strict")
    (tmp_path / "src/bot/urdf/b.urdf.xacro").unlink()
    colcon("build")
    assert [path.name for path in urdf.glob("*.urdf")] == ["a.urdf"]


def test_a_build_that_installs_nothing_removes_nothing(bot, colcon):
    bot({"CMakeLists.txt": HEAD + INSTALL + "add_custom_target(other)"})
    colcon("build")
    assert "rosxml: 2 files current\n" in colcon("build", "--cmake-target", "other")
