"""``--includes``: a template with its includes written out, and nothing else expanded."""

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.xacro.compiler import content_of
from colcon_rosxml.xacro.directives.includes import Include
from colcon_rosxml.xacro.document import Document, Element, attribute_markup
from colcon_rosxml.xacro.expansion import Expansion
from colcon_rosxml.xacro.output import Output
from colcon_rosxml.xacro.scope import Scope
from colcon_rosxml.xacro.source import Tag


def inline_includes(expansion: Expansion) -> Document:
    return expansion.run(lambda: _element(expansion.program.root, expansion.top))


def _element(tag: Tag, scope: Scope) -> Element:
    inner = Output(tag, [])
    _content(scope, inner)
    return Element(tag.name, attribute_markup(tag.attributes | (inner.added or {})), inner.nodes, tag, None)


def _content(scope: Scope, out: Output) -> None:
    parent, expansion = out.tag, scope.expansion
    expansion.spend_memory(sum(map(len, parent.attributes.values())) + len(parent.element.text or ""))
    out.nodes += filter(None, [parent.element.text])
    for child in parent.element:
        if not isinstance(child.tag, str):
            out.nodes.append(content_of(child))
        elif (tag := parent.program.tag(child, parent.depth + 1)).program.directive_name(tag) == "include":
            _inline(tag, scope, out)
        else:
            if parent.program.directive_name(tag) in ("arg", "property") and parent.depth == 0:
                expansion.at = tag  # a file name may need it
                parent.program.compile_tag(tag).run(scope, Output(tag, []))
            out.nodes.append(_element(tag, scope))
        out.nodes += filter(None, [child.tail])


def _inline(tag: Tag, scope: Scope, out: Output) -> None:
    expansion = scope.expansion
    expansion.at = tag
    if tag.attributes.get("ns"):
        raise RosxmlError("an include with a namespace cannot be written out")
    for root in Include(tag).roots(scope):
        inner = Output(root, out.nodes)
        expansion.descend("included from", _content, scope, inner)
        out.lift_namespaces(inner, expansion)
        if "xmlns:xacro" in root.attributes and "xmlns:xacro" not in expansion.program.root.attributes:
            out.add_attribute("xmlns:xacro", root.attributes["xmlns:xacro"])
