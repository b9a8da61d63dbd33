import pytest
from templates import inside

from colcon_rosxml import RosxmlError, xacro


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("$(arg n)", "4"),
        ("$( arg  n )", "4"),
        ("${$(arg n) + 1}", "5"),
        ("${xacro.arg('n') * 2}", "44"),
        ("$(env PAINT)", "red"),
        ("$(optenv PAINT blue)", "red"),
        ("$(optenv NO_SUCH light  blue)", "light blue"),
        ("$(optenv NO_SUCH)", ""),
        ("$(find p)/x", "/share/p/x"),
        ("$(find ${'p'})", "/share/p"),
        ("$(arg where)", "/share/p/y"),
        ("$(eval n * 2 == 8 and true)", "True"),
        ("$(eval find('p') + str(arg('n') + 1) + optenv('NO_SUCH', '!'))", "/share/p5!"),
        ("$$(arg n) $()", "$(arg n) $()"),
    ],
)
def test_values(value, monkeypatch, text, expected):
    monkeypatch.setenv("PAINT", "red")
    assert value(text, args={"n": "4", "where": "$(find p)/y"}, packages={"p": "/share/p"}) == expected


def test_cwd_and_dirname(expand, tmp_path):
    body = '<xacro:include filename="sub/a.xacro"/>'
    assert expand(body, {"sub/a.xacro": "<a>$(cwd) $(dirname)</a>"}) == f"<a>{tmp_path} {tmp_path}/sub</a>"


def test_a_given_argument_beats_its_default_which_is_then_not_evaluated(value):
    before = '<xacro:arg name="a" default="${gone}"/><xacro:arg name="b" default="1"/><xacro:arg name="b" default="2"/>'
    assert value("$(arg a)$(arg b)", before, args={"a": "x"}) == "x1"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("$(arg)", "wrong number of words"),
        ("$(find a b)", "wrong number of words"),
        ("$(env NO_SUCH)", "'NO_SUCH' is not set"),
        ("$(var x)", "not a substitution of xacro"),
        ("$(eval ''.__class__)", "double underscore"),
    ],
)
def test_refusals(refusal, text, message):
    assert message in refusal(text).message


def launch(body):
    template = f'<launch xmlns:xacro="x"><xacro:arg name="mine" default="7"/>{body}</launch>'
    return inside(xacro.expand(text=template, packages={"p": "/share/p"}).xml)


@pytest.mark.parametrize(
    "text",
    [
        "$(var x)",
        "$(find-pkg-share p)/a",
        "$(find-pkg-share $(var p))",
        "$(anon n)",
        "$(arg theirs)",
        "$(dirname)",
        "$(env NO_SUCH)",
        "$(env HOME default)",
        "$(eval theirs + 1)",
        "$(eval arg('theirs') == 'a')",
        "$(eval '$(var a) == 1')",
        "$(command 'xacro $(var model)')",
    ],
)
def test_under_a_launch_root_what_only_launch_understands_passes_through(text):
    body = f'<arg name="theirs"/><v a="{text}"/>'
    assert launch(body) == body


def test_under_a_launch_root_what_xacro_understands_is_resolved():
    assert (
        launch('<v a="$(arg mine) $(find p) $(var x${1 + 1}) $(eval mine + 1)"/>') == '<v a="7 /share/p $(var x2) 8"/>'
    )


@pytest.mark.parametrize("text", ["$(arg nobodys)", "$(vra x)", "$(find nowhere)"])
def test_under_a_launch_root_what_neither_understands_is_an_error(text):
    with pytest.raises(RosxmlError) as raised:
        launch(f'\n<v a="{text}"/>')
    assert raised.value.place.line == 2
