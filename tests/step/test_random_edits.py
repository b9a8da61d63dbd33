"""After any edits, an incremental build equals a clean one and has expanded only what it had to."""

import random
import shutil

import pytest
from workspaces import QuickWorkspace, define, include, part, robot

from colcon_rosxml.step.generation import Generator
from colcon_rosxml.step.status import Status
from colcon_rosxml.workspace.installed.built import BuiltWorkspace

PACKAGES = ("base", "bot", "late")
"""bot depends on base. It uses late too, without saying so."""
ROBOTS = ("urdf/a.urdf.xacro", "urdf/a.xacro", "urdf/b.urdf.xacro", "urdf/sub/c.xacro")
PARTS = ("parts/1.xacro", "parts/2.xacro", "parts/3.xacro")
DATA = ("config/1.yaml", "config/2.yaml")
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

    def edit(self):
        choice = self.random.choice
        package, family = choice(PACKAGES), choice([ROBOTS, PARTS, DATA])
        name, other = self.random.sample(family, 2)
        source = self.ws.source(package)
        action = choice(["write"] * 4 + ["delete", "rename", "touch", "variable", "variants", "check in"])
        if action == "variable":
            self.environ[choice("AB")] = choice("12")
        elif action == "variants":
            self.ws.edit(package, self.configuration(package))
        elif action == "check in":
            self.ws.edit(package, {"urdf/a.urdf": None if (source / "urdf/a.urdf").exists() else part()})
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


@pytest.fixture
def expansions(monkeypatch):
    """What each expansion was asked to do and was told, seen from outside the record."""
    seen, generate = {}, Generator.generate

    def watched(self, target, freshness):
        generated, inputs = generate(self, target, freshness), freshness.inputs
        files = {path: content and content.data for path, content in inputs.files.items()}
        told = (target[:4], bool(target.declared_at), files, inputs.globs, inputs.variables)
        if generated[1] and target.output not in self._tasks.occupants:
            root, _, package = self._package.share.partition("/install/")
            seen[package, target.output] = repr(told).replace(root, "")
        return generated

    monkeypatch.setattr(Generator, "generate", watched)
    return seen


@pytest.mark.parametrize("symlink", [False, True])
@pytest.mark.parametrize("copied", [None, "."], ids=["cmake-free", "copied"])
@pytest.mark.parametrize("seed", range(2))
def test_incremental_equals_clean(tmp_path, expansions, seed, copied, symlink):
    ws = workspace_at(tmp_path / "kept", copied)
    editor = Editor(ws, f"{seed} {copied} {symlink}")
    for package in PACKAGES:
        editor.fill(package)
    before, kept = {}, 0
    for _ in range(20):
        expansions.clear()
        incremental = ws.build(symlink=symlink, environ=editor.environ)
        expanded = set(expansions)

        shutil.rmtree(tmp_path / "clean", ignore_errors=True)
        shutil.copytree(ws.root / "src", tmp_path / "clean/src")
        clean = workspace_at(tmp_path / "clean", copied)
        expansions.clear()
        assert incremental.ok == clean.build(symlink=symlink, environ=editor.environ).ok
        assert ws.generated() == clean.generated()
        assert expanded == {key for key, told in expansions.items() if before.get(key) != told}
        kept += len(expansions) - len(expanded)
        before = dict(expansions)

        saved = BuiltWorkspace.load(str(ws.root / "build"))
        status = Status(BuiltWorkspace(saved.options, saved.packages.values(), environ=editor.environ))
        rows = [row for package in ws.packages.values() for row in status.of_package(package).standings]
        assert not [row for row in rows if row.state == "stale"]
        for _ in range(editor.random.randint(1, 3)):
            editor.edit()
    assert kept > 20
