"""The YAML of a parameter file as rcl meets it: with all documents, tags as written, and aliases not followed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError

SUBSTITUTIONS = r"\$\((?:[^()\n]|\((?:[^()\n]|\([^()\n]*\))*\))*\)"
"""What launch fills in if it is allowed to."""
ANY_PLACEHOLDERS = SUBSTITUTIONS + r"|\$\{[^{}\n]*\}|\$\w+|\{[{%][^{}\n]*[%}]\}|<\w+>|@\w+@|%\w+%"
"""What a program may fill in before a node gets the file."""

# A placeholder's characters are moved to a private part of Unicode, where YAML takes them for plain letters.
_HIDE = {code: 0xF0000 + code for code in range(128)}
_SHOW = {hidden: code for code, hidden in _HIDE.items()}
_WHOLE_LINE = "(?m)^[ \t]*[\U000f0000-\U000f007f]+[ \t]*$"


class Node(NamedTuple):
    """A value or a key. The children of a mapping are its keys and values in turn."""

    kind: Literal["scalar", "list", "mapping", "alias"]
    line: int
    children: list[Node]
    text: str = ""
    style: str | None = None
    tag: str | None = None
    is_known: bool = True
    """False if it has a placeholder."""

    @property
    def entries(self) -> list[tuple[Node, Node]]:
        return list(zip(self.children[::2], self.children[1::2], strict=True))


def read_documents(text: str, path: str, placeholders: str | None) -> list[Node]:
    """Return the root of each document. A file that is YAML only once whole lines are filled in has none."""
    from colcon_rosxml.core.yaml_reader import yaml_events

    if placeholders:
        text = re.sub(placeholders, lambda found: found[0].translate(_HIDE), text)
    try:
        return _nodes(yaml_events(text, path))
    except RosxmlError:
        if re.search(_WHOLE_LINE, text):
            return []
        raise


def _nodes(events: Iterator[Any]) -> list[Node]:
    """Return the nodes up to the end of the collection that is open."""
    import yaml

    nodes = []
    for event in events:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.ScalarEvent):
            text = event.value if event.value.isascii() else event.value.translate(_SHOW)
            nodes.append(Node("scalar", line, [], text, event.style, event.tag, text == event.value))
        elif isinstance(event, yaml.AliasEvent):
            nodes.append(Node("alias", line, [], f"*{event.anchor}"))
        elif isinstance(event, yaml.CollectionStartEvent):
            nodes.append(Node("mapping" if isinstance(event, yaml.MappingStartEvent) else "list", line, _nodes(events)))
        elif isinstance(event, yaml.CollectionEndEvent):
            break
    return nodes
