import pytest

REACH = '<xacro:property name="reach" value="{}"/><xacro:macro name="{}"><a r="${{reach}}"/></xacro:macro>'
BOTH = '<xacro:include filename="mast.xacro"/><xacro:include filename="boom.xacro"/><xacro:mast/><xacro:boom/>'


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
