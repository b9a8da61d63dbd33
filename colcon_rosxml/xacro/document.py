"""The result of an expansion. Parts of it are shared with the compiled program, so nothing here is ever changed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Diagnostic, Place, Step
from colcon_rosxml.core.markup import escape, unescape
from colcon_rosxml.xacro.source import Tag, Trail, chain_of


class Comment(NamedTuple):
    text: str


class Verbatim(NamedTuple):
    """A CDATA section, processing instruction or document type, which is written as it was read."""

    markup: str


class Written(NamedTuple):
    """An element that has already been laid out."""

    markup: str


class Element:
    """Its attributes are kept as the markup that will be written, which is both the smallest and the fastest."""

    __slots__ = ("children", "markup", "name", "tag", "trail")

    def __init__(self, name: str, markup: str, children: Sequence[Content], tag: Tag, trail: Trail | None) -> None:
        self.name = name
        self.markup = markup
        self.children = children
        self.tag = tag
        self.trail = trail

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
        return chain_of(self.trail)

    def elements(self, name: str | None = None) -> list[Element]:
        """The child elements, or those of one name."""
        return [child for child in self.children if isinstance(child, Element) and name in (None, child.name)]

    def walk(self) -> Iterator[Element]:
        """This element and all below it, in document order."""
        stack = [self]
        while stack:
            yield (element := stack.pop())
            if element.children:
                stack += reversed(element.elements())


Content = Element | Comment | Verbatim | Written | str


class Document(NamedTuple):
    before: tuple[Comment | Verbatim, ...]
    root: Element
    after: tuple[Comment | Verbatim, ...]
    warnings: tuple[Diagnostic, ...]
    """What xacro would have printed, messages of the template's own included."""


def attribute_markup(attributes: Mapping[str, str]) -> str:
    """Attributes in xacro's order, which is the alphabet's."""
    return "".join([f' {name}="{escape(value)}"' for name, value in sorted(attributes.items())])
