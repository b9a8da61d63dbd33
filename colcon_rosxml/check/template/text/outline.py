"""The names that the text of a template defines and uses. Patterns find them several times faster than a parser."""

import keyword
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from colcon_rosxml.core.markup import unescape
from colcon_rosxml.xacro.compile.lexer import MacroParameter, split_parameters

_ATTRIBUTES = r"""((?:[^>"']|"[^"]*"|'[^']*')*)"""
_MACRO_TAG = re.compile(rf"<(/?)(?:xacro:)?macro\b(?![\w.-]){_ATTRIBUTES}>")
_DEFINING_TAG = re.compile(rf"<(?:xacro:)?(property|include)\s{_ATTRIBUTES}>")
_ATTRIBUTE = re.compile(r"""([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_EXPRESSION = re.compile(r"(?<!\$)\$\{([^{}]*)\}")
_IN_EXPRESSION = re.compile(
    r"""\w*'[^']*'|\w*"[^"]*"|\w*&quot;.*?&quot;|\w*&apos;.*?&apos;|&#?\w+;|\w*\$\([^()]*\)\w*|\.\s*\w+|\d\w*"""
    r"|(?P<name>\w+)\b(?!\s*=(?!=))"
)
_BINDS_NAMES = re.compile(r"\b(?:for|lambda)\b|:=")


class WrittenMacro(NamedTuple):
    name: str
    parameters: list[MacroParameter]
    start: int
    end: int
    """Its body lies between these positions."""

    def reads(self, name: str, text: str) -> bool:
        """Whether its body may read a property. ``text`` is that of its file."""
        expressions = _EXPRESSION.findall(text, self.start, self.end)
        return any(name in _IN_EXPRESSION.findall(source) for source in expressions)

    def calls_in(self, text: str) -> Iterator[dict[str, str]]:
        """The attributes of each call."""
        return map(attributes_in, re.findall(rf"<xacro:{re.escape(self.name)}(?![\w.-]){_ATTRIBUTES}>", text))


class Definitions(NamedTuple):
    properties: frozenset[str]
    """With the parameters of macros, which whatever they call can see, and with namespaces."""
    macros: frozenset[str]
    has_computed_names: bool


def attributes_in(markup: str) -> dict[str, str]:
    return {name: unescape(double or single) for name, double, single in _ATTRIBUTE.findall(markup)}


@lru_cache(maxsize=1024)
def macros_in(text: str) -> list[WrittenMacro]:
    """Inner macros come before the one around them."""
    macros, opened = [], []
    for tag in _MACRO_TAG.finditer(text):
        if not tag[1]:
            opened.append(tag)
        if opened and (tag[1] or tag[2].endswith("/")):
            opening = opened.pop()
            attributes = attributes_in(opening[2])
            parameters = split_parameters(attributes.get("params", ""))
            name = attributes.get("name", "").removeprefix("xacro:")
            macros.append(WrittenMacro(name, parameters, opening.end(), max(opening.end(), tag.start())))
    return macros


@lru_cache(maxsize=1024)
def definitions_in(text: str) -> Definitions:
    names = {parameter.name.lstrip("*") for macro in macros_in(text) for parameter in macro.parameters}
    for kind, markup in _DEFINING_TAG.findall(text):
        names.add(attributes_in(markup).get("name" if kind == "property" else "ns", ""))
    macros = frozenset(macro.name for macro in macros_in(text))
    return Definitions(frozenset(names), macros, any("$" in name for name in names))


def properties_read(text: str, start: int, end: int) -> Iterator[tuple[str, int]]:
    """Each name in a ``${}``, with its position. An expression that binds names of its own is left out."""
    for expression in _EXPRESSION.finditer(text, start, end):
        source = expression[1]
        if source.isidentifier():
            names = [source]
        else:
            names = [] if _BINDS_NAMES.search(source) else _IN_EXPRESSION.findall(source)
        yield from ((name, expression.start()) for name in names if name and not keyword.iskeyword(name))
