"""``<xacro:element>`` and ``<xacro:attribute>``, whose names are computed."""

import re

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.compile.nodes import Node, PlainElement
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Scope
from colcon_rosxml.xacro.source import Tag


class NamedElement(Node):
    """Acts as a tag of the computed name would, even if that is a directive."""

    __slots__ = ("compiled", "compiler", "name")

    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        self.tag = tag
        self.name = compiler.text(tag, "xacro:name")
        self.compiler = compiler
        self.compiled: dict[str, Node] = {}

    def run(self, scope: Scope, out: Output) -> None:
        name = _xml_name(self.name(scope))
        if name not in self.compiled:
            self.compiled[name] = self.compiler.node(self.tag.renamed(name, without="xacro:name"))
        node = self.compiled[name]
        scope.expansion.budget.steps += node.body.cost if isinstance(node, PlainElement) else 0
        node.run(scope, out)


class NamedAttribute(Node):
    """Sets an attribute of the tag directly around it. In xacro, one inside a condition is therefore lost."""

    __slots__ = ("name", "value")

    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        self.tag = tag
        self.name = compiler.text(tag, "name")
        self.value = compiler.text(tag, "value")

    def run(self, scope: Scope, out: Output) -> None:
        name, value = _xml_name(self.name(scope)), str(self.value(scope))
        scope.expansion.budget.spend_memory(len(value))
        out.add_attribute(name, value)


def _xml_name(value: object) -> str:
    name = str(value)
    if not re.fullmatch(r"(?![\d.-])[\w.:-]+", name):
        raise RosxmlError(f"'{name}' is not a name that XML allows")
    return name
