import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from colcon_rosxml.check.parameters.rcl_reading import read_parameters

NODE = "sonar:\n  ros__parameters:\n"


def read(text):
    return read_parameters(text.encode(), "p.yaml")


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
    ],
)
def test_what_rcl_takes(text):
    assert read(text).faults == ()


def test_the_keys_of_nodes():
    text = "/boat:\n  port: {ros__parameters: {a: 1}}\n  '*': {ros__parameters: {a: 1}}\n"
    assert read(text).nodes == (("/boat/port", 2), ("/boat/*", 3))


def test_rcl_reads_one_mapping_of_lists_in_a_list_as_the_mapping():
    assert read(NODE + "    gpio:\n    - interfaces: [a, b]\n").faults == ()


SCALARS = [st.booleans(), st.integers(-(2**62), 2**62), st.floats(), st.text("abc 1/", min_size=1)]
VALUES = st.one_of(*SCALARS, *(st.lists(it, min_size=1, max_size=3) for it in SCALARS))


@given(st.recursive(VALUES, lambda inner: st.dictionaries(st.sampled_from("abc"), inner, min_size=1), max_leaves=5))
def test_parameters_of_every_ros_type_are_taken(value):
    assert read(yaml.safe_dump({"n": {"ros__parameters": {"p": value}}})).faults == ()
