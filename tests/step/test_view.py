"""Which file a template gets: installed or from the sources, and generated in the same build."""

import pytest
from workspaces import define, include, part, robot

USES_PARTS = robot(include("$(find parts)/urdf/*.xacro") + "<gazebo>${folder}</gazebo>")
PARTS = part('<xacro:property name="folder" value="$(dirname)" lazy_eval="false"/>')
LAUNCH = '<launch><arg name="n"/><param name="$(arg n)" textfile="$(find {})/a.urdf"/></launch>'
FLATTEN = "targets: [{template: a.launch, output: flat.launch, args: {n: description}}]"


@pytest.mark.parametrize("copied", [None, "description"])
def test_an_undeclared_package_is_read_from_its_sources_under_its_install_path(ws, copied):
    ws.add("bot", {"a.urdf.xacro": USES_PARTS})
    ws.add("parts", {f"{copied or '.'}/urdf/part.xacro": PARTS}, copied=copied)
    ok, _, _, [warning] = ws.build()
    assert ok and "add <exec_depend>parts</exec_depend>" in warning
    assert "<gazebo>/install/parts/share/parts/urdf</gazebo>" in ws.generated()["bot/a.urdf"]
    assert ws.build() == ws.build("bot") == (True, [], [], [])
    ws.edit("parts", {f"{copied or '.'}/urdf/part.xacro": part(define("folder", "edited"))})
    assert ws.build("bot").log == []
    assert ws.build().log == ["a.urdf: parts/urdf/part.xacro changed"]


@pytest.mark.parametrize(
    ("files", "line"),
    [
        ({"package.xml": "<package/>"}, "<run_depend>parts</run_depend>"),
        ({"package.xml": None, "manifest.xml": "<package/>"}, '<depend package="parts"/>'),
    ],
)
def test_the_line_to_add_fits_the_manifest(ws, files, line):
    ws.add("parts", {"urdf/part.xacro": PARTS}).add("bot", {"a.urdf.xacro": USES_PARTS}).edit("bot", files)
    assert line in ws.build().shown[0]


def test_a_dependency_of_a_dependency_is_declared(ws):
    ws.add("parts", {"urdf/part.xacro": PARTS}).add("middle", {}, ["parts"])
    assert ws.add("bot", {"a.urdf.xacro": USES_PARTS}, ["middle"]).build().shown == []


def test_a_declared_template_that_is_not_installed_is_read_from_the_sources(ws):
    files = {
        "rosxml.yaml": "targets: [{template: urdf/a.urdf.xacro}]",
        "urdf/a.urdf.xacro": robot(include("../parts/*.xacro") + "<gazebo>${folder}</gazebo>"),
        "parts/part.xacro": PARTS,
    }
    assert ws.add("bot", files, copied="nothing").build() == (True, ["urdf/a.urdf: not generated before"], [], [])
    assert "<gazebo>/install/bot/share/bot/parts</gazebo>" in ws.generated()["bot/urdf/a.urdf"]
    ws.edit("bot", {"parts/part.xacro": part(define("folder", "edited"))})
    assert ws.build().log == ["urdf/a.urdf: parts/part.xacro changed"]


def test_a_file_that_its_package_does_not_install_is_missing_and_the_hint_says_so(ws):
    ws.add("parts", {"urdf/part.xacro": PARTS}, copied="nothing")
    [warning] = (
        ws.add("bot", {"a.urdf.xacro": robot(include("$(find parts)/urdf/part.xacro"))}, ["parts"]).build().shown
    )
    assert "hint: src/parts/urdf/part.xacro exists, but its package does not install it" in warning


@pytest.mark.parametrize("filename", ["z/z.urdf", "z/*.urdf"])
def test_a_template_may_include_a_file_that_is_generated_later(ws, filename):
    whole = robot(include(filename)).replace('<link name="base"/>', "")
    ws.add("bot", {"a.urdf.xacro": whole, "z/z.urdf.xacro": robot(link="one")}).build()
    assert '"one"' in ws.generated()["bot/a.urdf"]
    ws.edit("bot", {"z/z.urdf.xacro": robot(link="two")})
    assert ws.build().log == ["z/z.urdf: z/z.urdf.xacro changed", "a.urdf: z/z.urdf changed"]


def test_an_output_does_not_feed_itself(ws):
    template = robot(include("a.urdf", optional=True) + include("*.urdf") + "<gazebo/>")
    ws.add("bot", {"a.urdf.xacro": template, "b.urdf.xacro": template.replace("a.urdf", "b.urdf"), "c.urdf": part()})
    ws.build()
    assert ws.build().log == []
    assert [text.count("<gazebo/>") for text in ws.generated().values()] == [1, 1]


@pytest.mark.parametrize("owner", ["bot", "start"])
def test_a_flattened_launch_file_follows_a_generated_urdf_in_the_same_build(ws, owner):
    ws.add("bot", {}).add("start", {"a.launch": LAUNCH.format(owner), "rosxml.yaml": FLATTEN}, ["bot"])
    for link in ("one", "two"):
        ws.edit(owner, {"a.urdf.xacro": robot(link=link)})
        ok, log, _, shown = ws.build()
        assert (ok, len(log), shown) == (True, 2, [])
        assert link in ws.generated()["start/flat.launch"]
    assert ws.build().log == []
    ws.edit("start", {"rosxml.yaml": ""})
    assert ws.build().log == ["flat.launch: removed, its template or variant has gone"]


def test_a_launch_template_is_expanded_and_its_result_can_be_flattened(ws):
    template = (
        '<launch xmlns:xacro="http://www.ros.org/wiki/xacro"><arg name="n"/>'
        '<node pkg="p" exec="e" name="$(var n)_${1 + 1}"><param from="/absent.yaml"/></node></launch>'
    )
    configuration = "targets: [{template: a.launch.xml, output: flat.launch.xml, args: {n: x}}]"
    ok, _, _, [warning] = ws.add("bot", {"a.launch.xml.xacro": template, "rosxml.yaml": configuration}).build()
    assert ok and "[missing-parameter-file]" in warning
    assert 'name="$(var n)_2"' in ws.generated()["bot/a.launch.xml"]
    assert 'name="x_2"' in ws.generated()["bot/flat.launch.xml"]
    ws.edit("bot", {"a.launch.xml.xacro": None})
    ok, _, _, [error] = ws.build()
    assert not ok and "no such file" in error and not ws.generated()


@pytest.mark.parametrize(
    ("template", "output", "message"),
    [("a.launch.py", "b.launch.xml", "generate_launch_description"), ("a.launch.yaml", "b.launch.yaml", "is XML")],
)
def test_what_cannot_be_flattened(ws, template, output, message):
    files = {template: "launch: []", "rosxml.yaml": f"targets: [{{template: {template}, output: {output}}}]"}
    ok, _, _, [error] = ws.add("bot", files).build()
    assert not ok and message in error


def test_variables_come_from_the_hooks_of_dependencies_and_a_fresh_one_needs_no_shell(ws, monkeypatch):
    ws.add("parts", {"package.dsv": "source;share/parts/hook/paint.sh", "hook/paint.sh": 'export PAINT="dark_$HUE"'})
    ws.add("bot", {"a.urdf.xacro": robot(link="$(env PAINT)")}, ["parts"]).build(environ={"HUE": "red"})
    assert '"dark_red"' in ws.generated()["bot/a.urdf"]
    assert ws.build(environ={"HUE": "blue", "PAINT": "old"}).log == ["a.urdf: the variable PAINT changed"]
    assert ws.build(environ={"HUE": "blue"}).log == []
    monkeypatch.setattr("subprocess.run", None)
    assert ws.build(environ={"HUE": "blue"}) == (True, [], [], [])
