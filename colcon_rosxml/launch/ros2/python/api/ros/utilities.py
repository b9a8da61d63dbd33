"""``launch_ros.utilities``."""

from collections.abc import Iterable, Sequence
from typing import Any

from colcon_rosxml.launch.ros2.python.api.base.context import LaunchContext
from colcon_rosxml.launch.ros2.python.api.base.text import normalize_to_list_of_substitutions
from colcon_rosxml.launch.ros2.python.api.base.typed_values import known_value
from colcon_rosxml.launch.ros2.python.api.ros.parameters import (
    Normalized,
    ParameterFile,
    normalize_parameter_dict,
    normalize_parameters,
    values_of,
)

__all__ = [
    "add_node_name",
    "evaluate_parameter_dict",
    "evaluate_parameters",
    "get_node_name_count",
    "is_namespace_absolute",
    "is_root_namespace",
    "make_namespace_absolute",
    "normalize_parameter_dict",
    "normalize_parameters",
    "normalize_remap_rule",
    "normalize_remap_rules",
    "prefix_namespace",
]

_ADDED_NAMES = "_added_node_names"


def add_node_name(context: LaunchContext, node_name: str) -> None:
    context.extend_globals({_ADDED_NAMES: [*context.get_locals_as_dict().get(_ADDED_NAMES, ()), node_name]})


def get_node_name_count(context: LaunchContext, node_name: str) -> int:
    started = (process.full_name for process in context.engine.journal.plan("ros2").processes() if process.namespace)
    return [*started, *context.get_locals_as_dict().get(_ADDED_NAMES, ())].count(node_name)


def is_root_namespace(ns: str) -> bool:
    return ns == "/"


def is_namespace_absolute(ns: str) -> bool:
    return ns.startswith("/")


def make_namespace_absolute(ns: str | None) -> str | None:
    return None if ns is None else "/" + ns.removeprefix("/")


def prefix_namespace(base_ns: str | None, ns: str | None) -> str | None:
    joined = base_ns if ns is None else ns if not base_ns or ns.startswith("/") else f"{base_ns.removesuffix('/')}/{ns}"
    return joined if joined in (None, "/") else (joined or "").rstrip("/")


def normalize_remap_rule(remap_rule: Any) -> tuple[Any, Any]:
    if not isinstance(remap_rule, tuple) or len(remap_rule) != 2:
        raise TypeError(f"a remapping must be a tuple of two names, not {remap_rule!r}")
    return normalize_to_list_of_substitutions(remap_rule[0]), normalize_to_list_of_substitutions(remap_rule[1])


def normalize_remap_rules(remap_rules: Iterable[Any]) -> list[tuple[Any, Any]]:
    return list(map(normalize_remap_rule, remap_rules))


def evaluate_parameter_dict(context: LaunchContext, parameters: Normalized) -> dict[str, Any]:
    known = {name: known_value(context, value) for name, value in values_of(context, parameters).items()}
    return {name: tuple(value) if isinstance(value, list) else value for name, value in known.items()}


def evaluate_parameters(context: LaunchContext, parameters: Sequence[Any]) -> tuple[Any, ...]:
    def evaluate(item: Any) -> Any:
        if isinstance(item, ParameterFile):
            return item.evaluate(context)
        return evaluate_parameter_dict(context, item) if isinstance(item, dict) else item

    return tuple(map(evaluate, parameters))
