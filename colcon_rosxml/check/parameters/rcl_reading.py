"""A ROS 2 parameter file as rcl_yaml_param_parser reads it, which is much stricter than YAML is."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from colcon_rosxml.check.rule import Rule
from colcon_rosxml.core.diagnostics import Diagnostic, LimitError, Place, RosxmlError, Severity, did_you_mean
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.workspace.facts.tags import YamlTags

if TYPE_CHECKING:
    import yaml

INVALID_PARAMETER_FILE = Rule(
    "invalid-parameter-file",
    "error",
    """A ROS 2 parameter file has a form that rcl refuses.

    rcl's YAML parser takes node names, then ros__parameters, then values. It has no aliases, no key without a value,
    and only flat lists of one type, in which 1 and 1.0 differ. A node that is given any other file aborts as it starts.
    This is a warning where no launch file is seen to load the file, since a program may rewrite it first.
    """,
    in_build=True,
)
EMPTY_PARAMETER = Rule(
    "empty-parameter",
    "warning",
    """A ROS 2 parameter is an empty list or an empty mapping.

    rcl cannot tell its type and leaves it without a value, and rclcpp then aborts with "No parameter value set". Leave
    the parameter out.
    """,
    in_build=True,
)
DUPLICATE_PARAMETER = Rule(
    "duplicate-parameter",
    "warning",
    """A file sets one ROS 2 parameter twice, to different values.

    rcl keeps the last value without a word, so a change to the first has no effect.
    """,
)
KEY = "ros__parameters"
_BOOLEAN = r"[YyNn]|[Yy]es|YES|[Nn]o|NO|[Tt]rue|TRUE|[Ff]alse|FALSE|[Oo]n|ON|[Oo]ff|OFF"
# rcl leaves numbers to C's strtoll and strtod.
_INTEGER = r"[-+]?(?:0[xX][\da-fA-F]{1,15}|0[0-7]*|[1-9]\d{0,18})"
_FLOAT = r"(?i)[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|\.?inf|infinity|\.?nan)"
_TYPES = {"booleans": _BOOLEAN, "integers": _INTEGER, "floats": _FLOAT}
_PLACEHOLDER = frozenset("$<{%@")
_TEMPLATE_SIGNS = ("$(", "${", "{{", "{%")
_NODE_NAME = r"(?:/*(?:[A-Za-z_]\w*|\*\*?)(?=/|$))+"


class Text(NamedTuple):
    value: str
    line: int


class ParameterSet(NamedTuple):
    nodes: tuple[Text, ...]
    """The keys for nodes, each with its namespace and a slash in front."""
    substitutions: tuple[tuple[str, Text], ...]
    """The values that have ``$(`` in them, each after the key of its node."""
    faults: tuple[Diagnostic, ...]


@lru_cache(maxsize=32)
def read_parameters(data: bytes, path: str) -> ParameterSet:
    """Return what rcl makes of a file. Many nodes may share one file, so the last results are kept."""
    from colcon_rosxml.core.yaml_reader import compose_yaml

    try:
        text = decode(data, path)
    except RosxmlError as error:
        return ParameterSet((), (), (INVALID_PARAMETER_FILE.given(error.diagnostic),))
    reader = _Reader(text, path)
    try:
        if root := compose_yaml(text, path):
            reader.read_root(root)
    except RosxmlError as error:
        # rcl takes several documents and repeated anchors, and a template is YAML only once it is filled in.
        is_refused = isinstance(error, LimitError) or not YamlTags(text).is_valid()
        if is_refused and not any(sign in text for sign in _TEMPLATE_SIGNS):
            reader.faults.append(INVALID_PARAMETER_FILE.given(error.diagnostic))
    except RecursionError:
        pass
    return ParameterSet(tuple(reader.nodes), tuple(reader.substitutions), tuple(reader.faults))


class _Reader:
    def __init__(self, text: str, path: str) -> None:
        self._text, self._path = text, path
        self.nodes: list[Text] = []
        self.substitutions: list[tuple[str, Text]] = []
        self.faults: list[Diagnostic] = []
        self._values: dict[tuple[str, str], Text] = {}
        self._said: set[str] = set()

    def read_root(self, root: yaml.Node) -> None:
        if _kind(root) == "mapping":
            self._read_names(root, [])
        elif root.value:
            self._refuse(root, f"the file is no mapping of node names, each with its '{KEY}'")

    def _read_names(self, mapping: yaml.Node, above: list[yaml.Node]) -> None:
        for key, value in mapping.value:
            name = str(key.value)
            if _is_alias(value, key):
                self._refuse_alias(key, str(key.value), value)
            elif name.startswith(KEY):
                self._read_node(key, value, above)
            elif did_you_mean(name, [KEY]):
                self._refuse(key, f"'{name}' is not '{KEY}', so rcl refuses the file", "write it with two underscores")
            elif _kind(value) == "mapping":
                self._read_names(value, [*above, key])
            else:
                hint = f"put it under the name of its node and then '{KEY}:', indented below both"
                self._refuse(key, f"'{name}' has a value but is not under '{KEY}'", hint, once="outside")

    def _read_node(self, key: yaml.Node, parameters: yaml.Node, above: list[yaml.Node]) -> None:
        name = "/" + "/".join(str(part.value).strip("/") for part in above if part.value != "/")
        if not above:
            self._refuse(key, f"no node name comes before '{KEY}'", "indent it under the name, or under '/**:' for all")
            return
        if not re.fullmatch(_NODE_NAME, name, re.ASCII) and _PLACEHOLDER.isdisjoint(name):
            hint = "use letters, digits and underscores, and no digit first; a wildcard stands for a whole part"
            self._refuse(above[-1], f"'{name}' is not a valid node name", hint)
        self.nodes.append(Text(name, _line(above[-1])))
        if _kind(parameters) == "mapping":
            self._read_parameters(parameters, "")
        else:
            hint = f"indent the parameters below it, or write '{KEY}: {{}}'"
            self._refuse(key, f"there are no parameters under '{KEY}'", hint, once="outside")

    def _read_parameters(self, mapping: yaml.Node, prefix: str) -> None:
        for key, value in mapping.value:
            name, kind = f"{prefix}{key.value}", _kind(value)
            if _is_alias(value, key):
                self._refuse_alias(key, str(key.value), value)
            elif key.value == KEY:
                message = f"this '{KEY}' lies within the parameters of {self.nodes[-1].value}"
                self._refuse(key, message, "indent the name of its node less", severity="warning")
            elif kind != "scalar" and not value.value:
                message = f"'{name}' is an empty {'list' if kind == 'sequence' else kind}, which has no type in ROS 2"
                self.faults.append(EMPTY_PARAMETER.at(self._place(key), message, "leave it out, or the node aborts"))
            elif kind == "mapping":
                self._read_parameters(value, f"{name}.")
            elif kind == "sequence":
                self._read_list(name, value)
            elif not value.value and not _is_quoted(value):
                self._refuse(key, f"'{name}' has no value", 'give it one, such as "", or leave it out')
            else:
                self._read_scalar(name, value)

    def _read_scalar(self, name: str, node: yaml.Node) -> None:
        value = Text(node.value, _line(node))
        if "$(" in node.value:
            self.substitutions.append((self.nodes[-1].value, value))
        first = self._values.setdefault((self.nodes[-1].value, name), value)
        if first.value.lower() != value.value.lower():
            message = f"'{name}' is set again, so its value '{first.value}' of line {first.line} is lost"
            self.faults.append(DUPLICATE_PARAMETER.at(self._place(node), message, "remove one of the two"))

    def _read_list(self, name: str, sequence: yaml.Node) -> None:
        items = sequence.value
        if len(items) == 1 and _kind(items[0]) == "mapping" and _begins_with_list(items[0]):
            self._read_parameters(items[0], f"{name}.")  # rcl's quirk, which ros2_control's GPIO controller relies on
        elif nested := next((it for it in items if _kind(it) != "scalar"), None):
            what = "mappings" if _kind(nested) == "mapping" else "lists"
            hint = "give each item a key of its own" if what == "mappings" else "flatten it, or put it in quotes"
            # rcl misreads some of these, and does not refuse them.
            severity: Severity = "error" if what == "lists" and len(items) > 1 else "warning"
            self._refuse(nested, f"'{name}' is a list of {what}, which is no ROS 2 parameter", hint, severity=severity)
        elif alias := next((it for it in items if _is_alias(it, sequence)), None):
            self._refuse_alias(sequence, name, alias)
        elif substituted := [Text(it.value, _line(it)) for it in items if "$(" in it.value]:
            self.substitutions += ((self.nodes[-1].value, it) for it in substituted)
        elif odd := next((it for it in items if _type_of(it) != _type_of(items[0])), None):
            types = sorted({_type_of(items[0]), _type_of(odd)})
            hint = "write 1.0 for 1" if types == ["floats", "integers"] else "put each item in quotes"
            message = f"the list '{name}' mixes {' and '.join(types)}: {items[0].value} and {odd.value}"
            self._refuse(odd, message, hint)

    def _refuse_alias(self, node: yaml.Node, name: str, anchored: yaml.Node) -> None:
        anchor = re.search(r"&([\w-]+)", self._text[anchored.start_mark.index : anchored.end_mark.index])
        message = f"'{name}' uses the alias *{anchor[1] if anchor else ''}, and rcl takes no aliases"
        self._refuse(node, message, "write the value out in place of each alias", once="alias")

    def _refuse(
        self, node: yaml.Node, message: str, hint: str | None = None, once: str = "", severity: Severity | None = None
    ) -> None:
        """Note a fault. Of those with the same ``once`` only the first is kept, since they have one cause."""
        if not once or once not in self._said:
            self._said.add(once)
            self.faults.append(INVALID_PARAMETER_FILE.at(self._place(node), message, hint, severity=severity))

    def _place(self, node: yaml.Node) -> Place:
        return Place(self._path, _line(node))


def _kind(node: yaml.Node) -> str:
    return str(getattr(node, "id", ""))


def _begins_with_list(mapping: yaml.Node) -> bool:
    return bool(mapping.value) and _kind(mapping.value[0][1]) == "sequence"


def _line(node: yaml.Node) -> int:
    return int(node.start_mark.line) + 1


def _is_alias(value: yaml.Node, key: yaml.Node) -> bool:
    """Return whether a value is an alias, which is given as the node of its anchor earlier in the file."""
    return bool(value.start_mark.index < key.start_mark.index)


def _is_quoted(node: yaml.Node) -> bool:
    return getattr(node, "style", "") in ("'", '"')


def _type_of(node: yaml.Node) -> str:
    has_tag = node.tag.endswith(":str") and node.end_mark.index - node.start_mark.index > len(node.value)
    types = () if _is_quoted(node) or has_tag else _TYPES.items()
    return next((name for name, pattern in types if re.fullmatch(pattern, node.value)), "text")
