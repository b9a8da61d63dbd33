"""How rcl, the C library under each ROS 2 node, reads a parameter file. Its types are not always YAML's."""

import math
import re
import sys

_BOOLEANS = {
    spelling: value
    for words, value in [("true yes on y", True), ("false no off n", False)]
    for word in words.split()
    for spelling in (word, word.title(), word.upper())
}
_INTEGER = r"[-+]?(?:(0[xX][0-9a-fA-F]{1,99})|(0[0-7]{0,99})|[1-9][0-9]{0,99})"
_DECIMAL = r"(?ai)[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"
_HEXADECIMAL = r"(?ai)[-+]?0x(?:[\da-f]{1,99}(?:\.[\da-f]*)?|\.[\da-f]+)(?:p[-+]?\d{1,2})?"
_NOT_FINITE = r"(?a)[-+]?(?:(?i:inf|infinity|nan)|\.(?:inf|Inf|INF))|\.(?:nan|NaN|NAN)"


def scalar_value(text: str, style: str | None) -> bool | int | float | str:
    """The value of a YAML scalar: 1e3 is a number, but 12:30 and a number that is out of range are text."""
    if style in ("'", '"'):
        return text
    if integer := re.fullmatch(_INTEGER, text):
        value = int(text, 16 if integer[1] else 8 if integer[2] else 10)
        if -(2**63) <= value < 2**63:
            return value
    if re.fullmatch(_DECIMAL, text) and fits_a_double(text):
        return float(text)
    if re.fullmatch(_HEXADECIMAL, text):
        return float.fromhex(text)
    return float(text.replace(".", "")) if re.fullmatch(_NOT_FINITE, text) else _BOOLEANS.get(text, text)


def fits_a_double(number: str) -> bool:
    """Whether a number is neither too large for a double nor too near to zero."""
    is_zero = not number.lower().partition("e")[0].strip("+-0.")
    return is_zero or sys.float_info.min <= abs(float(number)) < math.inf


def is_for_node(section: str, node: str) -> bool:
    """Whether a section's name fits a node's. ``*`` stands for one part of a name, and ``**`` for any number."""
    wildcards = {"*": "/[^/]+", "**": "(?:/[^/]*)*"}
    parts = [wildcards.get(part) or re.escape(f"/{part}") for part in section.split("/") if part]
    return bool(re.fullmatch("".join(parts), node))
