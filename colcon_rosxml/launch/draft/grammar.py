"""The draft's tags, attributes and substitutions. Every tag takes a condition."""

from colcon_rosxml.launch.ros2.syntax.grammar import Grammar, Shape, between
from colcon_rosxml.launch.ros2.syntax.templates import Syntax

_PAIR = Shape("name value", conditional=True)
_PARAMETERS = {"param": Shape("name value", "sep", "sep", conditional=True, kind="draft_param")}
_PARAMETERS["params"] = Shape(optional="ns from", children=_PARAMETERS, conditional=True)
_ACTIONS = {
    "arg": Shape("name", "value default description", "name description", kind="draft_arg", changes="argument"),
    "let": Shape("var value", renamed={"var": "name"}, changes="variable"),
    "include": Shape("file", "ns", children={"arg": _PAIR}, kind="draft_include", changes="anything"),
    "group": Shape("", "ns scoped", "scoped", holds_actions=True, kind="draft_group", changes="as its children"),
    "executable": Shape(
        "cmd",
        "cwd name args shell launch-prefix output",
        children={"env": _PAIR},
        kind="draft_executable",
        command_lines="cmd args",
    ),
    "node": Shape(
        "package executable",
        "name args ns launch-prefix output",
        children={"env": _PAIR, "remap": Shape("from to", conditional=True), **_PARAMETERS},
        kind="draft_node",
        command_lines="args",
        renamed={"package": "pkg", "executable": "exec", "ns": "namespace"},
    ),
}
_SUBSTITUTIONS = {
    "find-pkg": between(1, 1),
    "find-exec": between(1, 1),
    "var": between(1, 1),
    "env": between(1, 2),
    "dirname": between(0, 0),
}

# A backslash is plain text: the draft's remapping rules use it, as in "private_\1/stuff".
DRAFT = Grammar(_ACTIONS, Syntax(_SUBSTITUTIONS, escapes=False))
