"""From a file to a program: nodes with their text split and their expressions compiled."""

import re
from collections.abc import Iterable

from lxml import etree

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.xml_reader import XmlElement, XmlFile, attributes_of, namespace_declarations, tag_of
from colcon_rosxml.xacro.attributes import AttributeLists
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

_NOT_ELEMENTS = (etree._Comment, etree._ProcessingInstruction)
_CDATA = "rosxml-cdata"
_EMPTY = Body((), 0, ())


class Program:
    """One template file, ready to run. ``name`` is its path before ``--root-dir`` is put in front."""

    def __init__(
        self, content: bytes | str, path: str, name: str, attribute_lists: AttributeLists, unprefixed: bool
    ) -> None:
        self.file = XmlFile(_hide_cdata(decode(content, path) if isinstance(content, bytes) else content), path)
        self.name = name
        self.texts = attribute_lists.texts
        self._attribute_lists = attribute_lists
        self._unprefixed = unprefixed
        self._declarations = namespace_declarations(self.file)
        self.bodies: dict[Tag, Body] = {}
        self.root = self.tag(self.file.root, 0)

    def dismantle(self) -> None:
        """Break the reference cycles, all of which pass through here. The program cannot run again."""
        self.bodies.clear()
        del self.root

    def tag(self, element: XmlElement, depth: int) -> Tag:
        attributes = attributes_of(element)
        if element in self._declarations:
            attributes = self._declarations[element] | attributes
        return Tag(self, element, tag_of(element), attributes, depth)

    def compile_tag(self, tag: Tag) -> Node:
        if not self._unprefixed and tag.name[:6] != "xacro:":
            return self.compile_element(tag)
        name = self.directive_name(tag)
        try:
            return UnprefixedCall(tag) if name is None else _compile_directive(name, tag)
        except RosxmlError as error:
            return Fault(tag, error)

    def compile_element(self, tag: Tag) -> PlainElement:
        attributes = self._attribute_lists[tuple(tag.attributes.items())]
        return PlainElement(tag, attributes, tag.body if self._unprefixed else self.compile_body(tag))

    def compile_body(self, parent: Tag) -> Body:
        element = parent.element
        text, after = element.text, None
        if not text and not len(element):
            return _EMPTY
        body = _BodyBuilder(parent)
        evaluates_comments = follows_element = False
        for child in element:
            node = None if isinstance(child, _NOT_ELEMENTS) else self.compile_tag(self.tag(child, parent.depth + 1))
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
        return body.finish()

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

    __slots__ = ("_constants", "_cost", "_nodes", "_parent")

    def __init__(self, parent: Tag) -> None:
        self._parent = parent
        self._nodes: list[Node] = []
        self._constants: list[Content] = []
        self._cost = 0

    def add_constant(self, content: Content, size: int) -> None:
        self._constants.append(content)
        self._cost += size // limits.BYTES_PER_STEP

    def add_text(self, text: str, after: XmlElement | None) -> None:
        if "$" not in text:
            self.add_constant(text, len(text))
            return
        program = self._parent.program
        tag = self._parent if after is None else Tail(program, after, "", {}, 0)
        self.add_node(ComputedText(tag, program.texts[text]))

    def add_node(self, node: Node) -> None:
        tag, parent = node.tag, self._parent
        if type(node) is not PlainElement:
            self._cost += 1 + 2 * len(tag.attributes)
        else:
            attributes, body = node.attributes, node.body
            self._cost += 1 + len(attributes.holes) + len(attributes.pattern) // limits.BYTES_PER_STEP
            if body.constant is not None:
                self._cost += body.cost
                # An element directly inside a directive or a root is made anew each time, to know who called for it.
                if not attributes.holes and parent.depth and parent.name[:6] != "xacro:":
                    self._constants.append(Element(tag.name, attributes.pattern, body.constant, tag, None))
                    return
        if self._constants:
            self._nodes.append(Constant(parent, self._constants))
            self._constants = []
        self._nodes.append(node)

    def finish(self) -> Body:
        constant = None if self._nodes else self._constants
        if self._constants:
            self._nodes.append(Constant(self._parent, self._constants))
        return Body(self._nodes, self._cost, constant)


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


def _compile_directive(name: str, tag: Tag) -> Node:
    directive = DIRECTIVES.get(name)
    if directive is None:
        return Call(tag)
    node, known = directive.compile(tag), directive.attributes
    if known is None or known.issuperset(tag.attributes):
        return node
    unknown = [key for key in tag.attributes if key not in known and not key.startswith("xmlns:")]
    return UnknownAttributes(node, unknown, known)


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
