"""How a tag is described, and the substitutions of Humble, Jazzy and later releases."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from colcon_rosxml.launch.ros2.syntax.templates import Syntax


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
    self_contained: bool = False
    """Whether it changes nothing that later actions see. Only then can its condition wait for launch time."""


class Grammar(NamedTuple):
    actions: Mapping[str, Shape]
    syntax: Syntax
    is_extension: Callable[[str], bool] = lambda name: False
    """Tells whether another package adds a tag of this name."""


def between(least: int, most: int = 10_000) -> range:
    return range(least, most + 1)


COMMAND_LINES = frozenset(["cmd", "args", "ros_args"])

NOT_ONLY_TEXT = """
    allow_substs autostart cancel_on_shutdown emulate_tty forwarding len period prepend respawn respawn_delay
    respawn_max_retries scoped shell sigkill_timeout sigterm_timeout"""
"""The attributes that YAML may give as a boolean or a number."""

PAIR = Shape("name value")
REMAP = Shape("from to")

SUBSTITUTIONS = Syntax(
    {
        **dict.fromkeys(["dirname", "filename", "log_dir", "launch_log_dir"], between(0, 0)),
        **dict.fromkeys(["find-pkg-share", "find-pkg-prefix", "find-exec"], between(1, 1)),
        **dict.fromkeys(["anon", "file-content", "index", "not", "string-strip"], between(1, 1)),
        **dict.fromkeys(["var", "env", "eval", "param", "command", "for-var"], between(1, 2)),
        **dict.fromkeys(["and", "or", "equals", "not-equals", "exec-in-pkg"], between(2, 2)),
        **dict.fromkeys(["any", "all"], between(0)),
        "if": between(2, 3),
        "string-join": between(2),
    }
)
