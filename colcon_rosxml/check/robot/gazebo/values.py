"""The kinds of values that sdformat reads. Like C's strtod, it takes a number's start and passes over the rest."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

_NUMBER_START = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf|nan)", re.ASCII | re.IGNORECASE).match
_INTEGER_START = re.compile(r"[-+]?\d", re.ASCII).match
_TRUTH = {"true": "1", "false": "0"}


class Value(NamedTuple):
    """A kind of value. ``wanted`` says for a message what ``accepts`` takes."""

    wanted: str
    accepts: Callable[[str], object]
    choices: tuple[str, ...] = ()
    """For a word: those that there are. Gazebo Classic has others too."""
    is_number: bool = False


def _number(text: str) -> float | None:
    start = _NUMBER_START(text)
    return float(start[0]) if start else None


def _as_number(text: str) -> str:
    return _TRUTH.get(text.lower(), text)


def number(low: float = -math.inf, high: float = math.inf) -> Value:
    wanted = f" from {low:g} to {high:g}" if high < math.inf else f" of {low:g} or more" if low > -math.inf else ""
    return Value(f"a number{wanted}", lambda text: _is_within(_as_number(text), low, high), is_number=True)


def part_read(text: str) -> str | None:
    """Return the number at the start of a text such as "1/30" or "0,5", whose other digits are lost."""
    start = _NUMBER_START(text)
    return start[0] if start and not set("123456789").isdisjoint(text[start.end() :]) else None


def _is_within(text: str, low: float, high: float) -> bool:
    value = _number(text)
    return value is not None and not (value < low or value > high)


def _vector(count: int) -> Value:
    """Return the kind of a vector. It is read from a stream, so only its last number may have something after it."""

    def accepts(text: str) -> bool:
        words = text.split()[:count]
        starts = [start[0] for start in map(_NUMBER_START, words) if start]
        return len(starts) == count and starts[:-1] == words[:-1]

    return Value(f"{count} numbers", accepts)


def _list(wanted: str, counts: tuple[int, ...], low: float = -1e308, high: float = 1e308) -> Value:
    return Value(wanted, lambda text: len(it := text.split()) in counts and all(_is_within(w, low, high) for w in it))


def one_of(what: str, words: str, *, any_case: bool = False) -> Value:
    choices = tuple(words.split())
    return Value(what, lambda text: (text.lower() if any_case else text) in choices, choices)


TEXT = Value("a text", lambda text: True)
NUMBER, NOT_NEGATIVE = number(), number(0)
INTEGER = Value("a whole number", lambda text: _INTEGER_START(_as_number(text)))
FLAG = Value("true or false", lambda text: _as_number(text) in ("0", "1"))
VECTOR_2, VECTOR_3 = _vector(2), _vector(3)
COLOUR = _list("3 or 4 numbers from 0 to 1", (3, 4), 0, 1)
POSE, POSE_WITH_QUATERNION = _list("6 numbers", (6,)), _list("7 numbers", (7,))


def converted(value: Value) -> Value:
    """Return the same kind as the converter from URDF reads it, which takes no word for a number."""
    return value._replace(accepts=lambda text: text.lower() not in _TRUTH and value.accepts(text))
