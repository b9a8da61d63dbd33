import pytest

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import LimitError, RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.core.xml_reader import XmlFile, attributes_of, namespace_declarations, tag_of
from colcon_rosxml.core.yaml_reader import load_yaml

LAUGHS = "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(12))


def refusal(read, content):
    with pytest.raises(RosxmlError) as raised:
        read(content, "file")
    return raised.value


def test_names_come_back_as_written():
    file = XmlFile(b'<a xmlns:p="u" xmlns:q="u"><q:b p:x="1" y="2" xmlns:p="u"/></a>', "file")
    [child] = file.root
    assert (tag_of(child), attributes_of(child)) == ("q:b", {"p:x": "1", "y": "2"})
    assert namespace_declarations(file)[child] == {"xmlns:p": "u"}


def test_lines_beyond_those_that_libxml2_counts():
    file = XmlFile("<r><!-- <x> -->" + "\n" * 70_000 + '<a\nb=">"><c/></a>\n<d>\n\n</d></r>', "file")
    assert [file.place(element).line for element in file.root.iter("a", "c", "d")] == [70_001, 70_002, 70_003]


def test_internal_entities_work_and_an_external_dtd_is_passed_over():
    assert XmlFile(b'<!DOCTYPE a SYSTEM "gone.dtd" [<!ENTITY e "hi">]><a>&e;</a>', "file").root.text == "hi"


def test_an_external_entity_is_never_read(write):
    secret = write({"secret": "x"}) / "secret"
    error = refusal(XmlFile, f'<!DOCTYPE a [\n<!ENTITY e SYSTEM "{secret}">]><a>&e;</a>')
    assert ("external entity" in error.message, error.place.line) == (True, 2)


@pytest.mark.parametrize(
    ("read", "content", "line"),
    [
        (XmlFile, f'<!DOCTYPE a [<!ENTITY a0 "ha">{LAUGHS}]>\n<a>\n&a12;</a>', 3),
        (XmlFile, "<a>" * 300 + "</a>" * 300, 1),
        (load_yaml, "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)), 20),
        (load_yaml, "a: &a [*a]", 1),
        (load_yaml, "- " * 100_000, 1),
    ],
    ids=["entities", "elements", "aliases", "a list in itself", "lists"],
)
def test_a_blow_up_is_refused(read, content, line):
    error = refusal(read, content)
    assert (type(error), error.place.line) == (LimitError, line)


@pytest.mark.parametrize(
    ("read", "content", "line", "cause"),
    [
        (XmlFile, b"", 1, "empty"),
        (XmlFile, b"<a>\n\xe9</a>", 2, "not valid UTF-8"),
        (XmlFile, b'<?xml version="1.0" encoding="klingon"?><a/>', 1, "'klingon' is unknown"),
        (XmlFile, b'\n\n<?xml version="1.0"?>\n<a>\n<xacro:b/></a>', 5, "prefix xacro"),
        (load_yaml, b"a: 1\nb: \x00", 2, "not valid YAML"),
        (load_yaml, b"a: 1\nb: 2020-13-45", 2, "month"),
        (load_yaml, b"a: 1\nb: !!python/object/apply:os.getcwd []", 2, "constructor"),
    ],
)
def test_a_fault_names_its_line_and_cause(read, content, line, cause):
    error = refusal(read, content)
    assert (error.place.line, cause in error.message) == (line, True), error.message


def test_a_file_without_end_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    with pytest.raises(LimitError):
        Inputs.near("/dev/zero").read("/dev/zero")
