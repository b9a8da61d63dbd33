"""One test for each fault of rospack 2.6.2 that this one does not have."""

import os

import pytest
from sample_packages import catkin, rosbuild


def test_a_new_package_or_overlay_shows_at_once(write, rospack, settle, monkeypatch, tmp_path):
    write({"under/a/manifest.xml": rosbuild()})
    monkeypatch.setenv("ROS_PACKAGE_PATH", f"{tmp_path}/over:{tmp_path}/under")
    monkeypatch.setenv("ROS_CACHE_TIMEOUT", "-1")
    settle()
    assert rospack("list").out == "a under/a\n"
    write({"over/a/manifest.xml": rosbuild(), "under/b/manifest.xml": rosbuild()})
    assert rospack("find a").out == "over/a\n"
    assert rospack("list").out == "a over/a\nb under/b\n"


def test_conditions_are_evaluated_in_each_querys_environment(write, rospack, settle, monkeypatch):
    tags = '<depend condition="$ROS_VERSION == 1">one</depend><depend condition="($ROS_VERSION!=1)">two</depend>'
    write({"p/package.xml": catkin("p", body=tags), "one/manifest.xml": rosbuild(), "two/manifest.xml": rosbuild()})
    settle()
    for version, expected in [("1", "one\n"), ("2", "two\n"), ("1", "one\n")]:
        monkeypatch.setenv("ROS_VERSION", version)
        assert rospack("depends p").out == expected


@pytest.mark.parametrize(
    ("condition", "fault"),
    [("$A = 1", "is malformed"), ("(" * 30 + "$A == 1" + ")" * 30, "nests more than 5 brackets")],
)
def test_a_bad_condition_names_its_line(write, rospack, condition, fault):
    write({"p/package.xml": catkin("p", body=f'<depend condition="{condition}">x</depend>')})
    assert rospack("depends p") == (1, "", f'[rospack] Error: p/package.xml:3: the condition "{condition}" {fault}\n')


def test_paths_that_double_sixty_times_are_not_walked(write, rospack):
    write({f"{side}{n}/manifest.xml": rosbuild(f"a{n + 1}", f"b{n + 1}") for side in "ab" for n in range(60)})
    write({"a60/manifest.xml": rosbuild(lflags="-lend"), "b60/manifest.xml": rosbuild()})
    assert len(rospack("depends a0").out.split()) == 120
    assert len(rospack("depends-on a60").out.split()) == 120
    assert rospack("libs-only-l a0").out == "end\n"
    assert rospack("depends-why --target=b1 a0").out.splitlines()[1:] == ["* a0 -> b1 "]


def test_a_cycle_harms_only_the_queries_that_touch_it(write, rospack):
    needs = {"a": ["b"], "b": ["a", "base"], "base": [], "user": ["base"]}
    write({f"{name}/manifest.xml": rosbuild(*needed) for name, needed in needs.items()})
    assert rospack("depends-on base") == (0, "a\nb\nuser\n", "")
    assert rospack("depends user") == (0, "base\n", "")
    assert rospack("depends1 a") == (0, "b\n", "")
    for line in ("depends a", "depends-why --target=base a"):
        assert rospack(line) == (1, "", "[rospack] Error: b/manifest.xml:2: circular dependency: a -> b -> a\n")


def test_a_malformed_package_xml_harms_only_the_queries_that_touch_it(write, rospack):
    write({"x/package.xml": catkin("bad", body="<depend>\n"), "ok/package.xml": catkin("ok")})
    write({"user/package.xml": catkin("user", "bad", "ok")})
    assert rospack("list") == (0, "bad x\nok ok\nuser user\n", "")
    assert rospack("depends-on ok") == (0, "user\n", "")
    status, out, err = rospack("depends user")
    assert (status, out) == (1, "bad\nok\n")
    assert "x/package.xml:4: the manifest is not well-formed XML" in err


def test_excessive_depth_harms_nothing(write, rospack, tmp_path):
    folders = [str(tmp_path / ("d/" * depth)) for depth in range(1, 1100)]
    for folder in folders:
        os.mkdir(folder)
    write({"a/manifest.xml": rosbuild()})
    try:
        assert rospack("list") == (0, "a a\n", "")
    finally:
        os.removedirs(folders[-1])


def test_a_long_chain_of_dependencies_is_followed(write, rospack):
    write({f"p{n}/package.xml": catkin(f"p{n}", f"p{n + 1}") for n in range(1200)})
    assert len(rospack("depends p0").out.split()) == 1199


def test_folder_queries_need_no_cmake_prefix_path(write, rospack, require, monkeypatch, tmp_path):
    require("pkg-config", package="pkg-config")
    pc = f"Name: p\nDescription: p\nVersion: 1\nCflags: -I/other -I{tmp_path}/devel/include\nLibs: -L/p/lib\n"
    write({"p/package.xml": catkin("p"), "pc/p.pc": pc, "devel/.catkin": ""})
    monkeypatch.setenv("PKG_CONFIG_PATH", str(tmp_path / "pc"))
    assert rospack("cflags-only-I p") == (0, "/other devel/include\n", "")
    assert rospack("libs-only-L p") == (0, "/p/lib\n", "")
    monkeypatch.setenv("CMAKE_PREFIX_PATH", str(tmp_path / "devel"))
    assert rospack("cflags-only-I p").out == "devel/include /other\n"


def test_an_archive_is_no_folder_and_a_switch_may_stand_apart(write, rospack):
    write({"p/manifest.xml": rosbuild(cflags="-I /inc /x/liba.a -DX", lflags="-L /lib /x/liba.a -l z")})
    commands = ("cflags-only-I", "cflags-only-other", "libs-only-L", "libs-only-l")
    assert [rospack(f"{name} p").out for name in commands] == ["/inc\n", "/x/liba.a -DX\n", "/lib\n", "/x/liba.a z\n"]


def test_an_export_for_another_system_is_no_fallback(write, rospack):
    foreign = '<cpp os="win32" cflags="-DWIN"/>'
    write(
        {"p/manifest.xml": rosbuild(body=f'<export>{foreign}<cpp cflags="-DANY"/></export><export>{foreign}</export>')}
    )
    assert rospack("cflags-only-other p").out == "-DANY\n"


def test_other_flags_end_in_no_space(write, rospack):
    write({"p/manifest.xml": rosbuild(cflags="-DX  -I/a ", lflags="-pthread -lz ")})
    assert (rospack("cflags-only-other p").out, rospack("libs-only-other p").out) == ("-DX\n", "-pthread\n")


def test_long_shell_output_arrives_whole(write, rospack):
    write({"p/manifest.xml": rosbuild(cflags="`seq 40000`")})
    assert rospack("cflags-only-other p").out.split() == [str(n + 1) for n in range(40000)]


def test_the_implicit_package_goes_by_its_declared_name(write, rospack, monkeypatch, tmp_path):
    write({"folder/package.xml": catkin("declared"), "folder/src/main.c": ""})
    monkeypatch.chdir(tmp_path / "folder/src")
    assert rospack("find") == (0, "folder\n", "")


def test_a_root_with_a_trailing_slash_keeps_its_name(write, rospack, monkeypatch, tmp_path):
    write({"p/manifest.xml": rosbuild()})
    monkeypatch.setenv("ROS_PACKAGE_PATH", f"{tmp_path}/p/")
    assert rospack("list").out == "p p/\n"


def test_link_loops_and_repeated_roots_make_no_duplicates(write, rospack, monkeypatch, tmp_path):
    write({"repo/p/manifest.xml": rosbuild()})
    (tmp_path / "repo/loop").symlink_to(tmp_path)
    (tmp_path / "repo/self").symlink_to("self")
    monkeypatch.setenv("ROS_PACKAGE_PATH", f"{tmp_path}:{tmp_path}/repo:{tmp_path}/:{tmp_path}/repo/p")
    assert rospack("list-duplicates") == (0, "", "")
    assert rospack("list").out == "p repo/p\n"


@pytest.mark.parametrize("subject", ["dry", "wet"])
def test_rosdep_reads_both_kinds_of_manifest(write, rospack, subject):
    write({"dry/manifest.xml": rosbuild("b", "a"), "wet/package.xml": catkin("wet", "a", "b")})
    write({"a/manifest.xml": rosbuild(body='<rosdep name="boost"/>'), "b/package.xml": catkin("b", "eigen")})
    assert rospack(f"rosdep {subject}").out == "name: boost\nname: eigen\n"


def test_no_command_is_an_error(rospack):
    assert rospack("")[:2] == (1, "")


def test_no_system_folder_is_searched(rospack, require):
    require("/usr/share/catkin/package.xml", package="catkin")
    assert rospack("list") == (0, "", "")
