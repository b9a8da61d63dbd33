"""The types of ROS 1 parameters."""

import math
import re
from types import SimpleNamespace
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.expressions import MATH, Expression

TYPES = ("auto", "str", "string", "int", "double", "bool", "boolean", "yaml")
_TRUTH = {"true": True, "1": True, "false": False, "0": False}


def typed(text: str, kind: str = "auto") -> Any:
    """The value of a text under one of :data:`TYPES`."""
    try:
        match kind:
            case "auto":
                return _guessed(text)
            case "int":
                return int(text)
            case "double":
                return float(text)
            case "bool" | "boolean":
                return _TRUTH[text.strip().lower()]
            case "yaml":
                return _inline_yaml(text)
    except (ValueError, KeyError):
        hint = "write true, false, 1 or 0" if kind.startswith("bool") else None
        raise RosxmlError(f"'{text}' is not of the type {kind}", hint=hint) from None
    return text


def _guessed(text: str) -> bool | int | float | str:
    try:
        if "." in text:
            return float(text)
        if "_" not in text:  # roslaunch's quirk: 1_000 is text, but 1_000.0 is a number
            return int(text)
    except ValueError:
        pass
    return {"true": True, "false": False}.get(text.lower(), text)


def _inline_yaml(text: str) -> Any:
    try:
        return read_rosparam(text, "")
    except RosxmlError as error:
        error.place = None
        raise


def read_rosparam(text: str, path: str) -> Any:
    """YAML with rosparam's angles: ``deg(90)``, ``rad(pi/2)``, ``!degrees`` and ``!radians``."""
    from yaml import MappingNode, ScalarNode

    from colcon_rosxml.core.yaml_reader import compose_yaml, construct_yaml

    root = compose_yaml(text, path)
    if root is None:
        return None
    pending = [root] if "deg(" in text or "rad(" in text else []
    while pending:
        node = pending.pop()
        if not isinstance(node, ScalarNode):
            pending += [value for _, value in node.value] if isinstance(node, MappingNode) else node.value
        elif not node.style and re.fullmatch(r"(deg|rad)\([^)]*\)", node.value):
            node.tag = "!degrees" if node.value.startswith("deg") else "!radians"
    return construct_yaml(root, path, {"!degrees": _degrees, "!radians": _radians})


def _degrees(text: str) -> float:
    return float(_unwrapped(text, "deg(")) * math.pi / 180.0


def _radians(text: str) -> float:
    return float(Expression(_unwrapped(text, "rad(")).evaluate({"pi": math.pi, "math": SimpleNamespace(**MATH)}))


def _unwrapped(text: str, opening: str) -> str:
    text = text.strip()
    return text[len(opening) : -1] if text.startswith(opening) else text
