import pytest
from findings import findings_of_plan

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.resolve import resolve

CAMERA = '<arg name="rate" default="30"/><node exec="camera" args="$(var rate)"/>'
LIDAR = '\n<arg name="rate" default="10"/><node exec="lidar" args="$(var rate)"/>'


def include(name, attributes="", **arguments):
    passed = "".join(f'<arg name="{key}" value="{value}"/>' for key, value in arguments.items())
    return f'<include file="{name}.xml" {attributes}>{passed}</include>'


@pytest.fixture
def findings(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def findings(main, args=None, **others):
        bodies = {"main": main, "camera": CAMERA, "lidar": LIDAR, **others}
        write({f"{name}.xml": f"<launch>{body}</launch>" for name, body in bodies.items()})
        return findings_of_plan(resolve("main.xml", Inputs.near("main.xml"), args=args or {}))

    return findings


def test_a_missing_parameter_file_is_reported_once(findings):
    (finding,) = findings(include("child") * 2, child='<node exec="e">\n<param from="config.yaml"/></node>')
    assert (finding.name, str(finding.place), str(finding.chain[0])) == (
        "missing-parameter-file",
        "child.xml:2",
        "included from main.xml:1",
    )
    assert "$(find-pkg-share" in finding.hint


def test_duplicate_nodes(findings):
    node = '<node exec="e" name="n"/>'
    (finding,) = findings(
        f'{node}\n<load_composable_node target="t"><composable_node pkg="p" plugin="P" name="n"/>'
        "</load_composable_node>"
    )
    assert (finding.name, finding.place.line, finding.all_notes) == (
        "duplicate-node",
        2,
        ["the first is at main.xml:1"],
    )


@pytest.mark.parametrize(
    "body",
    [
        '<node exec="e" name="n"/><node exec="e" name="n" namespace="a"/>',
        '<node exec="e"/>' * 2,
        '<executable cmd="e" name="n"/>' * 2,
        '<group><node exec="e" name="$(anon n)"/></group>' * 2,
        '<node exec="e" name="n" if="$(command a)"/><node exec="e" name="n" unless="$(command a)"/>',
    ],
)
def test_nodes_that_are_not_duplicates(findings, body):
    assert findings(body) == []


def test_what_stops_roslaunch_is_an_error_of_the_same_name(findings):
    for body, name in [
        ('<node pkg="p" type="t" name="n"/>' * 2, "duplicate-node"),
        (include("child", 'ns="a"', b="$(optenv B)"), "unused-include-argument"),
    ]:
        with pytest.raises(RosxmlError) as caught:
            findings(body, child="")
        assert caught.value.diagnostic.name == name


def test_a_misspelt_include_argument(findings):
    (finding,) = findings(include("camera", rte=5))
    assert (finding.name, finding.severity, finding.hint) == (
        "unused-include-argument",
        "warning",
        "did you mean 'rate'?",
    )


@pytest.mark.parametrize("node", ['<node exec="e"/>', '<node pkg="p" type="t" name="n"/>'])
def test_an_argument_that_is_declared_and_never_read(findings, node):
    (finding,) = findings(node + include("child", a=1), child='<arg name="a" default="0"/>')
    assert (finding.name, finding.severity) == ("unread-argument", "note")


@pytest.mark.parametrize(
    "child",
    [
        '<node exec="e" if="false"><param name="p" value="[$(var rate)]"/></node>',
        '<let name="which" value="ra"/><node exec="$(var $(var which)te)"/>',
        include("camera"),
        include("camera", 'if="false"'),
        '<include file="other.py"/>',
        '<node exec="e"><param from="p.yaml" allow_substs="true"/></node>',
        '<arg name="rate"/><node pkg="p" type="t" name="n" if="0" args="$(eval rate * 2)"/>',
    ],
)
def test_an_argument_that_something_could_read(findings, write, child):
    write({"other.py": "", "p.yaml": "/**: {ros__parameters: {rate: $(var rate)}}"})
    assert findings(include("child", rate=5), child=child) == []


def test_a_leaked_variable_names_both_places(findings):
    (finding,) = findings(f"{include('camera')}\n{include('lidar')}")
    assert finding.render().splitlines() == [
        "lidar.xml:2: warning: 'rate' is '30', left over from an earlier include, and not its default '10' "
        "[leaked-variable]",
        f"    {LIDAR.strip()}</launch>",
        "  it was set at camera.xml:1",
        "  included from main.xml:2",
        "  hint: put a <group> around the include at main.xml:1, or pass 'rate' explicitly",
    ]


def test_an_argument_leaks_into_the_next_include_of_the_same_file(findings):
    assert [finding.name for finding in findings(include("camera", rate=5) + include("camera"))] == ["leaked-variable"]


@pytest.mark.parametrize(
    ("body", "args"),
    [
        (f"<group>{include('camera')}</group>{include('lidar')}", {}),
        (include("camera") + include("lidar", rate=5), {}),
        (include("camera") * 2, {}),
        (include("camera") + include("lidar"), {"rate": "5"}),
        ('<let name="rate" value="5"/>' + include("camera", rate="$(var rate)") + include("lidar"), {}),
    ],
)
def test_a_default_that_is_overridden_on_purpose_or_to_no_effect(findings, body, args):
    assert findings(body, args) == []
