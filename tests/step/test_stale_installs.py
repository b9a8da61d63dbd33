"""What is installed may not be what the sources say. We give the clean build's result, or say why not."""

import os
import shutil

import pytest
from workspaces import QuickWorkspace, include, part, robot


def links(ws):
    return {name: text.split('<link name="')[1].split('"')[0] for name, text in ws.generated().items()}


def test_a_template_that_a_stopped_build_installed_is_known_as_a_leftover(ws):
    ws.add("bot", {"a.urdf.xacro": robot()}, copied=".").build()
    ws.edit("bot", {"other_branch.urdf.xacro": robot()})
    ws.build(stopped=True)
    assert ws.status()["bot/a.urdf"] == ("stale", "the last build of its package did not finish")
    ws.edit("bot", {"other_branch.urdf.xacro": None})
    ws.build()
    assert ws.status() == {"bot/a.urdf": ("fresh", "")} and list(links(ws)) == ["bot/a.urdf"]


@pytest.mark.parametrize("is_record_lost", [False, True])
def test_an_older_file_takes_the_templates_place(ws, is_record_lost):
    ws.add("bot", {"a.urdf.xacro": robot(link="old")}, copied=".").build()
    ws.edit("bot", {"a.urdf.xacro": robot(link="new")})
    os.utime(ws.source("bot") / "a.urdf.xacro", (1000, 1000))
    assert ws.status()["bot/a.urdf"][0] == "stale"
    if is_record_lost:
        shutil.rmtree(ws.root / "build")
    ws.build()
    assert links(ws) == {"bot/a.urdf": "new"}


def test_a_package_that_has_left_the_workspace(ws):
    ws.add("parts", {"p.xacro": part()})
    ws.add("bot", {"a.urdf.xacro": robot(include("$(find parts)/p.xacro"))}, ["parts"]).build()
    shutil.rmtree(ws.source("parts"))
    assert ws.status()["bot/a.urdf"][0] == "stale"
    del ws.packages["parts"]
    [warning] = ws.build().shown
    assert warning.startswith("src/bot/a.urdf.xacro:2: warning: package 'parts' is no longer in the workspace")
    assert ws.status()["bot/a.urdf"][0] == "stale"


@pytest.mark.parametrize("copied", [None, "."])
def test_a_users_copy_of_our_output_stays_when_the_record_is_lost(ws, copied):
    ws.add("bot", {"a.urdf.xacro": robot(), "b.urdf.xacro": robot()}, copied=copied).build()
    shutil.copy(ws.share("bot") / "a.urdf", ws.share("bot") / "calibrated.urdf")
    shutil.rmtree(ws.root / "build")
    ws.edit("bot", {"b.urdf.xacro": None})
    ws.build()
    assert sorted(links(ws)) == ["bot/a.urdf", "bot/calibrated.urdf"]


@pytest.mark.parametrize("move", [shutil.copytree, shutil.move])
def test_status_answers_for_the_workspace_that_it_is_run_in(tmp_path, rosxml, move):
    QuickWorkspace(tmp_path / "one").add("bot", {"a.urdf.xacro": robot()}).build()
    move(tmp_path / "one", tmp_path / "two")
    result = rosxml("status", cwd=tmp_path / "two")
    assert result.returncode == 1 and result.stdout.startswith("bot/a.urdf: stale, it was generated in ")


def test_destdir_is_never_passed_over(ws):
    ws.add("bot", {"a.urdf.xacro": robot()})
    assert "DESTDIR" in ws.build(environ={"DESTDIR": "/stage"}).shown[0]


def test_the_record_grows_no_faster_than_the_package(tmp_path):
    def size(count):
        parts = {f"f{number}.urdf.xacro": robot(link="${prefix}") for number in range(count)}
        ws = QuickWorkspace(tmp_path / str(count))
        ws.add("bot", {**parts, "top.xacro": part("".join(map(include, parts)))}).build()
        return os.path.getsize(ws.packages["bot"].stored_file("record"))

    assert size(40) < 5 * size(10)
