"""From a file to a program: nodes with their text split and their expressions compiled."""

import re
from collections.abc import Iterable

from lxml import etree

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.xml_reader import XmlElement, XmlFile, attributes_of, namespace_declarations, tag_of
from colcon_rosxml.xacro.directives import DIRECTIVES, is_unprefixed_directive
from colcon_rosxml.xacro.directives.macros import Call, UnprefixedCall
from colcon_rosxml.xacro.document import Comment, Content, Element, Verbatim
from colcon_rosxml.xacro.nodes import (
    Body,
    ComputedComment,
    ComputedText,
    Constant,
    Fault,
    Node,
    PlainElement,
    UnknownAttributes,
)
from colcon_rosxml.xacro.source import Tag, Tail
from colcon_rosxml.xacro.text import Texts

_CDATA = "rosxml-cdata"
_EMPTY = Body((), 0)


class Program:
    """One template file, ready to run. ``name`` is its path before ``--root-dir`` is put in front."""

    def __init__(self, content: bytes | str, path: str, name: str, texts: Texts, unprefixed: bool) -> None:
        self.file = XmlFile(_hide_cdata(decode(content, path) if isinstance(content, bytes) else content), path)
        self.name = name
        self.texts = texts
        self._unprefixed = unprefixed
        self._declarations = namespace_declarations(self.file)
        self.root = self.tag(self.file.root, 0)

    def tag(self, element: XmlElement, depth: int) -> Tag:
        attributes = attributes_of(element)
        if element in self._declarations:
            attributes = self._declarations[element] | attributes
        return Tag(self, element, tag_of(element), attributes, depth)

    def compile_tag(self, tag: Tag) -> Node:
        if self.directive_name(tag) is not None:
            try:
                return _compile_directive(tag)
            except RosxmlError as error:
                return Fault(tag, error)
        return UnprefixedCall(tag) if self._unprefixed else PlainElement(tag)

    def compile_body(self, parent: Tag) -> Body:
        element = parent.element
        if not len(element) and not element.text:
            return _EMPTY
        body = _BodyBuilder(parent)
        text, after = element.text, None
        evaluates_comments = follows_element = False
        for child in element:
            node = self.compile_tag(self.tag(child, parent.depth + 1)) if isinstance(child.tag, str) else None
            is_element = type(node) is PlainElement
            # Blank text matters only to the removal of comments, which never gets past an element.
            if text and not ((is_element or follows_element) and text.isspace()):
                body.add_text(text, after)
            evaluates_comments = evaluates_comments and node is None and not (text and text.strip())
            if node is not None:
                body.add_node(node)
            elif not isinstance(content := content_of(child), Comment):
                body.add_constant(content, len(content.markup))
            elif "xacro:eval-comments" in content.text:
                evaluates_comments = "xacro:eval-comments:off" not in content.text
            elif evaluates_comments:
                body.add_node(ComputedComment(Tag(self, child, "", {}, 0), self.texts[content.text]))
            else:
                body.add_constant(content, len(content.text))
            text, after, follows_element = child.tail, child, is_element
        if text and not (follows_element and text.isspace()):
            body.add_text(text, after)
        return Body(body.nodes, body.cost)

    def surroundings(self) -> tuple[tuple[Comment | Verbatim, ...], tuple[Comment | Verbatim, ...]]:
        """What stands before the root element, and what after it."""
        root = self.file.root
        before = _contents(root.itersiblings(preceding=True))[::-1]
        if "<!DOCTYPE" in self.file.text and (doctype := root.getroottree().docinfo.doctype):  # type: ignore[attr-defined]
            before = (*before, Verbatim(doctype))
        return before, _contents(root.itersiblings())

    def directive_name(self, tag: Tag) -> str | None:
        """The directive or macro that a tag names, if any."""
        # Real files bind the prefix to many different URIs, so it is the prefix that counts.
        if tag.name.startswith("xacro:"):
            return tag.name.removeprefix("xacro:")
        if self._unprefixed and is_unprefixed_directive(tag.name, tag.attributes, self.root.name):
            return tag.name
        return None


class _BodyBuilder:
    """Gathers the nodes of a body, joins neighbouring constants, and adds up the cost."""

    __slots__ = ("_constants", "_parent", "cost", "nodes")

    def __init__(self, parent: Tag) -> None:
        self._parent = parent
        self._constants: list[Content] | None = None
        self.nodes: list[Node] = []
        self.cost = 0

    def add_constant(self, content: Content, size: int) -> None:
        if self._constants is None:
            self._constants = []
            self.nodes.append(Constant(self._parent, self._constants))
        self._constants.append(content)
        self.cost += size // limits.BYTES_PER_STEP

    def add_text(self, text: str, after: XmlElement | None) -> None:
        if "$" not in text:
            self.add_constant(text, len(text))
            return
        program = self._parent.program
        self.add_node(
            ComputedText(self._parent if after is None else Tail(program, after, "", {}, 0), program.texts[text])
        )

    def add_node(self, node: Node) -> None:
        tag = node.tag
        self.cost += 1 + len(tag.attributes)
        if type(node) is PlainElement:
            self.cost += len(node.pattern) // limits.BYTES_PER_STEP
            if node.children is not None:
                self.cost += node.body.cost
                # An element directly inside a directive or a root is made anew each time, to know who called for it.
                if not node.holes and self._parent.depth and not self._parent.name.startswith("xacro:"):
                    self.add_constant(Element(tag.name, node.pattern, node.children, tag, None), 0)
                    return
        self.nodes.append(node)
        self._constants = None


def content_of(node: XmlElement) -> Comment | Verbatim:
    """A comment, CDATA section or processing instruction."""
    if isinstance(node, etree._Comment):
        return Comment(node.text or "")
    target: str = node.target  # type: ignore[attr-defined]
    if target == _CDATA:
        return Verbatim(bytes.fromhex(node.text or "").decode())
    return Verbatim(f"<?{target} {node.text or ''}?>")


def _contents(nodes: Iterable[XmlElement]) -> tuple[Comment | Verbatim, ...]:
    return tuple(map(content_of, nodes))


def _compile_directive(tag: Tag) -> Node:
    directive = DIRECTIVES.get(tag.name.removeprefix("xacro:"))
    if directive is None:
        return Call(tag)
    node, known = directive.compile(tag), directive.attributes
    if known is None or known.issuperset(tag.attributes):
        return node
    return UnknownAttributes(
        node, [name for name in tag.attributes if name not in known and name[:6] != "xmlns:"], known
    )


def _hide_cdata(text: str) -> str:
    """xacro leaves CDATA unevaluated, but lxml merges it into the text. So it travels as a processing instruction."""

    def hidden(found: re.Match[str]) -> str:
        if not found[0].startswith("<!["):
            return found[0]
        lines = "\n" * found[0].count("\n")
        return f"<?{_CDATA} {found[0].encode().hex()}{lines}?>"

    if "<![CDATA[" not in text:
        return text
    return re.sub(r"<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>", hidden, text, flags=re.DOTALL)
