"""The root element of a file. Its attributes come before anything that the file defines."""

from collections.abc import Callable
from typing import TypeVar

from colcon_rosxml.core.diagnostics import MissingSettingError, RosxmlError, UndefinedNameError
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.compile.nodes import Body
from colcon_rosxml.xacro.document import Element, Gap, attribute_markup
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Scope

_Attributes = TypeVar("_Attributes")


def expand_root(top: Scope, compiler: Compiler) -> Element:
    """The root element of the result."""
    expansion = top.expansion
    tag = expansion.source.root
    if target := tag.attributes.get("xacro:targetNamespace"):
        tag = tag.renamed(tag.name, without="xmlns")
        tag.attributes["xmlns"] = target
    attributes, body, out = compiler.attributes(tag), compiler.body_of_file(tag.file), Output(tag, expansion.content)
    root = Element(tag.name, attributes.unevaluated, expansion.content, tag, None)
    try:
        if expansion.settings.legacy:
            body.hoist(top)
        root.markup = run_root(body, top, out, attributes.markup)
        if expansion.is_launch:
            declared = {element.attributes.get("name", "") for element in root.walk() if element.name == "arg"}
            expansion.arguments.check_launch_declares(declared)
    except RosxmlError as error:
        if expansion.recovery is None:
            raise
        expansion.carries_on_past(error)
        expansion.content.append(Gap())
    root.markup = attribute_markup(root.attributes | (out.added or {}))
    return root


def run_root(body: Body, scope: Scope, out: Output, attributes: Callable[[Scope], _Attributes]) -> _Attributes:
    """Evaluate the attributes first, as xacro does; but last, if they need what only the content defines."""
    position = scope.expansion.position
    position.at = out.tag
    try:
        early = attributes(scope)
    except (MissingSettingError, UndefinedNameError):
        body.run(scope, out)
        position.at = out.tag
        return attributes(scope)
    body.run(scope, out)
    return early
