"""The directives, by the name that follows ``xacro:``. Any other name calls a macro."""

from collections.abc import Callable
from typing import NamedTuple

from colcon_rosxml.xacro.directives.arguments import Argument
from colcon_rosxml.xacro.directives.blocks import InsertBlock
from colcon_rosxml.xacro.directives.conditions import Condition
from colcon_rosxml.xacro.directives.includes import Include
from colcon_rosxml.xacro.directives.macros import DynamicCall, Macro
from colcon_rosxml.xacro.directives.named import NamedAttribute, NamedElement
from colcon_rosxml.xacro.directives.properties import Property
from colcon_rosxml.xacro.nodes import Node
from colcon_rosxml.xacro.source import Tag


class Directive(NamedTuple):
    compile: Callable[[Tag], Node]
    attributes: frozenset[str] | None = None
    """Any other attribute draws a warning. ``None`` admits all."""
    unprefixed_with: str | None = None
    """Old files leave out ``xacro:``. This attribute then tells the directive from a tag of SDF or a plugin."""


DIRECTIVES = {
    "arg": Directive(Argument, frozenset(["name", "default"]), "default"),
    "attribute": Directive(NamedAttribute),
    "call": Directive(DynamicCall),
    "element": Directive(NamedElement),
    "if": Directive(Condition, frozenset(["value"]), "value"),
    "include": Directive(Include, frozenset(["filename", "ns", "optional"]), "filename"),
    "insert_block": Directive(InsertBlock, frozenset(["name"]), "name"),
    "macro": Directive(Macro, frozenset(["name", "params"]), "name"),
    "property": Directive(Property, frozenset(["name", "value", "default", "remove", "scope", "lazy_eval"]), "name"),
    "unless": Directive(Condition, frozenset(["value"]), "value"),
}


def is_unprefixed_directive(name: str, attributes: dict[str, str], root: str) -> bool:
    if (root, name) == ("launch", "arg"):
        return False
    return name in DIRECTIVES and DIRECTIVES[name].unprefixed_with in attributes
