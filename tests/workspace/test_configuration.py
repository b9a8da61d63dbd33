import codecs
import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.workspace.targets import configuration
from colcon_rosxml.workspace.targets.configuration import Configuration, Options, read_configuration
from colcon_rosxml.workspace.targets.listing import list_targets
from colcon_rosxml.workspace.targets.meta import Metas

ROOT = Path(__file__).parents[2]
SCHEMA = json.loads((ROOT / "share/rosxml/rosxml.schema.json").read_text())
FULL = """\
version: 1
auto: true
skip: [urdf/old/*]
silence: missing-mesh
comments: true
targets:
  - template: urdf/ur.urdf.xacro
    output: urdf/{ur_type}.urdf
    args: &common {name: é, ur_type: [ur3e, ur5e]}
  - template: ./urdf/ur.urdf.xacro
    args: {<<: *common, ur_type: 010, prefix: , sim: True}
    comments: false
    legacy: true
"""


@pytest.fixture
def targets(write):
    def targets(text, files=()):
        configuration = read_configuration(str(write({"rosxml.yaml": text})))
        configuration.silenced(["missing-mesh"])
        found = list_targets(configuration, files)
        return [(target.template, target.output, dict(target.args), target.options) for target in found]

    return targets


@pytest.mark.parametrize(
    "saved",
    [
        FULL.encode(),
        codecs.BOM_UTF8 + FULL.encode(),
        FULL.encode("utf-16"),
        FULL.replace("\n", "\r\n").encode(),
        f"\n\n---\n{FULL}".encode(),
    ],
)
def test_every_key_however_the_file_is_saved(targets, saved):
    template, comments = "urdf/ur.urdf.xacro", Options(comments=True)
    assert targets(saved, [template, "urdf/old/deep/a.xacro", "b.xacro"]) == [
        (template, "urdf/ur3e.urdf", {"name": "é", "ur_type": "ur3e"}, comments),
        (template, "urdf/ur5e.urdf", {"name": "é", "ur_type": "ur5e"}, comments),
        (template, "urdf/ur.urdf", {"name": "é", "ur_type": "010", "prefix": "", "sim": "True"}, Options(legacy=True)),
        ("b.xacro", "b.urdf", {}, comments),
    ]


@pytest.mark.parametrize("text", [None, "", "# nothing\n", "---\n", "targets:\nskip:\n"])
def test_no_configuration(write, text):
    assert read_configuration(str(write({} if text is None else {"rosxml.yaml": text}))) == Configuration()


def test_automatic_outputs(targets):
    files = ["a.xacro", "a.urdf.xacro", "b.launch.xml.xacro", "v1.2.xacro", "c.urdf", "._a.xacro", ".git/a.xacro"]
    assert [target[:2] for target in targets("", files)] == [
        ("a.urdf.xacro", "a.urdf"),
        ("a.xacro", "a.urdf"),
        ("b.launch.xml.xacro", "b.launch.xml"),
        ("v1.2.xacro", "v1.2.urdf"),
    ]
    assert targets("auto: false", files) == targets("skip: [old/]", ["old/a.xacro"]) == []


TARGET = "targets:\n- template: a.xacro\n  "
REFUSED_BY_THE_SCHEMA_TOO = [
    ("\ncoments: true", 2, "did you mean 'comments'?"),
    ("zzz: 1", 1, "the keys here are version, ros_distro"),
    (f"{TARGET}arg: {{}}", 3, "did you mean 'args'?"),
    ("auto: flase", 1, "did you mean 'false'?"),
    ("new_key: 1\nversion: 2", 2, "needs an upgrade"),
    ("- a", 1, "the file must be a mapping"),
    ("auto:false", 1, "a blank after the colon"),
    ("targets:\n- output: a", 2, "no 'template'"),
    ("targets: [a.xacro]", 1, "an item of 'targets' must be a mapping"),
    (f"{TARGET}output: ../a.urdf", 3, "outside the share folder"),
    (f"{TARGET}output: /tmp/a.urdf", 3, "such as urdf/a.urdf"),
    (f"{TARGET}output: urdf/", 3, "must name a file"),
    (f"{TARGET}output: {{a}}", 3, "needs quotes"),
    (f"{TARGET}args: {{a: []}}", 3, "empty list"),
    (f"{TARGET}args: {{a: {{b: 1}}}}", 3, "must be text"),
]
REFUSED = [
    (f"{TARGET}output: u/{{up}}/a\n  args: {{up: ../..}}", 3, "outside the share folder"),
    (f"{TARGET}output: u/{{kinds}}\n  args: {{kind: 1}}", 3, "did you mean 'kind'?"),
    (f"{TARGET}output: a.urdf\n  args: {{xyz: [0, 1]}}", 3, "put {xyz} into 'output'"),
    (f"{TARGET}output: b\n- template: b.xacro\n  output: ./b", 5, "the first is at"),
    (f"{TARGET}output: a.xacro", 3, "its own template"),
    ("targets:\n- template: a.launch", 2, "no 'output'"),
    ("auto: true\nauto: false", 2, "given twice"),
    ("silence: [mising-mesh]", 1, "did you mean 'missing-mesh'?"),
    ("auto: true\nskip: [a", 3, "not valid YAML"),
    ("auto: true\n# caf\xe9".encode("latin-1"), 2, "not valid UTF-8"),
    (TARGET + "args: {" + ", ".join(f"a{n}: [0, 1]" for n in range(60)) + "}", 2, "limit"),
    ("a: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)), 19, "limit"),
    ("targets: " + "[" * 100_000, 1, "nest"),
]


@pytest.mark.parametrize(("text", "line", "words"), REFUSED_BY_THE_SCHEMA_TOO + REFUSED, ids=lambda it: str(it)[:30])
def test_a_mistake_is_refused_with_its_line(targets, text, line, words):
    with pytest.raises(RosxmlError) as raised:
        targets(text)
    assert raised.value.place.line == line and words in str(raised.value)


def test_the_schema_agrees_with_the_reader():
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    validator = jsonschema.Draft7Validator(SCHEMA)
    assert set(SCHEMA["properties"]) == set(configuration._KEYS)
    assert set(SCHEMA["definitions"]["target"]["properties"]) == set(configuration._TARGET_KEYS)
    for text in (FULL, "", (ROOT / "examples/workspace/src/rover_description/rosxml.yaml").read_text()):
        validator.validate(yaml.safe_load(text))
    assert not [text for text, _, _ in REFUSED_BY_THE_SCHEMA_TOO if validator.is_valid(yaml.safe_load(text))]


WORDS = st.sampled_from([*configuration._KEYS, *configuration._TARGET_KEYS, "a.xacro", "{args}", "..", "", "\0", "<<"])
VALUES = st.recursive(WORDS | st.booleans() | st.none(), lambda it: st.lists(it) | st.dictionaries(WORDS, it))


@given(st.dictionaries(WORDS, VALUES, max_size=2) | st.dictionaries(WORDS, VALUES).map(lambda it: {"targets": [it]}))
def test_any_yaml_gives_targets_inside_the_share_folder_or_a_diagnostic(tmp_path, document):
    (tmp_path / "rosxml.yaml").write_text(yaml.safe_dump(document))
    try:
        found = list_targets(read_configuration(str(tmp_path)), [])
    except RosxmlError as error:
        assert error.place.line
    else:
        assert not any(target.output.startswith(("/", "../")) for target in found)


def test_colcon_meta_replaces_keys_by_name_and_then_by_path(write):
    folder = write(
        {
            "src/bot/rosxml.yaml": "auto: false\ncomments: true\nskip: [a]",
            "colcon.meta": '{"names": {"bot": {"rosxml": {"skip": ["b"], "auto": true}}, "other": null},\n'
            ' "paths": {"src/bot": {"cmake-args": [], "rosxml": {"skip": ["c"]}}}}',
            "broken.meta": "{",
            "wrong.meta": "names:\n  bot:\n    rosxml:\n      skips: []",
        }
    )

    def read(*names):
        metas = Metas(str(folder / name) for name in names)
        return read_configuration(str(folder / "src/bot"), metas.about("bot", str(folder / "src/bot")))

    expected = Configuration(auto=True, skip=("c",), options=Options(comments=True))
    assert read("absent.meta", "broken.meta", "colcon.meta") == expected
    with pytest.raises(RosxmlError, match=r"wrong\.meta:4: error: the key 'skips'"):
        read("wrong.meta")
