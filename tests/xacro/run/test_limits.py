import pytest

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import LimitError


def recursive(params, body, call):
    return f'<xacro:macro name="m" params="{params}">{body}</xacro:macro>{call}'


AGAIN = '<xacro:m n="${n - 1}"/>'
TWICE = '<x><xacro:insert_block name="b"/><xacro:insert_block name="b"/></x>'
RUNAWAYS = {
    "endless recursion": recursive("", "<a><xacro:m/></a>", "<xacro:m/>"),
    "a self-include": '<xacro:include filename="main.xacro"/>',
    "a block that inserts itself": '<xacro:property name="b"><xacro:insert_block name="b"/></xacro:property>'
    '<xacro:insert_block name="b"/>',
    "a macro that doubles": recursive("n", f'<xacro:if value="${{n}}">{AGAIN * 2}</xacro:if>', '<xacro:m n="60"/>'),
    "a block that doubles": recursive("**b", f"<xacro:m>{TWICE}</xacro:m>", "<xacro:m><x><y/></x></xacro:m>"),
    "text that doubles": recursive("s", '<xacro:m s="${s}${s}"/>', '<xacro:m s="x"/>'),
    "a list that doubles": recursive("s", '<xacro:m s="${[s, s]}"/>', '<xacro:m s="x"/>'),
    "a number that squares": recursive("n", '<xacro:m n="${n * n}"/>', '<xacro:m n="2"/>'),
    "many large values": recursive("", """<a b="${'x' * 10**6}"/><xacro:m/>""", "<xacro:m/>"),
    "deep elements": recursive("n", f'<xacro:if value="${{n}}"><a>{AGAIN}</a></xacro:if>', '<xacro:m n="2000"/>'),
    "a long chain of properties": "".join(f'<xacro:property name="p{n}" value="${{p{n + 1}}}"/>' for n in range(999))
    + "${p0}",
}


@pytest.mark.parametrize("body", RUNAWAYS.values(), ids=RUNAWAYS)
def test_a_runaway_is_refused_in_a_few_lines(refusal, monkeypatch, body):
    monkeypatch.setattr(limits, "STEPS", 200_000)  # the same refusal, sooner
    error = refusal(body)
    assert isinstance(error, LimitError)
    assert (error.place.file, error.place.line) == ("main.xacro", 1)
    assert len(str(error).splitlines()) < 30


def test_work_in_proportion_to_the_input_is_no_runaway(expand, monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 100)
    assert expand(recursive("n", '<a n="${n}"/>', '<xacro:m n="1"/>' * 500)) == '<a n="1"/>' * 500
