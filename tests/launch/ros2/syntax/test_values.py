import json

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.ros2.syntax.values import read_yaml


def value_of(tree, attributes):
    process = tree.processes(f'<let name="v" value="10"/><node exec="e"><param name="p" {attributes}/></node>')[0]
    return json.dumps(process["parameters"][0]["value"])


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ('value="010"', "8"),
        ('value="1e3"', '"1e3"'),
        ('value="off"', "false"),
        ('value="a #b"', '"a"'),
        ('value=""', '""'),
        ("value=\"'10'\"", '"10"'),
        ('value="$(var v).0"', "10.0"),
        ('value="[$(var v), 2]"', "[10, 2]"),
        ('value="010" type="int"', "10"),
        ('value="$(var v)" type="float"', "10.0"),
        ('value="a: b" type="str"', '"a: b"'),
        ('value="1" type="bool"', "true"),
        ('value="on" type="yaml"', "true"),
        ('value="[$(var v)]" type="list_of_str"', '["10"]'),
        ('value="1, $(var v)" value-sep=","', "[1, 10]"),
        ('value="1;2" value-sep=";" type="list_of_float"', "[1.0, 2.0]"),
    ],
)
def test_typing(tree, attributes, expected):
    assert value_of(tree, attributes) == expected


def test_a_substituted_value_is_typed_twice_as_in_launch(tree):
    assert value_of(tree, "value=\"'$(var v)'\"") == "10"


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ('value="a: b"', "cannot hold a mapping"),
        ('value="null"', "cannot hold null"),
        ('value="2024-01-31"', "cannot hold such a value"),
        ('value="[[1]]"', "cannot hold such a value"),
        ('value="[1, 2.0]"', "must have one type"),
        ('value="[$(var v), a]"', "must have one type"),
        ('value="1.5" type="int"', "is not of the type int"),
        ('value="[1]" type="list_of_float"', "is not of the type list_of_float"),
        ('value="1" type="double"', "unknown type"),
        ('value="1" value-sep=""', "cannot be empty"),
        ('value="1" from="f"', "either 'name' or 'from'"),
        ("", "exactly one of"),
    ],
)
def test_faults(tree, attributes, message):
    with pytest.raises(RosxmlError, match=message):
        value_of(tree, attributes)


@settings(max_examples=500)
@given(st.lists(st.sampled_from([*"aNy01.-_/$() e", "true", "null", "No", "inf", "00"]), min_size=1).map("".join))
def test_the_shortcuts_agree_with_pyyaml(text):
    try:
        expected = yaml.safe_load(text)
    except (yaml.YAMLError, ValueError):
        with pytest.raises(RosxmlError):
            read_yaml(text)
    else:
        assert repr(read_yaml(text)) == repr(expected)
