"""What a crash, a hang or an exception costs: one warning."""

import os
import shutil
import subprocess

import pytest
from workspaces import robot

from colcon_rosxml.step.workers import Limits

# Makes a rule or the writer misbehave, for a robot with a link such as "rule crash".
FAULTS = """\
import os, signal, time
from colcon_rosxml.check import hooks
from colcon_rosxml.step import generation

def misbehave(where, root):
    match root.elements("link")[0].attributes["name"].removeprefix(where):
        case " raise": raise KeyError("key")
        case " crash": os.kill(os.getpid(), signal.SIGSEGV)
        case " exit": os._exit(3)
        case " spin": any(iter(int, 1))
        case " stop": os.kill(os.getpid(), signal.SIGSTOP)
        case " fill": bytearray(2**32)

def rule(robot):
    misbehave("rule", robot.root)
    return ()

def write(document, *more, real=generation.write_document, **named):
    misbehave("writer", document.root)
    return real(document, *more, **named)

rule.__module__ = "colcon_rosxml.check.robot.urdf.structure"
hooks.robot(rule)
generation.write_document = write
"""
REASONS = {
    "raise": "KeyError: 'key'",
    "crash": "ended with signal 11",
    "exit": "ended with status 3",
    "spin": "it took longer than 1 seconds",
    "stop": "it took longer than 4 seconds",
    "fill": "MemoryError",
}
LOOSE = '<link name="loose"/>'


@pytest.fixture
def build(ws, write, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(write({"site/sitecustomize.py": FAULTS}) / "site"))
    return lambda *only, kind="", **flags: ws.build(
        *only, limits=Limits(1 if kind == "spin" else 20, 4 if kind == "stop" else 60), **flags
    )


@pytest.fixture
def started(monkeypatch):
    processes, real = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: processes.append(real(*a, **k)) or processes[-1])
    return processes


@pytest.mark.parametrize("kind", REASONS)
def test_a_fault_in_a_rule_costs_one_warning_and_no_urdf(ws, build, kind):
    ws.add("bot", {"a.urdf.xacro": robot(link=f"rule {kind}"), "b.urdf.xacro": robot(LOOSE), "rosxml.yaml": ""})
    ok, _, _, [ours, theirs] = build(kind=kind)
    assert ok and sorted(ws.generated()) == ["bot/a.urdf", "bot/b.urdf"]
    assert ours.startswith("src/bot/a.urdf.xacro:1: warning: ") and f"{REASONS[kind]} [check-failed]" in ours
    assert theirs.startswith("src/bot/b.urdf.xacro:")


@pytest.mark.parametrize("kind", ["raise", "crash"])
def test_a_fault_in_an_expansion_leaves_the_old_output_and_calls_it_stale(ws, build, kind):
    ws.add("bot", {"a.urdf.xacro": robot(link="old")}).build()
    ws.edit("bot", {"a.urdf.xacro": robot(link=f"writer {kind}"), "b.urdf.xacro": robot()})
    ok, log, _, [warning] = build()
    assert ok and log == ["b.urdf: not generated before"] and REASONS[kind] in warning
    assert '"old"' in ws.generated()["bot/a.urdf"] and ws.status()["bot/a.urdf"][0] == "stale"
    assert ws.closing_line.startswith("rosxml: 1 file current; 1 stale")
    ws.edit("bot", {"a.urdf.xacro": None})
    assert build().log == ["a.urdf: removed, its template or variant has gone"]


def test_a_declared_target_that_cannot_be_made_fails_its_package(ws, build):
    ws.add("bot", {"a.xacro": robot(link="writer exit"), "rosxml.yaml": "targets: [{template: a.xacro}]"})
    ok, _, _, [error] = build()
    assert not ok and error.startswith("src/bot/a.xacro:1: error: ")


def test_what_did_not_finish_is_tried_again(ws, build):
    ws.add("bot", {"a.urdf.xacro": robot(link="rule exit")})
    assert build().shown and ws.status()["bot/a.urdf"][0] == "stale"
    assert ws.build().log == ["a.urdf: the last try did not finish (same result)"]
    assert ws.status()["bot/a.urdf"][0] == "fresh"


def test_one_worker_serves_the_whole_build_and_none_starts_with_nothing_to_do(ws, build, started):
    for name in "abc":
        ws.add(name, {"r.urdf.xacro": robot(), "choose.urdf.xacro": robot(link="$(arg model)")})
    assert len(build().log) == 3 and len(started) == 1 and started[0].returncode is not None
    assert not build().log and not build("a").log and len(started) == 1
    ws.edit("c", {"new.urdf.xacro": robot()})
    build("a")
    assert "1 stale" in ws.closing_line and len(started) == 2


def test_a_worker_that_cannot_start_only_warns(ws, monkeypatch):
    monkeypatch.setattr("sys.executable", shutil.which("false"))
    ok, _, _, [warning] = ws.add("bot", {"a.urdf.xacro": robot(), "rosxml.yaml": "skip: []"}).build(limits=Limits())
    assert ok and "are not expanded: our worker process ended with status 1" in warning


def test_what_a_hook_leaves_running_is_not_waited_for(ws, tmp_path):
    hook = f"export PAINT=red; (read -r _ < {tmp_path}/go) &"
    os.mkfifo(tmp_path / "go")
    ws.add("bot", {"a.urdf.xacro": robot(link="$(env PAINT)"), "package.dsv": "source;share/bot/h.sh", "h.sh": hook})
    assert ws.build(environ={"PATH": os.defpath}).ok and '"red"' in ws.generated()["bot/a.urdf"]
    (tmp_path / "go").write_text("\n")  # it is still there to take this


def test_a_hook_that_never_ends_is_tried_once(ws, monkeypatch, started):
    monkeypatch.setattr("colcon_rosxml.workspace.installed.environment._SECONDS", 0.2)
    robots = {f"{name}.urdf.xacro": robot(link="$(env PAINT)") for name in "ab"}
    ws.add("bot", {**robots, "package.dsv": "source;share/bot/h.sh", "h.sh": "while :; do PAINT=red; done"})
    ok, _, _, shown = ws.build()
    assert ok and len(started) == 1 and "the environment hooks took longer" in shown[0] and not ws.generated()


def test_a_pipe_that_a_file_names_is_not_opened(ws, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    ws.add("bot", {"a.launch": f'<launch><param name="p" textfile="{tmp_path}/pipe"/></launch>'})
    [warning] = ws.build().shown
    assert "it is not a regular file" in warning
