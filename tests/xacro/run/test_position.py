import pytest

PARTS = """
<xacro:macro name="spar" params="id span">
  <offset x="1"
          y="${span / 2}"
          z="3"/>
</xacro:macro>"""


def test_an_error_shows_its_line_its_values_and_its_chain(refusal):
    files = {"parts.xacro": PARTS, "rig.xacro": '\n\n<xacro:spar id="aft"\n span="wide"/>'}
    body = '<xacro:include filename="parts.xacro"/>\n<xacro:include filename="rig.xacro"/>'
    assert str(refusal(body, files)).splitlines() == [
        "parts.xacro:4: error: cannot evaluate 'span / 2': unsupported operand type(s) for /: 'str' and 'int'",
        '    y="${span / 2}"',
        '  where span = "wide"',
        "  in macro 'spar', called from rig.xacro:3",
        "  included from main.xacro:2",
    ]


def test_an_error_in_a_lazy_property_is_at_its_definition(refusal):
    error = refusal('\n<xacro:property name="p" value="${1 / 0}"/>\n<a b="${p + 1}"/>')
    assert (error.place.line, [str(step) for step in error.chain]) == (2, ["in property 'p', read at main.xacro:3"])


@pytest.mark.parametrize(
    ("body", "line"),
    [
        ("<a>\n\n${x}\n</a>", 3),
        ("<a><b>\n<c/>\n</b>\n\n${x}</a>", 5),
        ('<a\nb="1"\nc="${1 &lt; x}"\nd="2"/>', 3),
        ('<a b="1"\nc="${1 +\n    x}"\nd="2"/>', 2),
        ('<a b="1"\nc="${1 +* 2}"\nd="2"/>', 2),
        ('<a b="1"\nc="$(arg x)"\nd="2"/>', 2),
        ('<a><![CDATA[\n\n]]></a>\n<a b="${x}"/>', 4),
        ("<a>\n<b>\n</a>", 3),
    ],
)
def test_the_line_is_that_of_the_expression(refusal, body, line):
    assert refusal(body).place.line == line


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("${whel_radius}", "did you mean 'wheel_radius'?"),
        ("${2 * whel_radius}", "did you mean 'wheel_radius'?"),
        ("${[whel_radius for _ in 'a']}", "did you mean 'wheel_radius'?"),
        ("${math.sine(1)}", "did you mean 'sin'?"),
        ("${abs(1)}", "write python.abs"),
        ("${tyre}", "'tyre' is an argument: write $(arg tyre)"),
        ("$(arg tire)", "did you mean 'tyre'?"),
        ("$(find boat_descripton)", "did you mean 'boat_description'?"),
        ("$(fnd x)", "did you mean 'find'?"),
        ("${cfg.lenght}", "did you mean 'length'?"),
        ("${cfg['lenght']}", "did you mean 'length'?"),
        ("<xacro:whel/>", "did you mean 'wheel'?"),
    ],
)
def test_hints(refusal, text, hint):
    before = """<xacro:property name="wheel_radius" value="${1}"/><xacro:arg name="tyre" default="road"/>
        <xacro:property name="cfg" value="${xacro.load_yaml('c.yaml')}"/><xacro:macro name="wheel"/>"""
    assert refusal(before + text, {"c.yaml": "length: 1"}, packages={"boat_description": "/b"}).hint == hint


@pytest.mark.parametrize(
    ("body", "files", "place"),
    [
        ('\n<xacro:include filename="bad"/>', {"bad": "<a>\n\n<b></a>"}, "bad:3"),
        ("\n${xacro.load_yaml('bad')}", {"bad": "a: 1\nb: [\nc: }"}, "bad:3"),
        ("\n${xacro.load_yaml('bad')}", {"bad": "a: 1\nb: !degrees ninety"}, "bad:2"),
        ("\n${xacro.load_yaml('bad')}", {"bad": b"a: 1\nb: \xe9"}, "bad:2"),
    ],
)
def test_a_fault_in_another_file_names_who_read_it(refusal, body, files, place):
    error = refusal(body, files)
    assert (str(error.place), str(error.chain[0])) == (place, "read at main.xacro:2")
