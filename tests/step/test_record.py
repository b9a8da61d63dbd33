"""A record of each released version must open whole. The files under released/ are never regenerated."""

from pathlib import Path

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.step.record import load_record
from colcon_rosxml.workspace.installed.stamps import Fingerprint
from colcon_rosxml.workspace.package import WorkspacePackage


def test_version_1():
    [entry] = load_record(WorkspacePackage("p", "/s", str(Path(__file__).parent / "released/1"), "/i"))
    assert (entry.template, entry.output) == ("r.urdf.xacro", "r.urdf")
    assert (entry.settings, entry.written.digest) == ({"its arguments changed": "[]"}, "d3")
    assert entry.answers._asdict() == {
        "files": {"/i/a.xacro": Fingerprint(digest="d1", stamp="s1")},
        "paths": {"/i/m.stl": "file"},
        "globs": {"/i/*.yaml": ["/i/c.yaml"]},
        "variables": {"PAINT": Fingerprint(digest="absent")},
        "packages": {"q": "/q"},
        "working_directory": "/ws",
        "questions": {},
    }
    [(found, _)] = entry.findings
    assert (entry.verdict.kind, found.severity, found.name, found.hint) == ("whole", "warning", "property-clash", "h")
    assert (found.message, found.notes, found.place) == ("m", ("n",), Place("/i/a.xacro", 2))
    assert found.chain[0].place == Place("/i/r.urdf.xacro", 3)
