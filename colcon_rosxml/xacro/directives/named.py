"""``<xacro:element>`` and ``<xacro:attribute>``, whose names are computed."""

import re

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.xacro.nodes import Node, PlainElement
from colcon_rosxml.xacro.output import Output
from colcon_rosxml.xacro.scope import Scope
from colcon_rosxml.xacro.source import Tag


class NamedElement(Node):
    """Acts as a tag of the computed name would, even if that is a directive."""

    __slots__ = ("compiled", "name")

    def __init__(self, tag: Tag) -> None:
        self.tag = tag
        self.name = tag.text("xacro:name")
        self.compiled: dict[str, Node] = {}

    def run(self, scope: Scope, out: Output) -> None:
        name = _xml_name(self.name(scope))
        if name not in self.compiled:
            self.compiled[name] = self.tag.program.compile_tag(self.tag.renamed(name, without="xacro:name"))
        node = self.compiled[name]
        scope.expansion.steps += node.body.cost if isinstance(node, PlainElement) else 0
        node.run(scope, out)


class NamedAttribute(Node):
    """Sets an attribute of the tag directly around it. In xacro, one inside a condition is therefore lost."""

    __slots__ = ("name", "value")

    def __init__(self, tag: Tag) -> None:
        self.tag = tag
        self.name = tag.text("name")
        self.value = tag.text("value")

    def run(self, scope: Scope, out: Output) -> None:
        name, value = _xml_name(self.name(scope)), str(self.value(scope))
        scope.expansion.spend_memory(len(value))
        out.add_attribute(name, value)


def _xml_name(value: object) -> str:
    name = str(value)
    if not re.fullmatch(r"(?![\d.-])[\w.:-]+", name):
        raise RosxmlError(f"'{name}' is not a name that XML allows")
    return name
