"""Runs each rule's examples through ``rosxml check`` and through the build, and so tests who is said to show it."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from rule_examples import wrong_and_right
from workspaces import QuickWorkspace

import colcon_rosxml.check
from colcon_rosxml.check import hooks
from colcon_rosxml.check.catalogue import rule_modules, rules
from colcon_rosxml.check.run import check

FINDING = re.compile(r"\b(error|warning|note): .* \[([\w-]+)\]$", re.MULTILINE)


@pytest.fixture(params=[name for name in rules() if name != "check-failed"])
def rule(request):
    return rules()[request.param]


@pytest.fixture
def lay_out(write, tmp_path):
    """Write an example's workspace, and return its files. The right one is written over the wrong one."""

    def lay_out(example):
        home = f"/home/..{tmp_path}/ada"  # reads as a home folder, and is in none
        files = {path: text.replace("/home/ada", home) for path, text in example.workspace().items()}
        write({"ada/wheel.stl": "", **{f"src/{path}": text for path, text in files.items()}})
        return files

    return lay_out


@pytest.fixture
def failing_rule(monkeypatch):
    monkeypatch.setitem(hooks.robot._checks, rule_modules(False)[0], [lambda robot: 1 / 0])


def run(commands, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = {**os.environ, "PATH": path, "COLCON_HOME": str(folder / "colcon")}
    result = subprocess.run(
        ["sh", "-ec", f"exec 2>&1\n{commands}"], cwd=folder, env=env, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout
    return result.stdout


def names_in(output):
    return {name for _, name in FINDING.findall(output)}


def test_each_example_has_a_rule():
    folder = Path(colcon_rosxml.check.__file__).with_name("examples")
    assert {path.name for path in folder.iterdir()} == {f"{name}.md" for name in rules()}


def test_check(rule, lay_out, tmp_path):
    def output(example):
        lay_out(example)
        if example.commands.startswith("rosxml check"):
            return run(example.commands, tmp_path)
        return "\n".join(finding.render() for finding in check([str(tmp_path / "src")], {}).findings)

    examples = wrong_and_right(rule.example)
    wrong, right = map(output, examples)
    if "colcon build" in examples[0].commands:
        assert not names_in(wrong), wrong
    else:
        assert rule.in_check and names_in(wrong) == {rule.name}, wrong
        assert ("note" in dict(FINDING.findall(wrong))) == (rule.severity == "note"), wrong
    assert not names_in(right), right


def test_the_build(rule, lay_out, tmp_path, require):
    def output(example):
        files = lay_out(example)
        if "colcon build" in example.commands:
            return run(example.commands, tmp_path)
        if "rover/CMakeLists.txt" in example.files:
            require("/usr/share/ament_cmake/cmake", package="ament-cmake")
            return run("colcon build --cmake-args -DPython3_EXECUTABLE=/usr/bin/python3", tmp_path)
        workspace = QuickWorkspace(tmp_path)
        for name in sorted({path.partition("/")[0] for path in files}):
            manifest = files[f"{name}/package.xml"]
            workspace.add(name, {"package.xml": manifest}, re.findall(r"<exec_depend>(\w+)", manifest))
        heard = workspace.build()
        return "\n".join([*heard.shown, *heard.remarks, workspace.closing_line or ""])

    wrong, right = map(output, wrong_and_right(rule.example))
    assert names_in(wrong) == ({rule.name} if rule.in_build else set()), wrong
    assert not names_in(right) and "as before" not in right, right


def test_a_rule_that_fails_is_the_example_of_check_failed(write, failing_rule):
    folder = write({"rover.urdf": '<robot name="rover"><link name="base_link"/></robot>'})
    assert [finding.name for finding in check([str(folder)], {}).findings] == ["check-failed"]


def test_explain_shows_who_reports_a_finding_and_its_examples(rosxml):
    shown = rosxml("check", "--explain", "package-left").stdout
    assert shown.startswith("package-left: warning, shown by the build\n")
    assert shown.endswith(rules()["package-left"].example)
