import contextlib

import pytest
import xacro as reference
from hypothesis import given, settings
from hypothesis import strategies as st

from colcon_rosxml import RosxmlError, xacro
from colcon_rosxml.core.markup import escape
from colcon_rosxml.xacro.compile.lexer import MacroParameter, split_parameters, split_text


def soup(*pieces):
    return st.lists(st.sampled_from(pieces), max_size=12).map("".join)


TEXTS = soup(
    "$", "${", "$(", "}", ")", "{", "(", "'", '"', "\\", " ", "a", "1", "arg ", "eval ", "*", "[", "]", "%", ":"
)
PARAMETER_LISTS = soup("a", "b", " ", "  ", ":=", "=", ":", "^", "|", "*", "'", '"', "${", "}", "$(", ")")


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("plain", ["plain"]),
        ("${a}", ["", "${a}", ""]),
        ("x${a}y$(arg b)", ["x", "${a}", "y", "$(arg b)", ""]),
        ("$${a} $$(b) $$${c}", ["${a} $(b) $${c}"]),
        ("5$ $$ $x$", ["5$ $$ $x$"]),
        ("${ {'k': 1}['k'] }!", ["", "${ {'k': 1}['k'] }", "!"]),
        ("${'}'}${'{'}", ["", "${'}'}", "", "${'{'}", ""]),
        ("$(eval (1 + 2) * 3)", ["", "$(eval (1 + 2) * 3)", ""]),
        ("${f('$(arg a)')}", ["", "${f('$(arg a)')}", ""]),
    ],
)
def test_split_text(text, parts):
    assert split_text(text) == parts


@pytest.mark.parametrize("text", ["${a", "x $(arg a", "$("])
def test_a_hole_must_be_closed(text):
    with pytest.raises(RosxmlError, match="never closed"):
        split_text(text)


def test_split_parameters():
    assert split_parameters(" a b:=1 c = 'x y'z d:=^ e:=^|${1 + 2} *f **g h:=") == [
        MacroParameter("a"),
        MacroParameter("b", default="1"),
        MacroParameter("c", default="'x y'z"),
        MacroParameter("d", forwards=True),
        MacroParameter("e", forwards=True, default="${1 + 2}"),
        MacroParameter("*f"),
        MacroParameter("**g"),
        MacroParameter("h"),
    ]


@given(PARAMETER_LISTS)
@settings(max_examples=1000)
def test_parameter_lists_are_read_as_xacro_reads_them(text):
    expected, rest = [], text
    while rest.strip():
        name, default, rest = reference.parse_macro_arg(rest)
        expected.append(MacroParameter(name, bool(default and default[0]), default and default[1]))
    assert split_parameters(text) == expected


@given(TEXTS)
@settings(max_examples=1000)
@pytest.mark.filterwarnings("ignore::SyntaxWarning", "ignore::DeprecationWarning")
def test_any_text_gives_a_diagnostic_or_what_xacro_gives(text):
    template = f'<r xmlns:xacro="x"><xacro:property name="a" value="2"/><v a="{escape(text)}"/></r>'
    theirs = ours = None
    with contextlib.suppress(Exception):
        document = reference.parse(template)
        reference.process_doc(document, mappings={"a": "3"})
        theirs = document.getElementsByTagName("v")[0].getAttribute("a")
    try:
        ours = xacro.expand(text=template, args={"a": "3"}).xml
    except RosxmlError as error:
        assert error.place.line == 1
    if theirs is not None and theirs.isprintable():
        assert f'<v a="{escape(theirs)}"/>' in ours
