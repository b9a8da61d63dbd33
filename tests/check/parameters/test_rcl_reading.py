import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from colcon_rosxml.check.parameters.rcl_reading import read_parameters
from colcon_rosxml.check.parameters.rcl_tree import ANY_PLACEHOLDERS, SUBSTITUTIONS
from colcon_rosxml.core.releases import Release

NODE = "sonar:\n  ros__parameters:\n"


def read(text, release=None, placeholders=ANY_PLACEHOLDERS):
    return read_parameters(text.encode(), "p.yaml", Release(release), placeholders)


def severities(*arguments, **keywords):
    return [fault.severity for fault in read(*arguments, **keywords).faults]


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        ("rate: 5\ngain: 2\n", 1, "'rate' has a value but is not under 'ros__parameters'"),
        ("- a\n", 1, "no mapping"),
        ("ros__parameters:\n  a: 1\n", 1, "no node name"),
        ("sonar:\n  ros_parameters:\n    a: 1\n", 2, "'ros_parameters' is not 'ros__parameters'"),
        (NODE + "  a: 1\n  b: 2\n", 2, "no parameters under"),
        (NODE + "    a: 1\n  b: 2\n", 4, "'b' has a value"),
        (NODE + "    a: 1\n    other:\n      ros__parameters:\n        b: 1\n", 5, "lies within"),
        ("my-node:\n  ros__parameters: {a: 1}\n", 1, "not a valid node name"),
        ("/sonar_*:\n  ros__parameters: {a: 1}\n", 1, "not a valid node name"),
        (NODE + "    a:\n", 3, "'a' has no value"),
        (NODE + "    a: {b: []}\n", 3, "'a.b' is an empty list"),
        (NODE + "    a: [1.0,\n      0]\n", 4, "mixes floats and integers"),
        (NODE + "    a: [x, y]\n", 3, "mixes booleans and text"),
        (NODE + "    a: [[1], [2]]\n", 3, "list of lists"),
        (NODE + "    a:\n    - b: 1\n", 4, "list of mappings"),
        (NODE + "    a: &n 1\n    b: *n\n    c: *n\n", 4, "'b' uses the alias *n"),
        (NODE + "    a: &n 1\n    b: [*n]\n", 4, "'b' uses the alias *n"),
        (NODE + "    a: &n {b: 1}\n    c:\n      <<: *n\n", 5, "uses the alias *n"),
        (NODE + "    a: {b: 1}\n    a.b: 2\n", 4, "'a.b' is set again"),
        (NODE + "\ta: 1\n", 3, "not valid YAML"),
        ("# see $(ros2 pkg prefix boat)\n" + NODE + "\ta: 1\n", 4, "not valid YAML"),
        (NODE + "    a: $(var a)\n   b: 1\n", 4, "not valid YAML"),
        (NODE + "    a: [$(eval f(1, 2)), 1, 2.0]\n", 3, "mixes floats and integers"),
        (NODE + "    a: 1\n---\n", 4, "empty document"),
        (NODE + "    a: 1\n---\n" + NODE + "    b:\n", 7, "'b' has no value"),
        (NODE + "    a: &n 1\n    b: &n [1, x]\n", 4, "mixes integers and text"),
        (NODE + "    [a]: 1\n", 3, "a key is a list"),
        (NODE + "    - a: 1\n", 2, "holds a list"),
        (NODE + "    a:\n      <<: {b: 1}\n", 4, "does not merge"),
        (NODE + "    a: [x]\n    a: [z]\n", 4, "'a' is set again"),
        (NODE + "    a: 1\n    a: 1.0\n", 4, "'a' is set again"),
        (NODE + "    a: 1\n    a: {b: 1}\n", 4, "'a' is set again"),
        ("/boat:\n  /sonar:\n    ros__parameters: {a: 1}\n", 2, "'/boat//sonar' is not a valid node name"),
        ("sonar/:\n  ros__parameters: {a: 1}\n", 1, "not a valid node name"),
        (NODE + "    a: " + "[" * 9999, 3, "nest"),
    ],
)
def test_one_fault(text, line, said):
    (fault,) = read(text).faults
    assert fault.place.line == line
    assert said in fault.message


@pytest.mark.parametrize(
    "text",
    [
        "",
        "/**:\n  ros__parameters: {}\n",
        NODE + "    a: [1e-3, 2.0, .inf, 5.]\n    b: [0x1F, -3]\n    c: ['1', one, !!str 2]\n    d: ''\n",
        NODE + "    a: &unused [1.0, $(var x)]\n    b: 1\n    b: 1\n",
        "<robot_namespace>/sonar:\n  ros__parameters: {a: 1}\n",
        NODE + "    a: 1\n---\n" + NODE + "    b: 1\n",
        NODE + "    a: yes\n    a: true\n    b: 1\n    b.c: 2\n",
        NODE + "    a: $(eval {1: 2}[1])\n    b: {{ rate }}\n",
        NODE + "    a: 1\n{% if deep %}\n    b: 1\n{% endif %}\n",
        NODE + "    $(command 'cat more.yaml')\n",
    ],
)
def test_what_rcl_takes(text):
    assert read(text).faults == ()


def test_the_keys_of_nodes():
    text = "/boat:\n  port: {ros__parameters: {a: 1}}\n  '*': {ros__parameters: {a: 1}}\n"
    assert read(text).nodes == (("/boat/port", 2), ("/boat/*", 3))


def test_rcl_reads_one_mapping_of_lists_in_a_list_as_the_mapping():
    assert read(NODE + "    gpio:\n    - interfaces: [a, b]\n").faults == ()


@pytest.mark.parametrize("text", [NODE + "    a: [$(var a), 1]\n", "$(var ns)/sonar:\n  ros__parameters: {a: 1}\n"])
def test_a_substitution_is_text_unless_it_is_filled_in(text):
    assert severities(text, placeholders=SUBSTITUTIONS) == []
    assert severities(text, placeholders=None) == ["error"]


def test_rcl_cuts_the_name_of_an_inner_group_at_its_last_dot():
    (fault,) = read(NODE + "    a:\n      b:\n        linear.x: {max: 1}\n      c: 1\n").faults
    assert (fault.place.line, fault.severity) == (6, "warning")
    assert "puts 'c' into 'linear'" in fault.message
    assert severities(NODE + "    linear.x: {max: 1}\n    a: {linear.x: {max: 1}}\n    b: {c: 1}\n") == []
    assert severities("boat:\n  a/b: {ros__parameters: {}}\n  c: {ros__parameters: {}}\n") == ["warning"]


@pytest.mark.parametrize(
    ("value", "unknown", "humble", "jazzy", "lyrical"),
    [
        ("!!int 1", [], [], [], []),
        ("[!!str 1, a]", [], ["warning", "error"], [], []),
        ("[!!float 1, 2.0]", ["warning"], ["warning", "error"], ["warning", "error"], []),
        ("!degrees 90", ["warning"], ["warning"], ["warning"], ["error"]),
        ("1\n  radar: {ros__parameters: {}}", ["warning"], ["warning"], ["warning"], []),
    ],
)
def test_what_depends_on_the_release(value, unknown, humble, jazzy, lyrical):
    found = [severities(f"{NODE}    a: {value}\n", release) for release in (None, "humble", "jazzy", "lyrical")]
    assert found == [unknown, humble, jazzy, lyrical]


SCALARS = [st.booleans(), st.integers(-(2**62), 2**62), st.floats(allow_subnormal=False), st.text("abc 1/", min_size=1)]
VALUES = st.one_of(*SCALARS, *(st.lists(it, min_size=1, max_size=3) for it in SCALARS))


@given(st.recursive(VALUES, lambda inner: st.dictionaries(st.sampled_from("abc"), inner, min_size=1), max_leaves=5))
def test_parameters_of_every_ros_type_are_taken(value):
    assert read(yaml.safe_dump({"n": {"ros__parameters": {"p": value}}})).faults == ()
