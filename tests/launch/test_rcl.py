import math

import pytest

from colcon_rosxml.launch.rcl import is_for_node, scalar_value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e3", 1000.0),
        ("010", 8),
        ("0x1F", 31),
        ("08", 8.0),
        ("Off", False),
        ("-.inf", -math.inf),
        ("0e400", 0.0),
        ("0x1p3", 8.0),
        (str(2**63), 2.0**63),
    ],
)
def test_a_plain_scalar_has_the_type_that_c_gives_it(text, value):
    assert repr(scalar_value(text, None)) == repr(value)
    assert scalar_value(text, "'") == text


@pytest.mark.parametrize("text", ["12:30", "1_000", "0b11", "oFF", "-.nan", ".iNf", "1e400", "1e-400", "9" * 5000, ""])
def test_any_other_is_text(text):
    assert scalar_value(text, None) == text


def test_wildcards_stand_for_parts_of_a_name():
    sections = ["/**", "/a/*", "/**/n", "a/n", "/*", "/a", "/a/n/*"]
    assert [it for it in sections if is_for_node(it, "/a/n")] == sections[:4]
