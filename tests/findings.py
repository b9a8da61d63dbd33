"""Packages for the tests of the rules about launch files, parameter files and manifests."""

import os

import pytest

from colcon_rosxml.check.examine.launch_files import examine_plan
from colcon_rosxml.check.run import check
from colcon_rosxml.check.subjects import CheckedFile, Launch
from colcon_rosxml.workspace.facts.summary import FileSummary
from colcon_rosxml.workspace.source_view import SourceView


def findings_of_plan(plan):
    view = SourceView(plan.path, packages=[])
    name = os.path.basename(plan.path)
    file = CheckedFile(plan.path, name, FileSummary("launch"), None, view.inputs(), view, view.library)
    return examine_plan(Launch(plan, file))


def manifest(name, *depends, build_type="ament_cmake", inside=""):
    lines = "".join(f"  <exec_depend>{it}</exec_depend>\n" for it in depends)
    export = f"  <export><build_type>{build_type}</build_type></export>\n" if build_type else ""
    return (
        f'<package format="3">\n  <name>{name}</name>\n  <version>1.0.0</version><description>A test.</description>\n'
        '  <maintainer email="maintainer@example.com">Maintainer</maintainer><license>MIT</license>\n'
        f"{lines}{inside}{export}</package>\n"
    )


def cmake(body="", end="ament_package()"):
    return f"cmake_minimum_required(VERSION 3.16)\nproject(boat NONE)\n{body}\n{end}\n"


def launch(body):
    return f"<launch>\n{body}\n</launch>\n"


def python_launch(body):
    """The body begins on line 2. Nothing is undefined in it."""
    return f"from launch import *\n{body}\ndef generate_launch_description(): pass\n"


class Sources:
    """A workspace with the package ``boat``. Calling it writes files, checks all, and gives ``file:line name``."""

    def __init__(self, write, monkeypatch):
        self._write, self._monkeypatch = write, monkeypatch
        self({"boat/package.xml": manifest("boat", "driver")})

    def __call__(self, files, notes=False):
        self.root = self._write({f"ws/src/{name}": text for name, text in files.items()}) / "ws/src"
        self._monkeypatch.chdir(self.root)
        self.all = [it for it in check(["."], {}).findings if notes or it.severity != "note"]
        return [f"{finding.place} {finding.name}" for finding in self.all]

    @property
    def said(self):
        return "\n".join(f"{it.severity}: {it.message}; {it.hint}" for it in self.all)


@pytest.fixture
def sources(write, monkeypatch):
    return Sources(write, monkeypatch)
