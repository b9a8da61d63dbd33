"""The types of ROS 2 parameters, which follow YAML 1.1 unless a tag names one."""

import re
from collections.abc import Callable
from typing import Any

from colcon_rosxml.core.diagnostics import LimitError, RosxmlError, did_you_mean
from colcon_rosxml.launch.errors import BadValueError, XmlHint
from colcon_rosxml.launch.ros2.syntax.templates import Template

Scalar = bool | int | float | str
ValueTemplate = Scalar | Template | list[Scalar | Template]
"""A value as it is written. A template in it is typed once it has been substituted."""

_SCALARS: dict[str, type] = {"str": str, "int": int, "float": float, "bool": bool}
_TYPES = (*_SCALARS, *(f"list_of_{name}" for name in _SCALARS), "yaml")
_WORDS = {"true": True, "false": False, "True": True, "False": False}
_SPECIAL_WORDS = frozenset(["true", "false", "yes", "no", "on", "off", "null"])
_KEEP_AS_TEXT = XmlHint.of(
    'to keep the value as text, add type="str"',
    python="to keep the value as text, wrap it in ParameterValue(..., value_type=str)",
)
_PLAIN = re.compile(r"[A-Za-z/$][A-Za-z0-9_/.$() -]*(?<! )").fullmatch
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,30})(\.[0-9]+)?").fullmatch


def is_plain_text(text: str) -> bool:
    """Whether YAML is sure to read it as the same text."""
    return not text or (bool(_PLAIN(text)) and text.lower() not in _SPECIAL_WORDS)


def read_yaml(text: str) -> Any:
    """The value of a text. Common ones need no parser, which takes longer to import than most trees take to read."""
    if is_plain_text(text):
        return text
    if text in _WORDS:
        return _WORDS[text]
    if number := _NUMBER(text):
        return float(text) if number[1] else int(text)
    from colcon_rosxml.core.yaml_reader import load_yaml

    try:
        return load_yaml(text, "")
    except RosxmlError as error:
        error.place, error.hint = None, _KEEP_AS_TEXT
        raise


def check_type_name(name: str | None) -> str | None:
    """The name of a type, or ``None`` for YAML's own typing."""
    if name is not None and name not in _TYPES:
        raise RosxmlError(f"unknown type '{name}'", hint=did_you_mean(name, _TYPES) or f"one of: {', '.join(_TYPES)}")
    return None if name == "yaml" else name


def item_type(kind: str | None) -> str | None:
    return kind and kind.removeprefix("list_of_")


def typed(text: str, kind: str | None) -> Any:
    """The value of a text that holds no more substitutions."""
    if kind == "str":
        return text
    if kind in ("int", "float"):
        try:
            return _SCALARS[kind](text)
        except ValueError:
            raise BadValueError(f"'{text}' is not of the type {kind}", text) from None
    if kind == "bool" and text in ("0", "1"):
        return text == "1"
    return checked(read_yaml(text), kind)


def checked(value: Any, kind: str | None) -> Any:
    """Pass on a value that a parameter of this type can have. Those of other classes are not typed yet."""
    items = value if isinstance(value, list) else [value]
    classes = {type(item) for item in items if not isinstance(item, tuple)}
    if not classes <= set(_SCALARS.values()):
        what = "a mapping" if dict in classes else "null" if type(None) in classes else "such a value"
        raise RosxmlError(f"a parameter cannot hold {what}: {value}", hint=_KEEP_AS_TEXT)
    if len(classes) > 1:
        hint = "write the integers with a dot" if classes == {int, float} else "put quotes around every item"
        raise RosxmlError(f"the items of a list must have one type: {value}", hint=hint)
    if kind and not isinstance(value, tuple):
        is_list = kind.startswith("list_of_")
        if is_list != isinstance(value, list) or not classes <= {_SCALARS[kind.removeprefix("list_of_")]}:
            raise RosxmlError(f"{value!r} is not of the type {kind}")
    return value


def from_xml(raw: str, kind: str | None, separator: str | None, parse: Callable[[str], Template]) -> ValueTemplate:
    """An attribute's value. launch's quirk: it is typed before substitutions are looked for, and their results too."""
    if separator == "":
        raise RosxmlError("'value-sep' cannot be empty")
    if separator is None:
        return from_yaml(_typed_if_possible(raw, kind), kind, parse)
    return from_yaml([_typed_if_possible(piece, item_type(kind)) for piece in raw.split(separator)], kind, parse)


def from_yaml(value: Any, kind: str | None, parse: Callable[[str], Template]) -> ValueTemplate:
    def compiled(item: Any) -> Any:
        if not isinstance(item, str):
            return list(item) if isinstance(item, tuple) else item  # only a template may be a tuple
        template = parse(item)
        return template[0] if len(template) == 1 and isinstance(template[0], str) else template

    result: ValueTemplate = checked(list(map(compiled, value)) if isinstance(value, list) else compiled(value), kind)
    return result


def _typed_if_possible(text: str, kind: str | None) -> Any:
    try:
        return typed(text, kind) if kind in ("str", "int", "float") or (kind and "$(" not in text) else read_yaml(text)
    except LimitError:
        raise
    except RosxmlError:
        return text
