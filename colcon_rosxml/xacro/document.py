"""The result of an expansion. Parts of it are shared with the compiled file, so nothing here is ever changed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Diagnostic, Place, Step
from colcon_rosxml.core.markup import escape, unescape
from colcon_rosxml.core.xml_reader import XmlElement, is_comment
from colcon_rosxml.xacro.source import CDATA, Caller, SourceFile, Tag, chain_of


class Comment(NamedTuple):
    text: str


class Verbatim(NamedTuple):
    """A CDATA section, processing instruction or document type, which is written as it was read."""

    markup: str


class Written:
    """An element that has already been laid out."""

    __slots__ = ("markup",)

    def __init__(self, markup: str) -> None:
        self.markup = markup


class Gap:
    """Stands where a tag or a text was skipped because of an error, or for the attributes of the element around it."""

    __slots__ = ("in_attributes",)
    markup = ""

    def __init__(self, in_attributes: bool = False) -> None:
        self.in_attributes = in_attributes


class Element:
    """Its attributes are kept as the markup that will be written, which is both the smallest and the fastest."""

    __slots__ = ("caller", "children", "markup", "name", "tag")

    def __init__(self, name: str, markup: str, children: "Sequence[Content]", tag: Tag, caller: Caller | None) -> None:
        self.name = name
        self.markup = markup
        self.children = children
        self.tag = tag
        self.caller = caller

    @property
    def attributes(self) -> dict[str, str]:
        pieces = self.markup.split('"')
        values = map(unescape, pieces[1::2]) if "&" in self.markup else pieces[1::2]
        return {name[1:-1]: value for name, value in zip(pieces[::2], values, strict=False)}

    @property
    def text(self) -> str:
        return "".join([child for child in self.children if isinstance(child, str)])

    @property
    def place(self) -> Place:
        """Where the template has this element."""
        return self.tag.place()

    @property
    def chain(self) -> tuple[Step, ...]:
        """The calls and includes that led to it. A constant part of another element has none of its own."""
        return chain_of(self.caller)

    def elements(self, name: str | None = None) -> list["Element"]:
        """The child elements, or those of one name."""
        if name is None:
            return [child for child in self.children if isinstance(child, Element)]
        return [child for child in self.children if isinstance(child, Element) and child.name == name]

    def walk(self) -> Iterator["Element"]:
        """This element and all below it, in document order."""
        stack = [self]
        while stack:
            yield (element := stack.pop())
            if element.children:
                stack += reversed(element.elements())


Content = Element | Comment | Verbatim | Written | Gap | str


class Document(NamedTuple):
    before: tuple[Comment | Verbatim, ...]
    root: Element
    after: tuple[Comment | Verbatim, ...]
    warnings: tuple[Diagnostic, ...]
    """What xacro would have printed, messages of the template's own included."""
    own_messages: tuple[Diagnostic, ...] = ()
    """Those of the warnings that the template asked for, as with ``xacro.warning()``."""
    arguments: Mapping[str, str] = {}
    """The arguments that the template has read, with their values."""


def attribute_markup(attributes: Mapping[str, str]) -> str:
    """Attributes in xacro's order, which is the alphabet's."""
    return "".join([f' {name}="{escape(value)}"' for name, value in sorted(attributes.items())])


def content_of(node: XmlElement) -> Comment | Verbatim:
    """A comment, CDATA section or processing instruction."""
    if is_comment(node):
        return Comment(node.text or "")
    target: str = node.target  # type: ignore[attr-defined]
    if target == CDATA:
        return Verbatim(bytes.fromhex(node.text or "").decode())
    return Verbatim(f"<?{target} {node.text or ''}?>")


def around_root(file: SourceFile) -> tuple[tuple[Comment | Verbatim, ...], tuple[Comment | Verbatim, ...]]:
    """What stands before a file's root element, and what after it."""
    root = file.xml.root
    before = tuple(map(content_of, root.itersiblings(preceding=True)))[::-1]
    if "<!DOCTYPE" in file.xml.text and (doctype := root.getroottree().docinfo.doctype):  # type: ignore[attr-defined]
        before = (*before, Verbatim(doctype))
    return before, tuple(map(content_of, root.itersiblings()))
