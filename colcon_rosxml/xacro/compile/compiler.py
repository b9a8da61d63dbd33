"""From the tags of a file to nodes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import chain

from colcon_rosxml.core import limits
from colcon_rosxml.core.xml_reader import XmlElement
from colcon_rosxml.xacro.compile.attributes import AttributeLists, CompiledAttributes
from colcon_rosxml.xacro.compile.nodes import (
    MANY,
    Batch,
    Body,
    ComputedComment,
    ComputedText,
    Constant,
    Node,
    PlainElement,
)
from colcon_rosxml.xacro.compile.text import Texts
from colcon_rosxml.xacro.document import Comment, Content, Element, content_of
from colcon_rosxml.xacro.run.scope import Text
from colcon_rosxml.xacro.source import SourceFile, Tag, Tail

_BATCH = 100
_EMPTY = Body((), 0, ())


class Compiler:
    """Compiles by one set of rules. It knows no directive: ``compile_directive`` gets each tag that may be one."""

    def __init__(
        self,
        attribute_lists: AttributeLists,
        compile_directive: Callable[[Tag, Compiler], Node],
        directive_names: Collection[str],
        legacy: bool,
        unprefixed: bool,
    ) -> None:
        self.texts = attribute_lists.texts
        self.directive_names = directive_names
        self.unprefixed = unprefixed
        self._attribute_lists, self._compile_directive, self._legacy = attribute_lists, compile_directive, legacy
        self._files: dict[tuple[str, str], tuple[SourceFile, Body]] = {}

    def body_of_file(self, file: SourceFile) -> Body:
        """The content of a file's root element. It is kept until the file changes."""
        known = self._files.get((file.xml.path, file.name))
        if known is None or known[0] is not file:
            known = self._files[file.xml.path, file.name] = file, self.body(file.root)
        return known[1]

    def clear(self) -> None:
        self._files.clear()

    def node(self, tag: Tag) -> Node:
        return self._compile_directive(tag, self) if self.unprefixed or tag.name[:6] == "xacro:" else self.element(tag)

    def element(self, tag: Tag) -> PlainElement:
        return PlainElement(tag, self.attributes(tag), self.body(tag))

    def attributes(self, tag: Tag) -> CompiledAttributes:
        return self._attribute_lists[tuple(tag.attributes.items())]

    def text(self, tag: Tag, attribute: str) -> Text:
        """A required attribute, compiled."""
        return self.texts[tag.required(attribute)]

    def computed_attributes(self, tag: Tag) -> list[Text]:
        """The attributes with something to evaluate. xacro does so even where it then drops the tag."""
        return [self.texts[value] for name, value in tag.attributes.items() if "$" in value and name[:6] != "xacro:"]

    def body(self, parent: Tag) -> Body:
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

    def _compile_child(self, file: SourceFile, child: XmlElement, depth: int) -> Node | None:
        name = child.tag
        if not isinstance(name, str):
            return None
        if name[0] != "{" and not self.unprefixed and child not in file.declarations:
            # Most tags are plain elements whose names lxml gives as they are written, so this is the way that counts.
            attributes = self._attribute_lists[tuple(child.items())]  # type: ignore[arg-type]
            if attributes.are_as_written:
                tag = Tag(file, child, name, attributes.written, depth)
                return PlainElement(tag, attributes, self.body(tag) if len(child) or child.text else _EMPTY)
        return self.node(file.tag(child, depth))

    def _compile_batch(self, parent: Tag, text: str | None, first: XmlElement) -> Body:
        return self._compile_content(parent, text, _batch_from(first))

    def _compile_content(self, parent: Tag, text: str | None, children: Iterable[XmlElement]) -> Body:
        body, file, depth = _BodyBuilder(parent, self.texts), parent.file, parent.depth + 1
        after, evaluates_comments, follows_element = None, False, False
        for child in children:
            node = self._compile_child(file, child, depth)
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
                body.add_node(ComputedComment(Tag(file, child, "", {}, 0), self.texts[content.text]))
            else:
                body.add_constant(content, len(content.text))
            text, after, follows_element = child.tail, child, is_element
        if text and not (follows_element and text.isspace()):
            body.add_text(text, after)
        return body.finish()


class _BodyBuilder:
    """Gathers the nodes of a body, joins neighbouring constants, and adds up the cost."""

    __slots__ = ("_constants", "_cost", "_nodes", "_parent", "_texts")

    def __init__(self, parent: Tag, texts: Texts) -> None:
        self._parent, self._texts = parent, texts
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
        tag = self._parent if after is None else Tail(self._parent.file, after, "", {}, 0)
        self.add_node(ComputedText(tag, self._texts[text]))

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
        if count >= _BATCH and isinstance(child.tag, str):
            return


def _starts_of_batches(parent: XmlElement) -> Iterator[XmlElement]:
    first: XmlElement | None = parent[0]
    while first is not None:
        yield first
        *_, last = _batch_from(first)
        first = last.getnext()
