"""The directives, by the name that follows ``xacro:``. Any other name calls a macro."""

from collections.abc import Callable

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.compile.nodes import Node
from colcon_rosxml.xacro.directives.arguments import ArgumentDirective
from colcon_rosxml.xacro.directives.base import Fault, UnknownAttributes
from colcon_rosxml.xacro.directives.blocks import InsertBlock
from colcon_rosxml.xacro.directives.calls import DynamicCall, MacroCall, UnprefixedCall
from colcon_rosxml.xacro.directives.conditions import ConditionDirective
from colcon_rosxml.xacro.directives.includes import IncludeDirective
from colcon_rosxml.xacro.directives.macros import Macro
from colcon_rosxml.xacro.directives.named import NamedAttribute, NamedElement
from colcon_rosxml.xacro.directives.properties import Property
from colcon_rosxml.xacro.source import Tag


class _Kind:
    def __init__(self, compile: Callable[[Tag, Compiler], Node], attributes: str = "", unprefixed_with: str = ""):
        self.compile = compile
        self.attributes = frozenset(attributes.split())
        """If there are any, every other attribute gets a warning."""
        self.unprefixed_with = unprefixed_with
        """Old files leave out ``xacro:``. This attribute then tells the directive from a tag of SDF or a plugin."""


DIRECTIVES = {
    "arg": _Kind(ArgumentDirective, "name default", "default"),
    "attribute": _Kind(NamedAttribute),
    "call": _Kind(DynamicCall),
    "element": _Kind(NamedElement),
    "if": _Kind(ConditionDirective, "value", "value"),
    "include": _Kind(IncludeDirective, "filename ns optional", "filename"),
    "insert_block": _Kind(InsertBlock, "name", "name"),
    "macro": _Kind(Macro, "name params", "name"),
    "property": _Kind(Property, "name value default remove scope lazy_eval", "name"),
    "unless": _Kind(ConditionDirective, "value", "value"),
}


def compile_directive(tag: Tag, compiler: Compiler) -> Node:
    """The node for a tag that has the prefix ``xacro:``, or for any tag of a file that may leave it out."""
    name = directive_name(tag, compiler.unprefixed)
    if name is None:
        return UnprefixedCall(compiler.element(tag), compiler)
    if name not in DIRECTIVES:
        return MacroCall(tag, compiler, compiler.body(tag))
    known = DIRECTIVES[name].attributes
    try:
        node = DIRECTIVES[name].compile(tag, compiler)
    except RosxmlError as error:
        return Fault(tag, error)
    if not known or known.issuperset(tag.attributes):
        return node
    unknown = [key for key in tag.attributes if key not in known and not key.startswith("xmlns:")]
    return UnknownAttributes(node, unknown, known)


def directive_name(tag: Tag, unprefixed: bool) -> str | None:
    """The directive or macro that a tag names, if any."""
    # Real files bind the prefix to many different URIs, so it is the prefix that counts.
    if tag.name.startswith("xacro:"):
        return tag.name.removeprefix("xacro:")
    return tag.name if unprefixed and is_unprefixed_directive(tag.name, tag.attributes, tag.file.root.name) else None


def is_unprefixed_directive(name: str, attributes: dict[str, str], root: str) -> bool:
    if (root, name) == ("launch", "arg"):
        return False
    return name in DIRECTIVES and DIRECTIVES[name].unprefixed_with in attributes
