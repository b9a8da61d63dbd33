"""``--includes``: a template with its includes written out, and nothing else expanded."""

from functools import partial

from colcon_rosxml.core.diagnostics import INCLUDED_FROM, RosxmlError
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.directives.includes import IncludeDirective
from colcon_rosxml.xacro.directives.table import directive_name
from colcon_rosxml.xacro.document import Element, attribute_markup, content_of
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Scope
from colcon_rosxml.xacro.source import Tag


def inline_includes(top: Scope, compiler: Compiler) -> Element:
    return _element(compiler, top.expansion.source.root, top)


def _element(compiler: Compiler, tag: Tag, scope: Scope) -> Element:
    inner = Output(tag, [])
    _content(compiler, scope, inner)
    return Element(tag.name, attribute_markup(tag.attributes | (inner.added or {})), inner.nodes, tag, None)


def _content(compiler: Compiler, scope: Scope, out: Output) -> None:
    parent = out.tag
    scope.expansion.budget.spend_memory(sum(map(len, parent.attributes.values())) + len(parent.element.text or ""))
    out.nodes += filter(None, [parent.element.text])
    for child in parent.element:
        if isinstance(child.tag, str):
            _child(compiler, parent.file.tag(child, parent.depth + 1), scope, out)
        else:
            out.nodes.append(content_of(child))
        out.nodes += filter(None, [child.tail])


def _child(compiler: Compiler, tag: Tag, scope: Scope, out: Output) -> None:
    scope.expansion.position.at = tag
    name = directive_name(tag, compiler.unprefixed)
    if name == "include":
        _inline(compiler, tag, scope, out)
        return
    if name in ("arg", "property") and tag.depth == 1:
        compiler.node(tag).run(scope, Output(tag, []))  # a file name may need it
    out.nodes.append(_element(compiler, tag, scope))


def _inline(compiler: Compiler, tag: Tag, scope: Scope, out: Output) -> None:
    expansion = scope.expansion
    if tag.attributes.get("ns"):
        raise RosxmlError("an include with a namespace cannot be written out")
    for root in IncludeDirective(tag, compiler).roots(scope):
        inner = Output(root, out.nodes)
        expansion.position.descend(INCLUDED_FROM, partial(_content, compiler), scope, inner)
        out.lift_namespaces(inner, expansion.messages)
        if "xmlns:xacro" in root.attributes and "xmlns:xacro" not in expansion.source.root.attributes:
            out.add_attribute("xmlns:xacro", root.attributes["xmlns:xacro"])
