"""A record of each released version must open whole. The files under released/ are never regenerated."""

from pathlib import Path

from colcon_rosxml.build.package import Package
from colcon_rosxml.build.record import State, load_record
from colcon_rosxml.core.diagnostics import Place


def test_version_1():
    build = str(Path(__file__).parent / "released/1")
    record = load_record(Package("p", "/s", build, "/i", dependencies=[], run_dependencies=[], is_cmake_free=True))
    [entry] = record.entries
    assert (record.is_complete, entry.template, entry.output) == (True, "r.urdf.xacro", "r.urdf")
    assert (entry.settings, entry.written.digest) == ({"its arguments changed": "[]"}, "d3")
    assert entry.answers._asdict() == {
        "files": {"/i/a.xacro": State(digest="d1", stamp="s1", original="/s/a.xacro")},
        "paths": {"/i/m.stl": "file"},
        "globs": {"/i/*.yaml": ["/i/c.yaml"]},
        "variables": {"PAINT": State(digest="absent")},
        "packages": {"q": "/q"},
        "working_directory": "/ws",
        "templates": "d2",
    }
    [found] = entry.result.diagnostics
    assert (entry.result.kind, found.severity, found.name, found.hint) == ("good", "warning", "property-clash", "h")
    assert (found.message, found.notes, found.place) == ("m", ("n",), Place("/i/a.xacro", 2))
    assert found.chain[0].place == Place("/i/r.urdf.xacro", 3)
