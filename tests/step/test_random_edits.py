"""After any edits, an incremental build equals a clean one and has expanded only what it had to."""

import os
import random
import re
import shutil

import pytest
from workspaces import QuickWorkspace, define, include, part, robot

from colcon_rosxml.step.generation import Generator
from colcon_rosxml.workspace.installed.stored import load

PACKAGES = ("base", "bot", "late")
"""bot depends on base. It uses late too, without saying so."""
ROBOTS = ("urdf/a.urdf.xacro", "urdf/a.xacro", "urdf/b.urdf.xacro", "urdf/sub/c.xacro")
PARTS = ("parts/1.xacro", "parts/2.xacro", "parts/3.xacro")
DATA = ("config/1.yaml", "config/2.yaml")
MISSPELT = '<link name="arm"/><joint name="j" type="fixed"><parent link="bsae"/><child link="arm"/></joint>'
LAUNCH = '<launch><param name="d" textfile="$(find {})/urdf/b.urdf"/></launch>'


class Editor:
    def __init__(self, ws, seed):
        self.ws, self.random, self.environ = ws, random.Random(seed), {}

    def content(self, package, name):
        choice = self.random.choice
        if name in DATA:
            return f"size: {choice('123')}"
        if name in PARTS:
            return part(f'<gazebo reference="{choice("xyz")}"/>')
        share = f"$(find {choice(PACKAGES if package == 'bot' else [package])})"
        pieces = [
            include(f"{share}/{choice(PARTS)}"),
            include(f"{share}/{choice(PARTS)}", optional=True),
            include(f"{share}/parts/*.xacro"),
            f"<gazebo>${{xacro.load_yaml('{share}/{choice(DATA)}').size}}</gazebo>",
            f"<gazebo>$(optenv {choice('AB')} none)</gazebo>",
            '<xacro:arg name="n" default="0"/><gazebo>$(arg n)</gazebo>',
        ]
        flaws = ['<link name="loose"/>', "$(arg absent)", "<unclosed>", *[define("fine", 1)] * 12]
        return robot("".join(self.random.sample(pieces, 2)) + choice(flaws))

    def configuration(self, package):
        choice, variants = self.random.choice, self.random.sample(range(3), self.random.randint(1, 3))
        lines = [
            f"comments: {choice(['true', 'false', 'false'])}",
            f"skip: [{choice(['urdf/sub', 'none'])}]",
            "targets:",
            f"- {{template: {choice(ROBOTS)}, output: 'v/{{n}}.urdf', args: {{n: {variants}}}}}",
            choice(["", "- {template: a.launch, output: flat.launch}"]),
        ]
        launch = LAUNCH.format(choice(["base", "bot"]) if package == "bot" else package)
        return {"rosxml.yaml": "\n".join(lines), "a.launch": launch}

    def fill(self, package):
        self.ws.edit(package, {name: self.content(package, name) for name in (*ROBOTS[1:], *PARTS, *DATA)})

    def backdate(self, path):
        """As mv and tar leave a file."""
        if path.exists():
            os.utime(path, (1000, 1000))

    def accident(self, symlink):
        """Something that happens between two whole builds, and after which a file may be made again."""
        package, kind = self.random.choice(PACKAGES), self.random.choice(["stopped", "partial", "record lost"])
        if kind == "record lost":
            shutil.rmtree(self.ws.root / "build")
        else:
            self.ws.build(package, symlink=symlink, environ=self.environ, stopped=kind == "stopped")
        if kind == "stopped":
            assert not [it for name, it in self.ws.status().items() if name.startswith(package) and it[0] == "fresh"]

    def edit(self):
        choice = self.random.choice
        package, family = choice(PACKAGES), choice([ROBOTS, PARTS, DATA])
        name, other = self.random.sample(family, 2)
        source = self.ws.source(package)
        actions = ["delete", "rename", "touch", "variable", "variants", "check in", "restore", "misspell"]
        action = choice(["write"] * 4 + actions)
        if action == "variable":
            self.environ[choice("AB")] = choice("12")
        elif action == "variants":
            self.ws.edit(package, self.configuration(package))
        elif action == "check in":
            self.ws.edit(package, {"urdf/a.urdf": None if (source / "urdf/a.urdf").exists() else part()})
            self.backdate(source / "urdf/a.urdf")
        elif action == "restore":
            self.ws.edit(package, {name: self.content(package, name)})
            self.backdate(source / name)
        elif action == "misspell":
            self.ws.edit(package, {choice(ROBOTS): robot(MISSPELT)})
        elif action == "write" or not (source / name).exists():
            self.ws.edit(package, {name: self.content(package, name)})
        elif action == "touch":
            (source / name).touch()
        else:
            self.ws.edit(package, {other: (source / name).read_text()} if action == "rename" else {})
            self.ws.edit(package, {name: None})


def workspace_at(root, copied):
    ws = QuickWorkspace(root)
    for name in PACKAGES:
        ws.add(name, {}, ["base"] if name == "bot" else [], copied=copied)
    return ws


def findings_of(ws):
    """The warnings of the last build, whether it showed them or not."""
    marks = load(str(ws.root / "build/colcon_rosxml_ledger.jsonl"))
    return repr(marks).replace(str(ws.root), "")


@pytest.fixture
def expansions(monkeypatch):
    """What each expansion was asked to do and was told, seen from outside the record."""
    seen, generate = {}, Generator.generate

    def watched(self, target, freshness, python):
        generated, inputs = generate(self, target, freshness, python), freshness.inputs
        files = {path: content and content.data for path, content in inputs.files.items()}
        questions = (question.split("\0") for question in generated[0].answers.questions)
        answers = [(words, getattr(self._tasks.view, words[0])(*words[1:])) for words in questions]
        told = (target[:4], bool(target.declared_at), files, inputs.globs, inputs.variables, inputs.paths, answers)
        if generated[1] and target.output not in self._tasks.occupants:
            root, _, package = self._package.share.partition("/install/")
            seen[package, target.output] = repr(told).replace(root, "")
        return generated

    monkeypatch.setattr(Generator, "generate", watched)
    return seen


@pytest.mark.parametrize("symlink", [False, True])
@pytest.mark.parametrize("copied", [None, "."], ids=["cmake-free", "copied"])
@pytest.mark.parametrize("seed", [1, 5])
def test_incremental_equals_clean(tmp_path, expansions, seed, copied, symlink):
    ws = workspace_at(tmp_path / "kept", copied)
    editor = Editor(ws, f"{seed} {copied} {symlink}")
    for package in PACKAGES:
        editor.fill(package)
    before, kept, is_exact = {}, 0, True
    for _ in range(20):
        expansions.clear()
        (ws.root / "build/colcon_rosxml_ledger.jsonl").unlink(missing_ok=True)  # so that all warnings are shown
        incremental = ws.build(symlink=symlink, environ=editor.environ)
        while warnings := [it for it in incremental.shown if "[output-in-the-way]" in it or "[outdated-copy]" in it]:
            # With the record lost, an old copy looks like somebody's own file.
            assert not is_exact or "[output-in-the-way]" not in "".join(warnings)
            for warning in warnings:
                (ws.root / re.search("hint: delete ([^,\\n]+)", warning)[1]).unlink()
            incremental, is_exact = ws.build(symlink=symlink, environ=editor.environ), False
        expanded = set(expansions)

        shutil.rmtree(tmp_path / "clean", ignore_errors=True)
        shutil.copytree(ws.root / "src", tmp_path / "clean/src")
        clean = workspace_at(tmp_path / "clean", copied)
        expansions.clear()
        assert incremental.ok == clean.build(symlink=symlink, environ=editor.environ).ok
        assert ws.generated() == clean.generated()
        assert not is_exact or expanded == {key for key, told in expansions.items() if before.get(key) != told}
        kept += len(expansions) - len(expanded)
        before = dict(expansions)

        assert findings_of(ws) == findings_of(clean)
        assert ws.status(editor.environ).keys() == clean.status(editor.environ).keys()
        assert "stale" not in [state for state, _ in ws.status(editor.environ).values()]
        for _ in range(editor.random.randint(1, 3)):
            editor.edit()
        if not (is_exact := editor.random.random() < 0.7):
            editor.accident(symlink)
            editor.edit()
    assert kept > 20
