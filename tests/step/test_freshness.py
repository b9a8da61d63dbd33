import os
import time

import pytest
from workspaces import define, include, manifest, part, robot

READS_ALL = robot(
    include("$(find parts)/urdf/part.xacro")
    + include("extras/*.xacro")
    + include("site.xacro", optional=True)
    + define("sizes", "${xacro.load_yaml('sizes.yaml')}")
    + "<paint>$(optenv PAINT red)</paint>",
    link="${name}_${sizes.a}",
)


@pytest.fixture(params=[None, "."], ids=["cmake-free", "copied"])
def built(ws, request):
    ws.add("parts", {"urdf/part.xacro": part(define("name", "one"))}, copied=request.param)
    files = {"a.urdf.xacro": READS_ALL, "b.urdf.xacro": robot(), "sizes.yaml": "a: 1"}
    extras = {"extras/1.xacro": part(), "extras/2.xacro": part("<gazebo/>")}
    assert ws.add("bot", files | extras, ["parts"], copied=request.param).build().ok
    return ws


@pytest.fixture
def settled(monkeypatch):
    """Files count as old enough for their status to be trusted."""
    monkeypatch.setattr("colcon_rosxml.workspace.installed.stamps.COARSEST_TICK", -(10**9))


@pytest.mark.parametrize("symlink", [False, True])
@pytest.mark.parametrize(
    ("package", "files", "line"),
    [
        ("bot", {"sizes.yaml": "a: 2"}, "a.urdf: sizes.yaml changed"),
        ("bot", {"site.xacro": part("<gazebo/>")}, "a.urdf: site.xacro was added"),
        ("bot", {"extras/3.xacro": part("<gazebo/>")}, "a.urdf: extras/3.xacro was added"),
        ("bot", {"extras/2.xacro": None}, "a.urdf: extras/2.xacro was removed"),
        ("bot", {"b.urdf.xacro": robot(link="other")}, "b.urdf: b.urdf.xacro changed"),
        ("bot", {"sizes.yaml": None}, "a.urdf: removed, a.urdf.xacro is broken"),
        ("parts", {"urdf/part.xacro": part(define("name", "two"))}, "a.urdf: parts/urdf/part.xacro changed"),
        ("parts", {"urdf/part.xacro": None}, "a.urdf: removed, a.urdf.xacro is broken"),
    ],
)
def test_an_edit_rebuilds_what_read_it_and_says_why(built, package, files, line, symlink):
    assert built.build(symlink=symlink).log == []
    built.edit(package, files)
    assert built.build(symlink=symlink).log == [line]
    assert built.build(symlink=symlink).log == []


def test_variables(built):
    assert built.build(environ={"OTHER": "1"}).log == []
    assert built.build(environ={"PAINT": "secret"}).log == ["a.urdf: the variable PAINT changed"]
    assert "secret" not in (built.root / "build/bot/colcon_rosxml_record.jsonl").read_text()


def test_a_new_version_rebuilds_but_equal_bytes_keep_their_time(built, monkeypatch):
    before = (built.share("bot") / "b.urdf").stat()
    monkeypatch.setattr("colcon_rosxml.step.freshness.__version__", "99")
    assert built.build().log[1] == "b.urdf: the version of colcon-rosxml changed (same result)"
    assert (built.share("bot") / "b.urdf").stat().st_mtime_ns == before.st_mtime_ns


def test_touching_and_switching_back_rebuild_nothing(built, settled):
    built.build()
    built.edit("bot", {"sizes.yaml": "a: 2"})
    built.edit("bot", {"sizes.yaml": "a: 1"})
    os.utime(built.source("bot") / "b.urdf.xacro")
    assert built.build().log == []


@pytest.mark.parametrize("symlink", [False, True])
def test_an_edit_that_keeps_size_and_time_is_caught(built, settled, symlink):
    built.build(symlink=symlink)
    path = built.source("bot") / "sizes.yaml"
    before = path.stat()
    time.sleep(0.02)
    path.write_text("a: 2")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert built.build(symlink=symlink).log == ["a.urdf: sizes.yaml changed"]


def test_an_edit_within_one_tick_is_caught(built, monkeypatch):
    monkeypatch.setattr("colcon_rosxml.workspace.installed.stamps.stamp_of", lambda status: "a clock that stands still")
    built.build(force=True)
    built.edit("bot", {"sizes.yaml": "a: 2"})
    assert built.build().log == ["a.urdf: sizes.yaml changed"]


def test_an_edit_during_the_build_is_caught(built, monkeypatch):
    from colcon_rosxml.step import generation

    def edit_and_write(*arguments, write=generation.write_document, **options):
        built.edit("bot", {"sizes.yaml": "a: 2"})
        return write(*arguments, **options)

    with monkeypatch.context() as patched:
        patched.setattr(generation, "write_document", edit_and_write)
        built.build(symlink=True, force=True)
    assert built.build(symlink=True).log == ["a.urdf: sizes.yaml changed"]


def test_settled_files_are_not_read_again(ws, settled, monkeypatch):
    ws.add("bot", {"a.urdf.xacro": robot()}).build(symlink=True)
    ws.build(symlink=True)
    monkeypatch.setattr("colcon_rosxml.workspace.installed.stamps.Disk", None)
    assert ws.build(symlink=True) == (True, [], [], [])


def test_a_deleted_or_altered_output_is_rebuilt(built):
    expected = built.generated()
    (built.share("bot") / "a.urdf").unlink()
    (built.share("bot") / "b.urdf").write_text("altered")
    assert built.build().log == ["a.urdf: the output was deleted", "b.urdf: the output was altered"]
    assert built.generated() == expected


def test_parts_and_failures_are_remembered(ws, monkeypatch):
    files = {"a.urdf.xacro": robot(link="${x}"), "b.xacro": part("${x}"), "c.xacro": robot(link="$(arg x)")}
    first = ws.add("bot", files).build(strict=True)
    monkeypatch.setattr("colcon_rosxml.step.generation.Generator", None)
    assert ws.build(strict=True) == first and len(first.shown) == len(first.remarks) == 1


def test_a_failure_ends_when_the_file_can_be_read(ws):
    ws.add("bot", {"a.urdf.xacro": robot(include(ws.root / "outside"))})
    (ws.root / "outside").mkdir()
    assert "cannot read" in ws.build().shown[0]
    (ws.root / "outside").rmdir()
    (ws.root / "outside").write_text(part())
    assert ws.build().log == [f"a.urdf: {ws.root}/outside changed"]


def test_a_package_that_appears_or_moves_in_an_underlay(ws, write):
    write({f"{underlay}/far/package.xml": manifest("far") for underlay in ("one", "two")})
    assert "[missing-package]" in ws.add("bot", {"a.urdf.xacro": robot(link="$(find far)")}).build().shown[0]
    for underlay in (ws.root / "one", ws.root / "two"):
        result = ws.build(environ={"ROS_PACKAGE_PATH": str(underlay)})
        assert result == (True, [f"a.urdf: package 'far' is now at {underlay}/far"], [], [])


def test_a_change_of_the_manifest_is_a_reason(ws):
    ws.add("parts", {}).add("bot", {"a.urdf.xacro": robot()}).build()
    ws.add("bot", {}, ["parts"])
    assert ws.build().log == ["a.urdf: the package's manifest changed (same result)"]


def test_a_change_of_the_working_directory_is_a_reason(ws, monkeypatch):
    ws.add("bot", {"a.urdf.xacro": robot("<folder>$(cwd)</folder>"), "b.urdf.xacro": robot()}).build()
    monkeypatch.setattr("colcon_rosxml.workspace.installed.disk.TargetDisk.cwd", lambda disk: "/elsewhere")
    assert ws.build().log == ["a.urdf: the working directory changed"]


def test_a_mesh_that_comes_or_goes_is_a_reason(ws):
    mesh = '<visual><geometry><mesh filename="package://bot/a.stl"/></geometry></visual>'
    assert ws.add("bot", {"a.urdf.xacro": f'<robot name="r"><link name="a">{mesh}</link></robot>'}).build().shown
    ws.edit("bot", {"a.stl": "solid"})
    assert ws.build().log == ["a.urdf: a.stl was added (same result)"]
    ws.edit("bot", {"a.stl": None})
    assert ws.build().log == ["a.urdf: a.stl was removed (same result)"]


def test_an_unset_variable_differs_from_an_empty_one(ws):
    ws.add("bot", {"a.urdf.xacro": robot("<paint>$(optenv PAINT red)</paint>")}).build()
    assert ws.build(environ={"PAINT": ""}).log == ["a.urdf: the variable PAINT changed"]


def test_an_output_with_text_added_is_written_again(built):
    with open(built.share("bot") / "b.urdf", "a") as file:
        file.write("\n")
    assert built.build().log == ["b.urdf: the output was altered"]
