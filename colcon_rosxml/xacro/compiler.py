"""From a file to a program: nodes with their text split and their expressions compiled."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import chain
from typing import NamedTuple

from lxml import etree

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.xml_reader import (
    XmlElement,
    XmlFile,
    attributes_of,
    namespace_declarations,
    tag_of,
)
from colcon_rosxml.xacro.attributes import AttributeLists, Attributes
from colcon_rosxml.xacro.directives import DIRECTIVES, is_unprefixed_directive
from colcon_rosxml.xacro.directives.macros import Call, UnprefixedCall
from colcon_rosxml.xacro.document import Comment, Content, Element, Verbatim
from colcon_rosxml.xacro.nodes import (
    MANY,
    Batch,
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
_BATCH = 100
_CDATA = "rosxml-cdata"
_EMPTY = Body((), 0, ())


class Era(NamedTuple):
    """The settings that change what a file compiles to."""

    legacy: bool
    unprefixed: bool


class Program:
    """One template file, ready to run. ``name`` is its path before ``--root-dir`` is put in front."""

    def __init__(self, content: bytes | str, path: str, name: str, attribute_lists: AttributeLists, era: Era) -> None:
        self.file = XmlFile(_hide_cdata(decode(content, path) if isinstance(content, bytes) else content), path)
        self.name = name
        self.texts = attribute_lists.texts
        self._attribute_lists = attribute_lists
        self._legacy, self._unprefixed = era
        self._declarations = namespace_declarations(self.file)
        self.root = self.tag(self.file.root, 0)

    @cached_property
    def body(self) -> Body:
        return self.compile_body(self.root)

    def dismantle(self) -> None:
        """Break the reference cycles, all of which pass through here. The program cannot run again."""
        vars(self).clear()

    def tag(self, element: XmlElement, depth: int) -> Tag:
        attributes = attributes_of(element)
        if element in self._declarations:
            attributes = self._declarations[element] | attributes
        return Tag(self, element, tag_of(element), attributes, depth)

    def compile_tag(self, tag: Tag) -> Node:
        if not self._unprefixed and tag.name[:6] != "xacro:":
            return PlainElement(tag, self.compile_attributes(tag), self.compile_body(tag))
        name = self.directive_name(tag)
        if name is None:
            return UnprefixedCall(PlainElement(tag, self.compile_attributes(tag), self.compile_body(tag)))
        try:
            return _compile_directive(name, tag)
        except RosxmlError as error:
            return Fault(tag, error)

    def compile_attributes(self, tag: Tag) -> Attributes:
        return self._attribute_lists[tuple(tag.attributes.items())]

    def compile_body(self, parent: Tag) -> Body:
        element = parent.element
        text, count = element.text, len(element)
        if not text and not count:
            return _EMPTY
        # The legacy order knows its definitions by their nodes, which must therefore last.
        if count <= MANY or self._legacy:
            return self._compile_content(parent, text, element)
        batches = [
            Batch(parent, partial(self._compile_batch, parent, None if number else text, first))
            for number, first in enumerate(_starts_of_batches(element))
        ]
        return Body(batches, 0, None)

    def _compile_child(self, child: XmlElement, depth: int) -> Node | None:
        name = child.tag
        if not isinstance(name, str):
            return None
        if name[0] != "{" and not self._unprefixed and child not in self._declarations:
            # Most tags are plain elements whose names lxml gives as they are written, so this is the way that counts.
            attributes = self._attribute_lists[tuple(child.items())]  # type: ignore[arg-type]
            if attributes.are_as_written:
                tag = Tag(self, child, name, attributes.written, depth)
                return PlainElement(tag, attributes, self.compile_body(tag) if len(child) or child.text else _EMPTY)
        return self.compile_tag(self.tag(child, depth))

    def _compile_batch(self, parent: Tag, text: str | None, first: XmlElement) -> Body:
        return self._compile_content(parent, text, _batch_from(first))

    def _compile_content(self, parent: Tag, text: str | None, children: Iterable[XmlElement]) -> Body:
        body, depth = _BodyBuilder(parent), parent.depth + 1
        after, evaluates_comments, follows_element = None, False, False
        for child in children:
            node = self._compile_child(child, depth)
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
            self._cost += attributes.cost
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


def _batch_from(first: XmlElement) -> Iterator[XmlElement]:
    """A batch ends with an element, after which the compiler needs to remember nothing."""
    for count, child in enumerate(chain([first], first.itersiblings())):
        yield child
        if count >= _BATCH and not isinstance(child, _NOT_ELEMENTS):
            return


def _starts_of_batches(parent: XmlElement) -> Iterator[XmlElement]:
    first: XmlElement | None = parent[0]
    while first is not None:
        yield first
        *_, last = _batch_from(first)
        first = last.getnext()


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
        return Call(tag, tag.program.compile_body(tag))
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
