import shlex

from hypothesis import given
from hypothesis import strategies as st

from rospack_compat.exports.words import classify, split_words

PIECES = st.sampled_from(["-I", "-L", "-l", "-D", "-Xlinker", "/a.a", "x", "é", " ", "\t", "'", '"', "\\", "=", ";"])
FLAGS = st.lists(PIECES, max_size=12).map("".join)


@given(FLAGS)
def test_words_are_those_of_shlex_wherever_it_has_an_answer(text):
    words = split_words(text, unquote=True)
    try:
        expected = shlex.split(text)
    except ValueError:
        assert all(words)
    else:
        assert words == [word for word in expected if word]


@given(FLAGS)
def test_sorting_flags_loses_only_blanks_and_a_dangling_switch(text):
    flags = classify(split_words(text), ("-I", "-L"))
    kept, whole = ("".join(joined.split()) for joined in ("".join(switch + value for switch, value in flags), text))
    assert whole in (kept, kept + "-I", kept + "-L")
