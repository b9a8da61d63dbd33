import pytest
from hypothesis import given
from hypothesis import strategies as st

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.ros2.syntax.grammar import SUBSTITUTIONS
from colcon_rosxml.launch.ros2.syntax.templates import Call, escape, split_words

parse = SUBSTITUTIONS.parse
X = Call("var", (("x",),))


@pytest.mark.parametrize(
    ("text", "template"),
    [
        ("", ("",)),
        ("cost $5 (net)", ("cost $5 (net)",)),
        (r"a\nb \$(var x) \\", ("anb $(var x) \\",)),
        ("it's $(var x))", ("it's ", X, ")")),
        ("$(var a_$(var x))", (Call("var", (("a_", X),)),)),
        ("$(var a '')", (Call("var", (("a",), ())),)),
        ("""$(eval "'$(var x)' == (1)")""", (Call("eval", (("'", X, "' == (1)"),)),)),
        (r"$(eval '\'a\'')", (Call("eval", (("'a'",),)),)),
        ("""$(eval "$(var a 'b')")""", (Call("eval", ((Call("var", (("a",), ("'b'",))),),)),)),
    ],
)
def test_parsing(text, template):
    assert parse(text) == template


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("$(var x", "expected the ')' of $(var, but found the end"),
        ("$(var  x)", "expected an argument"),
        ("$(var x )", "expected an argument"),
        ("$( var x)", "expected the name of a substitution"),
        ("$(eval 'a'b)", "expected the ')'"),
        ("$(eval 'a)", "expected the closing '"),
        ("$(eval 1 + 2)", "cannot take 3 arguments"),
        ("$(arg x)", "unknown substitution $(arg)"),
        ("$(var " * 1000, "nested deeper than the limit"),
    ],
)
def test_faults(text, message):
    with pytest.raises(RosxmlError) as caught:
        parse(text)
    assert message in caught.value.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a 'b c'", [("a",), ("b c",)]),
        ("a$(var x)b $(var x) $(var x)", [("a", X, "b"), (X,), (X,)]),
        ("$(var x) ''", [(X,), ("",)]),
    ],
)
def test_command_lines_are_split_before_substitution(text, words):
    assert list(split_words(parse(text))) == words


def test_blanks_alone_end_an_empty_word_as_in_launch():
    assert split_words(parse("")) == ((),)
    assert split_words(parse(" $(var x)")) == ((), (X,))


@given(st.text(st.sampled_from("$()\\'\" a\n")))
def test_escaped_text_parses_to_itself(text):
    assert parse(escape(text)) == (text,)
