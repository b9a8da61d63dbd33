"""Elements as text, laid out as xacro lays them out."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import LimitError, RosxmlError
from colcon_rosxml.core.markup import escape, forbidden_character
from colcon_rosxml.xacro.document import Comment, Content, Element, Verbatim, Written


class Layout(NamedTuple):
    comments: bool = True
    indent: str = "  "
    newline: str = "\n"

    def finished(self, element: Element) -> Written:
        """A child of the root as the text that it will be, which takes a fraction of the memory."""
        return Written(self.text([element], 1, element))

    def text(self, content: list[Content], depth: int, top: Element) -> str:
        """``top`` is where to look for the cause if the text cannot be written."""
        pieces: list[str] = []
        _write_all(content, depth, self, pieces.append)
        text = "".join(pieces)
        pieces.clear()
        if character := forbidden_character(text):
            culprit = next((each for each in top.walk() if character in each.markup + each.text), top)
            hint = "a backslash in text that is pasted into ${} starts an escape; use xacro.arg() or a property"
            raise _at(culprit, RosxmlError(f"XML cannot hold the character {character!a}", hint=hint))
        return text


def _write_all(nodes: Iterable[Content], depth: int, layout: Layout, write: Callable[[str], None]) -> None:
    comments, indent, newline = layout
    margin = indent * depth
    for node in nodes:
        if type(node) is Element:
            children = node.children
            if not children:
                write(f"{margin}<{node.name}{node.markup}/>{newline}")
            elif len(children) == 1 and type(children[0]) is str:
                write(f"{margin}<{node.name}{node.markup}>{escape(children[0])}</{node.name}>{newline}")
            elif depth + 1 < limits.NESTING:
                write(f"{margin}<{node.name}{node.markup}>{newline}")
                _write_all(children, depth + 1, layout, write)
                write(f"{margin}</{node.name}>{newline}")
            else:
                raise _at(node, LimitError(f"elements are nested deeper than the limit of {limits.NESTING}"))
        elif isinstance(node, str):
            if node and not node.isspace():
                write(f"{margin}{escape(node)}{newline}")
        elif isinstance(node, Comment):
            if comments:
                write(f"{margin}<!--{node.text}-->{newline}")
        elif isinstance(node, Verbatim) and not node.markup.startswith("<![CDATA["):
            write(f"{margin}{node.markup}{newline}")
        else:
            write(node.markup)


def _at(element: Element, error: RosxmlError) -> RosxmlError:
    error.place, error.chain, error.is_blamed = element.place, list(element.chain), True
    return error
