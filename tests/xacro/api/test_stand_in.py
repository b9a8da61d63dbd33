"""Each way in which launch files use xacro's module gives the same with ours."""

import io
import re
import subprocess
import sys
from xml.dom import minidom

import pytest
import xacro as reference
from templates import inside, robot

from colcon_rosxml import RosxmlError, xacro
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.api.stand_in import StandIn

BODY = '\n<xacro:arg name="n" default="0"/><a z="é" n="$(arg n)">\n<!-- c -->\n<b>t</b></a>'
N = {"n": "1"}


class LaunchConfiguration:
    def perform(self, context):
        return "1"


@pytest.fixture
def path(write):
    return str(write({"urdf/main.xacro": robot(BODY)}) / "urdf/main.xacro")


def in_place(module, document):
    module.process_doc(document, mappings=dict(N), in_order=True)
    return document.toxml()


def from_an_open_file(module, path):
    with open(path, encoding="utf-8") as file:
        return in_place(module, module.parse(file))


def changed_afterwards(module, path):
    document = module.process_file(path)
    document.documentElement.setAttribute("name", "other")
    document.getElementsByTagName("a")[0].appendChild(document.createElement("c"))
    return document.toprettyxml(indent="  ")


def changed_before(module, path):
    document = module.parse(None, path)
    root = document.documentElement
    root.setAttribute("version", "${1 + 1}")
    return in_place(module, document) + root.getAttribute("version") + root.lastChild.parentNode.tagName


USES = {
    "toxml": lambda module, path: module.process_file(path, mappings=dict(N), in_order=True).toxml(),
    "toprettyxml": lambda module, path: module.process_file(path).toprettyxml(),
    "bytes": lambda module, path: module.process_file(path).toxml(encoding="utf-8").decode(),
    "ascii": lambda module, path: module.process_file(path).toprettyxml(" ", encoding="ascii", standalone=1).decode(),
    "process": lambda module, path: module.process(path, mappings=dict(N)),
    "text": lambda module, path: in_place(module, module.parse(robot(BODY))),
    "a stream": lambda module, path: in_place(module, module.parse(io.StringIO(robot(BODY)))),
    "minidom": lambda module, path: in_place(module, module.parse(minidom.parse(path))),
    "an open file": from_an_open_file,
    "changed afterwards": changed_afterwards,
    "changed before": changed_before,
}


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_the_same_as_xacro(path, use):
    assert use(xacro, path) == re.sub(r"<!-- [=|].*?-->\n?", "", use(reference, path))


def test_after_parse_relative_paths_start_in_the_working_directory(write, monkeypatch):
    files = {"urdf/main.xacro": '<xacro:include filename="a.xacro"/>', "urdf/a.xacro": "<near/>", "a.xacro": "<far/>"}
    monkeypatch.chdir(write({name: robot(body) for name, body in files.items()}))
    reference.init_stacks(None)
    assert inside(from_an_open_file(xacro, "urdf/main.xacro")) == "<far/>"
    assert inside(from_an_open_file(reference, "urdf/main.xacro")) == "<far/>"
    assert xacro.process("urdf/main.xacro", just_deps=True) == "urdf/a.xacro"


@pytest.mark.parametrize("value", [LaunchConfiguration(), [LaunchConfiguration(), "/"], object()])
def test_an_object_is_an_error_where_it_is_read(path, value):
    with pytest.raises(xacro.XacroException, match=r"main.xacro:2: error: the argument 'n' must be text"):
        xacro.process_file(path, mappings={"n": value})
    with pytest.raises(RosxmlError):
        xacro.expand(path, {"n": value})
    assert 'n="0"' in xacro.process_file(path, mappings={"unread": value}).toxml()


def test_load_yaml_knows_units(write):
    assert xacro.load_yaml(write({"a.yaml": "reach: !millimeters 500"}) / "a.yaml").reach == 0.5


def test_text_alone_needs_no_dom(path):
    code = f"import sys; from colcon_rosxml import xacro; xacro.process_file({path!r}).toxml(); print(*sys.modules)"
    assert (
        "xml.dom" not in subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.decode()
    )


def test_a_caller_can_supply_the_inputs_and_hear_of_each_call(path):
    inputs, calls = Inputs.near(path), []
    from_an_open_file(StandIn(lambda path: inputs, on_call=lambda *call: calls.append(call)), path)
    assert (list(inputs.files), calls) == ([path], [(path, N)])


def test_open_output_makes_the_folders(tmp_path):
    with xacro.open_output(tmp_path / "new/r.urdf") as file:
        file.write("é")
    assert (tmp_path / "new/r.urdf").read_bytes() == "é".encode()
    with pytest.raises(xacro.XacroException, match="cannot write"):
        xacro.open_output(tmp_path)
