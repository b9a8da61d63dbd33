import json
import shlex
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sample_packages import catkin, rosbuild

from colcon_rosxml.cli.flags import _parse, _parse_usual


@pytest.fixture
def flags(rosxml, tmp_path):
    def run(*words, **env):
        result = rosxml("flags", *words, env={"ROS_PACKAGE_PATH": tmp_path, **env})
        assert result.returncode == 0, result.stderr
        return result.stdout.replace(f"{tmp_path}/", "")

    return run


def test_each_library_comes_before_those_it_needs(write, flags):
    needs = {"top": ["left", "right"], "left": ["base"], "right": ["base"], "base": []}
    write({f"{name}/manifest.xml": rosbuild(*needs[name], lflags=f"-l{name} -lm") for name in needs})
    assert flags("top") == flags("base", "top") == "-ltop -lleft -lright -lbase -lm\n"


@pytest.mark.parametrize("lflags", ["-Wl,--whole-archive -la -Wl,--no-whole-archive -lm", "-la -lb -la", "b.a -la"])
def test_an_order_that_has_meaning_is_kept(write, flags, lflags):
    write({"p/manifest.xml": rosbuild("q", lflags=lflags), "q/manifest.xml": rosbuild(lflags="-lq")})
    assert flags("p") == f"{lflags} -lq\n"


def test_formats(write, flags):
    cflags, lflags = "-I${prefix}/inc -D 'NAME=a b' -include x.h", "-lp -L${prefix} /x/libz.so.1 -pthread"
    write({"my robot/p/manifest.xml": rosbuild(cflags=cflags, lflags=lflags)})
    assert shlex.split(flags("p", "--cflags")) == ["-Imy robot/p/inc", "-DNAME=a b", "-include", "x.h"]
    assert shlex.split(flags("--libs", "p")) == ["-Lmy robot/p", "-pthread", "-lp", "/x/libz.so.1"]
    assert json.loads(flags("p", "--format", "json")) == {
        "include_directories": ["my robot/p/inc"],
        "definitions": ["NAME=a b"],
        "compile_options": ["-include", "x.h"],
        "link_directories": ["my robot/p"],
        "link_options": ["-pthread"],
        "libraries": ["-lp", "/x/libz.so.1"],
        "manifests": ["my robot/p/manifest.xml"],
    }


def test_a_package_xml_is_asked_through_pkg_config_before_its_export(write, flags, require, tmp_path):
    require("pkg-config", package="pkg-config")
    write({"robo_a/package.xml": catkin("robo_a", "robo_b", lflags="-la")})
    write({"robo_b/package.xml": catkin("robo_b", lflags="-lb")})
    write({"pc/robo_a.pc": "Name: a\nDescription: a\nVersion: 1\nCflags: -I/a\\ b\nLibs: -lbuilt\n"})
    assert flags("robo_a") == "-la -lb\n"
    assert flags("robo_a", PKG_CONFIG_PATH=tmp_path / "pc") == "'-I/a b' -lbuilt\n"


def test_an_error_has_its_place_and_prints_no_flags(write, rosxml):
    write({"src/p/manifest.xml": rosbuild("lidra", lflags="-lp"), "src/lidar/manifest.xml": rosbuild()})
    result = rosxml("flags", "p")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith("src/p/manifest.xml:2: error: package 'p' depends on non-existent package 'lidra'")
    assert "did you mean 'lidar'?" in result.stderr


def test_a_pc_file_with_a_missing_requirement_is_an_error(write, rosxml, require, tmp_path):
    require("pkg-config", package="pkg-config")
    write({"src/robo_a/package.xml": catkin("robo_a")})
    write({"pc/robo_a.pc": "Name: a\nDescription: a\nVersion: 1\nRequires: robo_gone\n"})
    result = rosxml("flags", "robo_a", env={"PKG_CONFIG_PATH": tmp_path / "pc"})
    assert (result.returncode, result.stdout) == (1, "")
    assert "robo_gone" in result.stderr


def test_a_package_that_is_not_built_says_so(write, rosxml):
    build_type = "<export><build_type>ament_cmake</build_type></export>"
    write({"src/robo_a/package.xml": catkin("robo_a", body=build_type), "src/robo_a/CMakeLists.txt": ""})
    write({"src/user/manifest.xml": rosbuild("robo_a", lflags="-luser")})
    asked, needed = rosxml("flags", "robo_a"), rosxml("flags", "user")
    assert (asked.returncode, asked.stdout, needed.returncode, needed.stdout) == (1, "", 0, "-luser\n")
    assert asked.stderr.startswith("error: package 'robo_a' is not built")
    assert needed.stderr.startswith("warning: package 'robo_a' is not built")


def test_pkg_config_reads_the_same_words_from_our_pc_file(write, rosxml, require, tmp_path):
    sourced = {"ROS_PACKAGE_PATH": tmp_path}
    texts = ["a b", "#1", "it's", '"quoted"', "${libdir}", "$x", "back\\slash", "a;b"]
    more = shlex.join(f"-DT{number}={text}" for number, text in enumerate(texts))
    manifest = rosbuild(
        cflags="-I${prefix}/inc `cat ${prefix}/more`", lflags="-L${prefix} -lp ${prefix}/q.a ${prefix}/r.a"
    )
    write({"my robot/p/manifest.xml": manifest, "my robot/p/more": more})
    write({"pc/p.pc": rosxml("flags", "p", "--format", "pkg-config", env=sourced).stdout})
    pkg_config = [require("pkg-config", package="pkg-config"), tmp_path / "pc/p.pc"]
    subprocess.run([*pkg_config, "--validate"], check=True)
    words = shlex.split(subprocess.check_output([*pkg_config, "--cflags", "--libs"], text=True))
    assert words == shlex.split(rosxml("flags", "p", env=sourced).stdout)
    assert len(words) == len(texts) + 5


@given(st.lists(st.sampled_from(["a", "b", "json", "--format", "--cflags", "--libs", "--", "-"]), max_size=4))
def test_the_quick_reading_of_the_command_line_agrees_with_argparse(words):
    def settings(options):
        return options.packages, options.format, options.cflags, options.libs

    if quick := _parse_usual(words):
        assert settings(quick) == settings(_parse(words))
