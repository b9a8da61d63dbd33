import pytest

TAG = '<xacro:macro name="tag" params="id:=1 gain:=1"/>'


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
