"""How each file stands between two builds."""

import os
import shutil

import pytest
from workspaces import include, part, robot

from colcon_rosxml.step.status import Status
from colcon_rosxml.workspace.installed.built import BuiltWorkspace

MISSPELT = '<link name="arm"/><joint name="j" type="fixed"><parent link="bsae"/><child link="arm"/></joint>'


def status_of(ws, name):
    workspace = BuiltWorkspace.load(str(ws.root / "build"))
    return Status(workspace).of_package(workspace.packages[name])


def test_every_state_with_its_template_and_what_it_needs(ws):
    files = {
        "argument.urdf.xacro": robot(link="$(arg model)"),
        "both.urdf.xacro": robot(),
        "both.urdf": robot(),
        "fails.urdf.xacro": robot("${1 / 0}"),
        "fresh.urdf.xacro": robot(include("part.xacro")),
        "fresh.xacro": robot(),
        "misnamed.urdf": robot('<xacro:property name="a" value="1"/>'),
        "misspelt.urdf.xacro": robot(MISSPELT),
        "old/a.urdf.xacro": robot(),
        "part.xacro": part(),
        "plain.urdf": robot(),
        "plain_misspelt.urdf": robot(MISSPELT),
        "variable.urdf.xacro": robot(link="$(env PAINT)"),
        "rosxml.yaml": "skip: [old]",
    }
    ws.add("bot", files).build()
    rows = status_of(ws, "bot").standings
    assert [(it.file, it.state, it.template, it.needs, it.is_generated) for it in rows] == [
        ("argument.urdf.xacro", "needs-argument", "argument.urdf.xacro", "model", False),
        ("both.urdf", "shipped", "both.urdf.xacro", "", False),
        ("fails.urdf", "failed", "fails.urdf.xacro", "", False),
        ("fresh.urdf", "fresh", "fresh.urdf.xacro", "", True),
        ("fresh.xacro", "skipped", "fresh.xacro", "", False),
        ("misnamed.urdf", "misnamed", "misnamed.urdf", "", False),
        ("misspelt.urdf", "broken", "misspelt.urdf.xacro", "", True),
        ("old/a.urdf.xacro", "skipped", "old/a.urdf.xacro", "", False),
        ("part.xacro", "part", "part.xacro", "", False),
        ("plain.urdf", "shipped", "", "", False),
        ("plain_misspelt.urdf", "broken", "plain_misspelt.urdf", "", False),
        ("variable.urdf.xacro", "waiting", "variable.urdf.xacro", "PAINT", False),
    ]
    reasons = {it.file: it.reason for it in rows}
    assert [name for name, reason in reasons.items() if not reason] == ["fresh.urdf"]
    assert reasons["old/a.urdf.xacro"] == "rosxml.yaml lists it under 'skip'"
    assert reasons["fresh.xacro"] == "another file has the name of its output"
    assert ws.closing_line == (
        "rosxml: 1 file current; 1 robot needs arguments; 1 robot is a template named .urdf (rosxml init bot); "
        "1 robot needs a package or a variable; 3 broken; 3 warnings above (rosxml status)"
    )
    found = {os.path.basename(it.place.file): it.notes for it in status_of(ws, "bot").findings}
    assert sorted(found) == ["fails.urdf.xacro", "misspelt.urdf.xacro", "plain_misspelt.urdf"]
    assert "not generated: fails.urdf" in found["fails.urdf.xacro"]


def test_without_automatic_targets_a_template_is_skipped(ws):
    ws.add("bot", {"a.urdf.xacro": robot(), "rosxml.yaml": "auto: false"}).build()
    assert ws.status() == {"bot/a.urdf.xacro": ("skipped", "rosxml.yaml has 'auto: false'")}


@pytest.mark.parametrize("copied", [None, "."])
@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"u/b.urdf.xacro": robot()}, {"u/b.urdf": ("stale", "not generated before")}),
        ({"u/b.urdf.xacro": robot(link="$(arg m)")}, {"u/b.urdf.xacro": ("needs-argument", "needs the argument 'm'")}),
        ({"u/a.urdf.xacro": None}, {"u/a.urdf": ("stale", "its template or variant has gone")}),
    ],
)
def test_what_the_next_build_would_do(ws, copied, files, expected):
    ws.add("bot", {"u/a.urdf.xacro": robot()}, copied=copied).build()
    os.utime(ws.packages["bot"].stored_file("inventory"), (1000, 1000))
    ws.edit("bot", files)
    assert ws.status() == {f"bot/{name}": it for name, it in ({"u/a.urdf": ("fresh", "")} | expected).items()}


@pytest.mark.parametrize(
    ("copied", "reason"),
    [(None, "a.urdf.xacro changed"), (".", "src/bot/a.urdf.xacro changed, and is not installed yet")],
)
def test_an_edit_counts_before_it_is_installed(ws, monkeypatch, copied, reason):
    monkeypatch.chdir(ws.root)
    ws.add("bot", {"a.urdf.xacro": robot()}, copied=copied).build()
    ws.edit("bot", {"a.urdf.xacro": part()})
    assert ws.status() == {"bot/a.urdf": ("stale", reason)}


def test_what_is_made_from_a_stale_file_or_a_lost_package_is_stale(ws):
    ws.add("base", {"r.urdf.xacro": robot(link="other")})
    ws.add("bot", {"a.urdf.xacro": part(include("$(find base)/r.urdf")).replace("<robot", '<robot name="a"')}, ["base"])
    ws.build()
    ws.edit("base", {"r.urdf.xacro": robot(link="new")})
    assert ws.status()["bot/a.urdf"] == ("stale", "base/r.urdf is stale")
    shutil.rmtree(ws.source("base"))
    assert ws.status() == {
        "base/r.urdf": ("stale", "its package has left the workspace"),
        "bot/a.urdf": ("stale", "package 'base' has left the workspace"),
    }


@pytest.mark.parametrize(("later", "state"), [(-1, "fresh"), (1, "stale")])
def test_a_build_without_the_plugin_makes_all_stale(ws, later, state):
    ws.add("bot", {"a.urdf.xacro": robot()}, copied=".").build()
    (script := ws.root / "build/bot/colcon_command_prefix_build.sh").touch()
    os.utime(script, (0, os.path.getmtime(ws.packages["bot"].stored_file("inventory")) + later))
    assert ws.status()["bot/a.urdf"][0] == state


def test_status_runs_no_python_launch_file(ws):
    ws.add("bot", {}).build()
    code = "def generate_launch_description():\n    raise ValueError"
    ws.edit("bot", {"a.launch.py": code, "rosxml.yaml": "python: true"})
    assert status_of(ws, "bot") == ([], [])
