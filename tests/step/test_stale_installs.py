"""What is installed may not be what the sources say. We give the clean build's result, or say why not."""

import json
import os
import shutil

import pytest
from workspaces import QuickWorkspace, include, part, robot

from colcon_rosxml.workspace.installed.contents import load_contents
from colcon_rosxml.workspace.installed.stored import digest_of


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
    [warning] = ws.build().shown
    assert warning.startswith("src/bot/a.urdf.xacro:1: warning: the installed copy differs")
    assert ws.closing_line.startswith("rosxml: 1 stale") and ws.status()["bot/a.urdf"][0] == "stale"
    (ws.root / warning.partition("hint: delete ")[2].partition(",")[0]).unlink()
    assert not ws.build().shown and links(ws) == {"bot/a.urdf": "new"}


def test_a_saved_file_stays_and_is_mentioned_only_if_a_template_reads_it(ws):
    ws.add("bot", {"c.yaml": "name: a"}, copied=".").build()
    (saved := ws.share("bot") / "c.yaml").write_text("name: b")
    os.utime(ws.source("bot") / "c.yaml", (1000, 1000))
    before = saved.stat()
    assert ws.build(strict=True) == (True, [], [], [])
    ws.add("user", {"a.urdf.xacro": robot(link="${xacro.load_yaml('$(find bot)/c.yaml').name}")}, ["bot"])
    [warning] = ws.build().shown
    assert warning.startswith("src/bot/c.yaml:1: ") and "[outdated-copy]" in warning
    assert (saved.stat().st_ctime_ns, links(ws)) == (before.st_ctime_ns, {"user/a.urdf": "b"})


@pytest.mark.parametrize("symlink", [False, True])
def test_a_leftover_is_known_by_its_content_and_not_by_its_time(ws, symlink):
    ws.add("bot", {"data/a.urdf.xacro": robot(include("p.xml")), "data/p.xml": part()}, copied="data")
    ws.build(symlink=symlink)
    (ws.source("bot") / "data/p.xml").rename(ws.source("bot") / "p.xml")
    if symlink:
        (ws.share("bot") / "p.xml").unlink()
        (ws.share("bot") / "p.xml").symlink_to(ws.source("bot") / "p.xml")
    ws.build(symlink=symlink)
    ws.edit("bot", {"p.xml": part("<!-- edited -->")})
    os.utime(ws.share("bot") / "p.xml", (5000, 5000), follow_symlinks=False)
    ws.build(symlink=symlink)
    assert not links(ws)
    (ws.share("bot") / "p.xml").unlink()
    (ws.share("bot") / "p.xml").write_text(part("<!-- saved by a node -->"))
    ws.build(symlink=symlink)
    assert links(ws) == {"bot/a.urdf": "base"}


def test_leftovers_that_version_2_knew_by_their_times_stay_hidden(ws):
    ws.add("bot", {"a.urdf.xacro": robot(include("p.xml")), "p.xml": part()}, copied=".").build()
    ws.edit("bot", {"p.xml": None})
    leftovers = {"p.xml": (ws.share("bot") / "p.xml").stat().st_mtime_ns, "gone.xml": 1}
    content = {"installed": ["a.urdf.xacro"], "scripted": [], "leftovers": leftovers, "strays": {}, "copies": {}}
    body = json.dumps(content) + "\n"
    header = json.dumps({"version": 2, "checksum": digest_of(body.encode())})
    (ws.root / "build/bot/colcon_rosxml_inventory.jsonl").write_text(f"{header}\n{body}")
    assert list(load_contents(ws.packages["bot"]).leftovers) == ["p.xml"]
    assert ws.build().log == ["a.urdf: removed, a.urdf.xacro is broken"]


def test_the_output_of_a_later_package_is_never_seen_and_the_dependency_is_asked_for(ws):
    ws.add("bot", {"a.urdf.xacro": robot(include("$(find late)/r.urdf"))})
    [warning] = ws.add("late", {"r.urdf.xacro": robot(link="other")}).build().shown
    assert warning.startswith("src/bot/a.urdf.xacro:2: warning: package 'bot' reads a file of 'late' but does not")
    assert not ws.build().log and list(links(ws)) == ["late/r.urdf"]


def test_status_says_so_when_no_build_has_finished(ws, rosxml):
    ws.add("bot", {"a.urdf.xacro": robot()}, copied=".").add("later", {}).build(stopped=True)
    result = rosxml("status", cwd=ws.root)
    assert result.returncode == 1 and "there is no finished build of bot, later" in result.stderr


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


def test_a_file_of_the_packages_own_rule_is_in_the_way_once_its_template_is_newer(ws, monkeypatch):
    def install_with_rule(*arguments, install=ws._copy):
        install(*arguments)
        (ws.share("bot") / "a.urdf").write_text(robot())

    ws.add("bot", {"a.urdf.xacro": robot()}, copied=".")
    with monkeypatch.context() as patched:
        patched.setattr(ws, "_copy", install_with_rule)
        ws.build()
    assert not ws.build().shown and ws.status()["bot/a.urdf"][0] == "shipped"
    os.utime(ws.share("bot") / "a.urdf", (1000, 1000))
    assert "[output-in-the-way]" in ws.build().shown[0] and ws.status()["bot/a.urdf"][0] == "stale"


def test_a_template_that_a_launch_file_loads_is_still_checked_against_the_robots(ws):
    srdf = part('<group name="g"><chain base_link="base" tip_link="bsae"/></group>').replace(
        "<robot", '<robot name="bot"'
    )
    launch = '<launch><param name="semantic" textfile="$(find bot)/r.srdf"/></launch>'
    _, log, _, [warning] = ws.add("bot", {"r.urdf.xacro": robot(), "r.srdf.xacro": srdf, "m.launch": launch}).build()
    assert "'bsae'" in warning and log == ["r.urdf: not generated before", "r.srdf: not generated before"]
    assert not ws.build().log and "1 warning as before" in ws.closing_line
