import pytest
from hypothesis import given
from hypothesis import strategies as st

from colcon_rosxml.core.diagnostics import LimitError, RosxmlError, UndefinedNameError
from colcon_rosxml.core.expressions import MATH, Expression
from colcon_rosxml.core.sizes import bounded

NAMES = {**MATH, "n": 10**11, "s": "x", "two": 2, "half": 0.5, "range": bounded(range), "str": str}
OPERANDS = st.sampled_from(["two", "half", "s", "3", "0", "1.5", "[1]", "'%s'"])
ARITHMETIC = st.recursive(
    OPERANDS,
    lambda inner: st.builds("({} {} {})".format, inner, st.sampled_from(["+", "-", "*", "/", "%", "**", "<<"]), inner),
    max_leaves=3,
)


@pytest.mark.parametrize(
    "source",
    [
        "9**9**9",
        "two**n",
        "'x'*10**11",
        "s*n",
        "n*[0]",
        "[[0]*10**6]*10**6",
        "1<<n",
        "factorial(n)",
        "comb(n, 10**9)",
        "s.ljust(n)",
        "str.zfill(s, n)",
        "'%99999999999d' % 1",
        "f'{1:{n}}'",
        "'{:99999999999}'.format(1)",
        "(s*10**6).replace(s, s*10**6)",
        "(s*10**6).join(s*10**6)",
        "[*range(n)]",
        "[0 for a in range(10**6) for b in range(10**6)]",
        "[s*10**6 for a in range(10**6)]",
    ],
)
def test_an_explosion_is_refused_before_it_happens(source):
    with pytest.raises(LimitError):
        Expression(source).evaluate(dict(NAMES))


@given(ARITHMETIC)
def test_the_guards_change_no_result(source):
    try:
        expected = eval(source, dict(NAMES))
    except Exception:
        with pytest.raises(RosxmlError, match="cannot evaluate"):
            Expression(source).evaluate(dict(NAMES))
    else:
        assert Expression(source).evaluate(dict(NAMES)) == expected


@pytest.mark.parametrize("source", ["hlaf", "hlaf * 2", "[hlaf * 2]"])
def test_an_undefined_name(source):
    with pytest.raises(UndefinedNameError) as raised:
        Expression(source).evaluate(dict(NAMES))
    assert raised.value.hint == "did you mean 'half'?"


@pytest.mark.parametrize("source", ["", "1 +", "a = 1", "(" * 500 + ")" * 500, "\0"])
def test_not_an_expression(source):
    with pytest.raises(RosxmlError, match="not a valid expression"):
        Expression(source)
