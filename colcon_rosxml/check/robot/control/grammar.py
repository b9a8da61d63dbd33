"""What the parser of ros2_control reads in a ``<ros2_control>`` block, as a table."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Severity
from colcon_rosxml.core.releases import CONTROL_IS_STRICT, Release, Span


class Value(NamedTuple):
    """What an attribute or a text must be."""

    meaning: str
    pattern: str
    read_by: Span = CONTROL_IS_STRICT
    choices: tuple[str, ...] = ()
    only_with: str | None = None
    """The attribute that must be true for this one to be read."""

    def fits(self, text: str, release: Release) -> bool:
        return bool(re.fullmatch(self.pattern, as_read(text, release), re.ASCII))


class Form(NamedTuple):
    """What an element must and may have. The parser refuses other children of the block, and skips those further in."""

    needs: tuple[str, ...] = ()
    values: Mapping[str, Value] = {}
    children: Mapping[str, Form] = {}
    text: Value | None = None
    mistaken: Mapping[str, str] = {}
    """Attributes that people expect to be read, each with a hint."""
    is_single: bool = False
    """Whether only one of that name counts."""
    read_by: Span = Span()


def as_read(text: str, release: Release) -> str:
    """Return a name or a value as the parser has it, which on Humble is with the blanks around it."""
    return text.strip() if release.behaves_as(CONTROL_IS_STRICT) else text


def refusal(span: Span, release: Release) -> Severity | None:
    """Return the severity of what some releases refuse. None if the user's release takes it."""
    if not release.behaves_as(span):
        return None
    return "error" if release.name or span == Span() else "warning"


_DECIMAL = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_NUMBER = Value("a number", rf"\s*{_DECIMAL}")
_BOOLEAN = Value("true or false", "(?i)true|false")
_COUNT = Value("a whole number above zero", r"[1-9]\d{0,9}")
_RATE = Value("a number that is not negative", r"(?:\+?\d{1,10}|-0+)(?:\D.*)?")  # only its start is read
_CORES = Value("a list such as [2, 3]", rf"\[\s*(?:{_DECIMAL}(?:\s*,\s*{_DECIMAL})*\s*)?\]")
_TYPES = ("system", "actuator", "sensor")
_TYPE = Value("system, actuator or sensor", "|".join(_TYPES), Span(), _TYPES)

STARTING_VALUES = {"double": _NUMBER, "float32": _NUMBER, "bool": _BOOLEAN} | {
    f"{sign}int{bits}": Value("a whole number", r"[-+]?\d+") for sign in ("", "u") for bits in (8, 16, 32)
}
"""The ``initial_value`` of an interface, by its ``data_type``."""
INTERFACES = ("command_interface", "state_interface")

_NAME = ("name",)
_TEXT = Form(is_single=True)
_PARAM = {"param": Form(_NAME, mistaken={"value": "write the value between <param> and </param>"}, is_single=True)}
_LIMITS = {"limits": Form(("enable",), {"enable": _BOOLEAN}, is_single=True, read_by=CONTROL_IS_STRICT)}
_AS_PARAM = {name: f'write <param name="{name}"> inside it' for name in ("min", "max", "initial_value")}
_INTERFACE = Form(_NAME, {"size": _COUNT}, _PARAM | _LIMITS, mistaken=_AS_PARAM)
_GPIO_INTERFACE = _INTERFACE._replace(values={"size": _COUNT._replace(read_by=Span())})
_COMPONENT = dict.fromkeys(INTERFACES, _INTERFACE) | _PARAM | _LIMITS
_GEARING = dict.fromkeys(("mechanical_reduction", "offset"), Form(text=_NUMBER, is_single=True))
_AS_CHILD = {name: f"write <{name}> inside it" for name in _GEARING}
_GEARED = Form(("name", "role"), {"read_only": _BOOLEAN}, _GEARING, mistaken=_AS_CHILD)
_ASYNC = Form(values={"affinity": _CORES, "thread_priority": _COUNT, "print_warnings": _BOOLEAN}, is_single=True)

BLOCK = Form(
    ("name", "type"),
    {"type": _TYPE, "rw_rate": _RATE, "is_async": _BOOLEAN, "thread_priority": _COUNT._replace(only_with="is_async")},
    {
        "hardware": Form(children={"plugin": _TEXT, "group": _TEXT} | _PARAM, is_single=True),
        "joint": Form(_NAME, {"mimic": _BOOLEAN}, _COMPONENT),
        "sensor": Form(_NAME, children=_COMPONENT),
        "gpio": Form(_NAME, children=dict.fromkeys(INTERFACES, _GPIO_INTERFACE) | _PARAM),
        "transmission": Form(_NAME, children={"plugin": _TEXT, "joint": _GEARED, "actuator": _GEARED} | _PARAM),
        "properties": Form(children={"async": _ASYNC}, read_by=CONTROL_IS_STRICT),
    },
)
