"""Which of a package's files give its flags."""

import pytest
from sample_packages import catkin


def test_a_pc_file_and_a_cpp_export_come_before_cmake(install, flags, write, monkeypatch, tmp_path, require, settle):
    require("pkg-config", package="pkg-config")
    monkeypatch.setenv("PKG_CONFIG_PATH", f"{tmp_path}/pc")
    install("robo_a", "set(robo_a_LIBRARIES by_cmake)")
    settle()
    assert flags("robo_a").linker_words() == ["-lby_cmake"]
    write({"underlay/share/robo_a/package.xml": catkin("robo_a", lflags="-lby_export")})
    assert flags("robo_a").linker_words() == ["-lby_export"]
    install("robo_a", "set(robo_a_LIBRARIES by_cmake)")
    write({"pc/robo_a.pc": "Name: a\nDescription: a\nVersion: 1\nLibs: -lby_pc\n"})
    assert flags("robo_a").linker_words() == ["-lby_pc"]


@pytest.mark.parametrize(("prefix", "expected"), [("underlay", "by_pc"), ("ros1", "by_cmake")])
def test_a_pc_file_in_another_prefix_is_not_an_ament_packages(
    install, write, rospack, monkeypatch, require, prefix, expected
):
    require("pkg-config", package="pkg-config")
    root = write({f"{prefix}/lib/pkgconfig/robo_a.pc": "Name: a\nDescription: a\nVersion: 1\nLibs: -lby_pc\n"})
    monkeypatch.setenv("PKG_CONFIG_PATH", f"{root}/{prefix}/lib/pkgconfig")
    install("robo_a", "set(robo_a_LIBRARIES by_cmake)")
    assert rospack("libs-only-l robo_a").out == f"{expected}\n"


def test_a_pc_file_that_we_wrote_is_not_read_back(write, rosxml, require, tmp_path):
    require("pkg-config", package="pkg-config")
    env = {"PKG_CONFIG_PATH": tmp_path / "pc"}
    write({"src/robo_a/package.xml": catkin("robo_a", lflags="-lold")})
    write({"pc/robo_a.pc": rosxml("flags", "robo_a", "--format", "pkg-config", env=env).stdout})
    write({"src/robo_a/package.xml": catkin("robo_a", lflags="-lnew")})
    assert rosxml("flags", "robo_a", env=env).stdout == "-lnew\n"
