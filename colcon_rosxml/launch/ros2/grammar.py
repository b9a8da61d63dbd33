"""The tags, attributes and substitutions of Humble, Jazzy and later releases."""

from collections.abc import Mapping
from typing import NamedTuple

from colcon_rosxml.launch.ros2.templates import Syntax


class Shape(NamedTuple):
    """What a tag may hold. Each field of names is a text of words."""

    required: str = ""
    optional: str = ""
    literal: str = ""
    """Attributes that are not searched for substitutions."""
    children: Mapping[str, "Shape"] = {}
    holds_actions: bool = False
    conditional: bool = False
    """Whether it takes ``if`` and ``unless`` though it is not an action."""
    kind: str | None = None
    """The name under which it runs, if that is not its own."""
    renamed: Mapping[str, str] = {}


class Grammar(NamedTuple):
    actions: Mapping[str, Shape]
    syntax: Syntax


def between(least: int, most: int = 10_000) -> range:
    return range(least, most + 1)


COMMAND_LINES = frozenset(["cmd", "args", "ros_args"])

NOT_ONLY_TEXT = """
    allow_substs autostart cancel_on_shutdown emulate_tty forwarding len period prepend respawn respawn_delay
    respawn_max_retries scoped shell sigkill_timeout sigterm_timeout"""
"""The attributes that YAML may give as a boolean or a number."""

PROCESS_OPTIONS = """
    cwd emulate_tty launch-prefix on_exit output respawn respawn_delay respawn_max_retries shell sigkill_timeout
    sigterm_timeout"""

PAIR = Shape("name value")
REMAP = Shape("from to")

_NESTED: dict[str, Shape] = {}
_NESTED["param"] = Shape("name", "value value-sep type", "value value-sep type", _NESTED)
_PARAM = _NESTED["param"]._replace(required="", optional="name value value-sep type from allow_substs")
_NODE = Shape(
    "exec",
    f"pkg name node-name namespace args ros_args exec_name {PROCESS_OPTIONS}",
    children={"param": _PARAM, "remap": REMAP, "env": PAIR},
    renamed={"node-name": "name"},
)
_COMPONENT = Shape(
    "pkg plugin name", "namespace", children={"param": _PARAM, "remap": REMAP, "extra_arg": _PARAM}, conditional=True
)
_COMPONENTS = {
    "composable_node": _COMPONENT,
    "composable_lifecycle_node": _COMPONENT._replace(optional="namespace autostart", kind="composable_node"),
}
_TIMER = Shape("period", "cancel_on_shutdown", holds_actions=True, kind="timer")
_LOG = Shape("message", kind="passed_on")

ROS2 = Grammar(
    {
        "arg": Shape("name", "default description", "name description", {"choice": Shape("value", literal="value")}),
        "let": PAIR,
        "include": Shape("file", children={"arg": PAIR, "let": PAIR}),
        "group": Shape("", "scoped forwarding", "scoped forwarding", {"keep": PAIR}, holds_actions=True),
        "reset": Shape(children={"keep": PAIR}),
        "for": Shape("len name", literal="name", holds_actions=True),
        "for_each": Shape("values", holds_actions=True),
        "timer": _TIMER,
        "ros_timer": _TIMER,
        "executable": Shape("cmd", f"name {PROCESS_OPTIONS}", children={"env": PAIR}),
        "node": _NODE,
        "lifecycle_node": _NODE._replace(optional=f"{_NODE.optional} autostart", kind="node"),
        "node_container": _NODE._replace(required="exec name namespace", children={**_NODE.children, **_COMPONENTS}),
        "load_composable_node": Shape("target", children=_COMPONENTS),
        "push_ros_namespace": Shape("namespace"),
        "push-ros-namespace": Shape("namespace", kind="push_ros_namespace"),
        "set_parameter": PAIR,
        "set_parameters_from_file": Shape("filename"),
        "set_remap": REMAP,
        "set_env": PAIR,
        "unset_env": Shape("name"),
        "append_env": Shape("name value", "prepend separator"),
        "reset_env": Shape(),
        "set_ros_log_dir": Shape("new_log_dir"),
        "set_use_sim_time": Shape("value", kind="passed_on"),
        "shutdown": Shape(optional="reason", kind="passed_on"),
        "log": _LOG._replace(optional="level"),
        **{f"log_{level}": _LOG for level in ("debug", "info", "warning", "error")},
    },
    Syntax(
        {
            **dict.fromkeys(["dirname", "filename", "log_dir", "launch_log_dir"], between(0, 0)),
            **dict.fromkeys(["find-pkg-share", "find-pkg-prefix", "find-exec"], between(1, 1)),
            **dict.fromkeys(["anon", "file-content", "index", "not"], between(1, 1)),
            **dict.fromkeys(["var", "env", "eval", "param", "command", "for-var"], between(1, 2)),
            **dict.fromkeys(["and", "or", "equals", "not-equals", "exec-in-pkg"], between(2, 2)),
            **dict.fromkeys(["any", "all"], between(0)),
            "if": between(2, 3),
            "string-join": between(2),
        }
    ),
)
