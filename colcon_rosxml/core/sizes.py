"""The limits on computed values."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import LimitError

_Value = TypeVar("_Value")
_COLLECTIONS = (list, tuple, dict, set, frozenset)
_SMALL = frozenset([float, bool, type(None)])


def check_size(value: _Value) -> _Value:
    """Pass a value on, unless it is too large."""
    kind = type(value)
    if kind in _SMALL:
        return value
    if isinstance(value, str):
        check_items(len(value))
    elif isinstance(value, int):
        check_bits(value.bit_length())
    elif kind in _COLLECTIONS:  # not their subclasses: YAML data was measured as it was loaded
        check_items(count_items(value, {}))
    return value


def check_items(count: float) -> None:
    if count > limits.VALUE_ITEMS:
        raise LimitError(f"a value is larger than the limit of {limits.VALUE_ITEMS:,} characters or items")


def check_bits(count: float) -> None:
    if count > limits.INTEGER_BITS:
        raise LimitError(f"an integer is larger than the limit of {limits.INTEGER_BITS:,} bits")


def check_turns(count: int) -> None:
    if count > limits.LOOP_TURNS:
        raise LimitError(f"a loop is longer than the limit of {limits.LOOP_TURNS:,} turns")


def count_items(value: Any, counted: dict[int, int]) -> int:
    """The size of a value as it would print: a list that is held twice counts twice, but is walked once."""
    if not isinstance(value, _COLLECTIONS):
        return len(value) if isinstance(value, (str, bytes)) else 1
    if id(value) not in counted:
        counted[id(value)] = 1
        items = value.values() if isinstance(value, dict) else value
        if {float, int, bool}.issuperset(map(type, items)):
            counted[id(value)] += len(items)
        else:
            counted[id(value)] += sum([(len(it) if type(it) is str else count_items(it, counted)) or 1 for it in items])
    return counted[id(value)]


def bounded(function: Any) -> Any:
    """A library function, with a limit if small arguments can make it run for hours."""
    check = _CHECKS.get(getattr(function, "__name__", ""))
    if check is None:
        return function

    def checked(*arguments: Any) -> Any:
        check(*arguments)
        return function(*arguments)

    return checked


def _check_range(*bounds: int) -> None:
    check_turns(len(range(*bounds)[: limits.LOOP_TURNS + 1]))


def _check_selection(total: int, chosen: int | None = None) -> None:
    if isinstance(total, int) and total > 1:
        check_bits((total if chosen is None else min(chosen, total)) * math.log2(total) / 2)


_CHECKS: dict[str, Callable[..., None]] = {
    "range": _check_range,
    "factorial": _check_selection,
    "perm": _check_selection,
    "comb": lambda total, chosen: _check_selection(total, min(chosen, total - chosen)),
}
