"""A value of a configuration file, which keeps its line and its text as typed."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

from colcon_rosxml.core.diagnostics import Place, RosxmlError, did_you_mean
from colcon_rosxml.core.inputs import Disk

if TYPE_CHECKING:
    import yaml

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_NULL = "tag:yaml.org,2002:null"
_MERGE = "tag:yaml.org,2002:merge"


def read_value(path: str, disk: Disk | None = None) -> Value | None:
    """Return a whole YAML file as one value, or None if it is absent or empty."""
    content = (disk or Disk()).content(path)
    if content is None:
        return None
    from colcon_rosxml.core.yaml_reader import compose_yaml

    node = compose_yaml(content.data, path)
    return None if node is None else Value(node, path, "the file")


class Value(NamedTuple):
    """A YAML node and its file. ``label`` is what an error calls it."""

    node: yaml.Node
    file: str
    label: str

    @property
    def place(self) -> Place:
        return Place(self.file, self.node.start_mark.line + 1)

    @property
    def is_empty(self) -> bool:
        return self.node.tag == _NULL

    @property
    def is_mapping(self) -> bool:
        return self._kind == "mapping"

    @property
    def _kind(self) -> str:
        return str(getattr(self.node, "id", ""))

    def text(self) -> str:
        if self._kind != "scalar":
            hint = "text that begins with { or [ needs quotes"
            raise RosxmlError(f"{self.label} must be text", self.place, hint=hint)
        # JSON writes a character such as an emoji as two halves, which YAML leaves apart.
        return str(self.node.value).encode("utf-16", "surrogatepass").decode("utf-16", "replace")

    def flag(self) -> bool:
        flag = _FLAGS.get(self.text().lower()) if self._kind == "scalar" else None
        if flag is None:
            hint = did_you_mean(self.text(), ("true", "false")) if self._kind == "scalar" else None
            raise RosxmlError(f"{self.label} must be true or false", self.place, hint=hint)
        return flag

    def items(self) -> list[Value]:
        """Return the items of a list. Anything else stands for a list of one."""
        nodes = self.node.value if self._kind == "sequence" else [self.node]
        return [Value(node, self.file, f"an item of {self.label}") for node in nodes]

    def mapping(self, known: Collection[str] | None = None, *, strict: bool = True) -> dict[str, Value]:
        """Return the values by key, with ``<<`` merged in.

        A key must be ``known``, and if ``strict`` stand only once.
        """
        if self.is_empty:
            return {}
        if not self.is_mapping:
            hint = "write key: value, with a blank after the colon"
            raise RosxmlError(f"{self.label} must be a mapping", self.place, hint=hint)
        merged: dict[str, Value] = {}
        own: dict[str, Value] = {}
        for key_node, node in self.node.value:
            key = Value(key_node, self.file, "a key")
            if not strict and key._kind != "scalar":
                continue
            name = key.text()
            value = Value(node, self.file, f"'{name}'")
            if key_node.tag == _MERGE:
                for item in value.items():
                    merged = item.mapping(known, strict=strict) | merged
            elif known is not None and name not in known:
                hint = did_you_mean(name, known) or f"the keys here are {', '.join(known)}"
                raise RosxmlError(f"the key '{name}' is not known", key.place, hint=hint)
            elif strict and name in own:
                raise RosxmlError(f"the key '{name}' is given twice", key.place, hint="remove or merge one of them")
            else:
                own[name] = value
        return merged | own
