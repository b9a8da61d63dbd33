"""xacro's rules for the type of a value, and for its truth."""

import re
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError

_BOOLEANS = {"true": True, "True": True, "false": False, "False": False}
# Python would read 1_000 as a number. xacro does not.
_MAY_BE_NUMBER = re.compile(r"\s*[-+]?(?:(\d+)|[\d.][\d.e+-]*|inf|infinity|nan)\s*", re.IGNORECASE).fullmatch


def typed(value: Any) -> Any:
    """Text that reads as a number or a boolean becomes one; single quotes keep it text, and are dropped."""
    if not isinstance(value, str):
        return value
    if number := _MAY_BE_NUMBER(value):
        try:
            return int(value) if number[1] else float(value)
        except ValueError:
            return value
    if value[:1] == "'" == value[-1] and len(value) > 1:
        return value[1:-1]
    return _BOOLEANS.get(value, value)


def truth(value: Any) -> bool:
    """Text must spell a boolean or a number. Any other value counts as it does in Python."""
    if not isinstance(value, str):
        return bool(value)
    if value in _BOOLEANS:
        return _BOOLEANS[value]
    try:
        return bool(float(value))
    except ValueError:
        hint = "a condition is true, false, a number, or a Python expression in ${}"
        raise RosxmlError(f"'{value}' is neither true nor false", hint=hint, cause=value) from None


def shown(value: Any) -> str:
    """A value as diagnostics show it, with text in the quotes of XML."""
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, float | int):
        return str(value)
    import reprlib

    return reprlib.repr(value) if type(value) in (list, tuple, dict) else repr(value)
