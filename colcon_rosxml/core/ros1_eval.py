"""``$(eval ...)`` as roslaunch has it, and xacro after it."""

from collections.abc import Callable, Mapping
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.expressions import MATH, Expression

_NAMES = {**MATH, "true": True, "false": False} | {kind.__name__: kind for kind in (list, dict, map, str, float, int)}


def evaluate(source: str, argument: Callable[[str], str], functions: Mapping[str, Callable[..., object]]) -> str:
    """The text of an expression's value. ``argument`` gives the text of ``arg(name)`` and of bare names, or raises."""
    if "__" in source:
        raise RosxmlError("$(eval) may not contain a double underscore")

    class Names(dict[str, Any]):
        def __missing__(self, name: str) -> object:
            return guess_type(argument(name))

    names = Names(_NAMES, **functions, arg=lambda name: guess_type(argument(name)))
    return str(Expression(source).evaluate(names))


def guess_type(text: str) -> bool | int | float | str:
    """roslaunch's automatic typing: a number needs a dot to be a float, and booleans ignore case."""
    try:
        return float(text) if "." in text else int(text)
    except ValueError:
        return {"true": True, "false": False}.get(text.lower(), text)
