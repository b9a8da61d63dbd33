import pytest

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import LimitError

DIALECTS = ["ros1", "ros2", "ros2-draft"]


@pytest.fixture
def small_budget(monkeypatch):
    """Running into the real limit on work takes seconds."""
    monkeypatch.setattr(limits, "STEPS", 100_000)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_an_include_cycle_is_named(tree, dialect):
    tree.write("a.xml", '<group><include file="$(dirname)/b.xml"/></group>')
    tree.write("b.xml", '<include file="$(dirname)/./a.xml"/>')
    error = tree.error('<include file="a.xml"/>', LimitError, dialect=dialect)
    assert error.message == "include cycle: a.xml -> b.xml -> a.xml"
    assert len(str(error).splitlines()) < 10


def test_a_cycle_through_a_timer_is_named(tree):
    error = tree.error('<timer period="1"><include file="main.xml"/></timer>', LimitError)
    assert error.message == "include cycle: main.xml -> main.xml"


@pytest.mark.parametrize("dialect", DIALECTS)
def test_includes_that_double_are_refused(tree, dialect, small_budget):
    for level in range(60):
        tree.write(f"{level}.xml", f'<include file="{level + 1}.xml"/>' * 2)
    tree.write("60.xml", "")
    error = tree.error('<include file="0.xml"/>', LimitError, dialect=dialect)
    assert "more work than the limit" in error.message
    assert len(str(error).splitlines()) < 30


@pytest.mark.parametrize(
    "body",
    [
        '<let name="a" value="x"/>' + '<let name="a" value="$(var a)$(var a)"/>' * 60,
        '<let name="a" value="$(command x)"/>' + '<let name="a" value="$(eval $(var a)$(var a))"/>' * 60,
        '<set_env name="A" value="x"/>' + '<append_env name="A" value="$(env A)"/>' * 60,
        '<arg name="a0" value="x"/>'
        + "".join(f'<arg name="a{n + 1}" value="$(arg a{n})$(arg a{n})"/>' for n in range(60)),
        '<let name="a" value="$(eval 9**9**9)"/>',
        '<param name="a" value="$(eval \'x\' * 10**11)"/>',
        "<rosparam>a: rad(9**9**9)</rosparam>",
        "<rosparam>a0: &amp;a0 [x]\n"
        + "".join(f"a{n + 1}: &amp;a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))
        + "</rosparam>",
    ],
    ids=["let", "launch time", "environment", "arg", "power", "text", "angle", "aliases"],
)
def test_values_that_explode_are_refused(tree, body):
    assert tree.error(body, LimitError).place.line


def test_an_endless_loop_is_refused(tree, small_budget):
    tree.error('<for len="1000000000000" name="i"/>', LimitError, dialect="ros2")


@pytest.mark.parametrize("dialect", DIALECTS)
def test_deep_nesting_is_read_or_refused(tree, dialect):
    tree.write("deep.xml", "<group>" * 200 + "</group>" * 200)
    assert tree.processes('<include file="deep.xml"/>', dialect=dialect) == []
    tree.error("<group>" * 200 + '<include file="deep.xml"/>' + "</group>" * 200, LimitError, dialect=dialect)


def test_internal_entities_work_and_external_ones_are_not_read(tree):
    text = '<!DOCTYPE launch [<!ENTITY e %s>]><launch><rosparam param="a">&e;</rosparam></launch>'
    assert tree.plan(text % '"inside"').entries[0].value == "inside"
    assert "is not read" in tree.error(text % f'SYSTEM "{tree.write("secret", "outside")}"').message
