import pytest
from templates import robot

from colcon_rosxml.check.run import check

TAG = '<xacro:macro name="tag" params="id:=1 gain:=1"/>'
REACH = '<xacro:property name="reach" value="{}"/><xacro:macro name="{}"><a r="${{reach}}"/></xacro:macro>'
BOTH = '<xacro:include filename="mast.xacro"/><xacro:include filename="boom.xacro"/><xacro:mast/><xacro:boom/>'


@pytest.fixture
def findings(write):
    def findings(body, files=None, args=None):
        folder = write({name: robot(text) for name, text in {"main.xacro": body, **(files or {})}.items()})
        return check([str(folder / "main.xacro")], args or {}).findings

    return findings


def test_a_backslash_that_is_pasted_into_an_expression(findings):
    body = """<a b="${'$(arg dir)' + '/x'}" c="${'\\n'}" d="$(arg dir)"/>"""
    [finding] = findings(body, args={"dir": r"C:\new"})
    assert (finding.name, "xacro.arg('dir')" in finding.hint) == ("backslash-in-expression", True)
    assert findings(body, args={"dir": "/new"}) == []


@pytest.mark.parametrize("given", ['gain="0042"', 'gain="12e3"', 'gain="infinity"', 'id="1.10"', "id=\"${'007'}\""])
def test_an_identifier_that_is_rewritten(findings, given):
    assert [finding.name for finding in findings(f"{TAG}<xacro:tag {given}/>")] == ["rewritten-identifier"]


@pytest.mark.parametrize(
    "given", ['gain="1.10"', 'gain="1e6"', 'gain="10e6"', 'gain="00"', 'id="7_40"', "id=\"'007'\""]
)
def test_quantities_and_text_that_is_kept(findings, given):
    assert findings(f'{TAG}<xacro:tag {given}/><xacro:tag id="true"/><xacro:tag id="42"/>') == []


def test_the_fix_for_a_property_works(findings):
    [finding] = findings("""<xacro:property name="held" value="'0042'"/>""")
    assert finding.hint.endswith('''"'0042'" with lazy_eval="false"''')
    assert findings("""<xacro:property name="held" value="'0042'" lazy_eval="false"/>""") == []


def test_a_clash_names_both_definitions(findings):
    [finding] = findings(BOTH, {"mast.xacro": REACH.format(9, "mast"), "boom.xacro": "\n" + REACH.format(4, "boom")})
    assert (finding.name, finding.place.line) == ("property-clash", 2)
    assert (finding.place.file.endswith("boom.xacro"), finding.message.endswith("mast.xacro:1")) == (True, True)


@pytest.mark.parametrize(
    ("body", "boom"),
    [
        (BOTH, 9),
        ('<xacro:include filename="mast.xacro"/><xacro:mast/><xacro:include filename="boom.xacro"/><xacro:boom/>', 4),
        ('<xacro:include filename="mast.xacro"/><xacro:property name="reach" value="4"/><xacro:mast/>', 4),
    ],
    ids=["the same value", "each gets its own", "the including file overrides"],
)
def test_no_clash(findings, body, boom):
    assert findings(body, {"mast.xacro": REACH.format(9, "mast"), "boom.xacro": REACH.format(boom, "boom")}) == []


def test_arguments_that_are_never_read(findings):
    body = '<xacro:arg name="tyre" default="road"/>$(arg tyre)\n<xacro:property name="axles" value="2"/>'
    tire, axles = findings(body, args={"tire": "mud", "axles": "3", "tyre": "x"})
    assert (tire.name, tire.hint) == ("unused-argument", "did you mean 'tyre'?")
    assert (axles.place.line, axles.hint.startswith("'axles' is a property")) == (2, True)


def test_a_call_without_prefix_but_not_inside_the_macro_of_that_name(findings):
    body = '<xacro:macro name="heft"><heft/></xacro:macro><link name="a"><xacro:heft/>\n<heft/></link>'
    assert [(finding.name, finding.place.line) for finding in findings(body)] == [("unprefixed-macro-call", 2)]


def test_a_file_of_the_old_era_is_told_of_legacy(findings):
    [finding] = findings('<include filename="a"/><include filename="b"/><gazebo><property name="x"/></gazebo>')
    assert (finding.name, "--legacy" in finding.hint) == ("legacy-syntax", True)


def test_xacros_own_warnings_are_findings_but_plain_messages_are_not(findings):
    body = """<xacro:property name="pi" value="3"/>${xacro.message('hello')}"""
    assert [finding.name for finding in findings(body)] == ["xacro-warning"]
