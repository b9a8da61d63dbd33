"""How a tag is described, and the substitutions of Humble, Jazzy and later releases."""

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

from colcon_rosxml.launch.ros2.syntax.templates import Syntax

Changes = Literal["nothing", "settings", "argument", "variable", "namespace", "anything", "as its children"]
"""What an action changes for those after it. If it is skipped after an error, that becomes unknown.

``settings`` are those whose loss cannot make a later action fail. Only an action that changes nothing can have a
condition that waits for launch time.
"""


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
    typed: str = ""
    """Attributes that YAML may give as a boolean or a number."""
    command_lines: str = ""
    """Attributes that are split into words."""
    is_parameter: bool = False
    """Whether its ``value`` has a type, and may come from a file or from nested tags instead."""
    changes: Changes = "settings"


class Grammar(NamedTuple):
    """The actions and substitutions of one dialect."""

    actions: Mapping[str, Shape]
    syntax: Syntax
    is_extension: Callable[[str], bool] = lambda name: False
    """Tells whether another package adds a tag of this name."""


def between(least: int, most: int = 10_000) -> range:
    return range(least, most + 1)


PAIR = Shape("name value")
REMAP = Shape("from to")

SUBSTITUTIONS = Syntax(
    {
        **dict.fromkeys(["dirname", "filename", "log_dir", "launch_log_dir"], between(0, 0)),
        **dict.fromkeys(["find-pkg-share", "find-pkg-prefix", "find-exec"], between(1, 1)),
        **dict.fromkeys(["anon", "file-content", "index", "not"], between(1, 1)),
        **dict.fromkeys(["var", "env", "eval", "param", "command", "for-var"], between(1, 2)),
        **dict.fromkeys(["and", "or", "equals", "not-equals", "exec-in-pkg"], between(2, 2)),
        **dict.fromkeys(["any", "all"], between(0)),
        "if": between(2, 3),
        "path-join": between(1),
        "string-join": between(2),
    }
)
