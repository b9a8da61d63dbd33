"""Splitting text into literal stretches, ``${expressions}`` and ``$(substitutions)``; and macro parameter lists."""

import re
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError

_OPENING = re.compile(r"\$+[{(]").search
_BRACES = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|['"{}]""").finditer
_PARENTHESES = re.compile(r"[()]").finditer
_PARAMETER = re.compile(
    r"""\s*(?: (?P<name>[^\s:=]+) \s* :?= \s* (?P<forward>\^\|?)?
               (?P<default> \$\{.*?\} | \$\(.*?\) | (?:'.*?'|".*?"|[^\s'"])+ | ) (?=\s|$)
             | (?P<bare>\S+) )""",
    re.VERBOSE,
)


class Hole(NamedTuple):
    """A part of a text that is computed: ``${source}`` or ``$(source)``."""

    bracket: str
    source: str

    def __str__(self) -> str:
        return f"${{{self.source}}}" if self.bracket == "{" else f"$({self.source})"


class Parameter(NamedTuple):
    """``name``, ``name:=default``, ``name:=^`` or ``name:=^|default``. A block's name keeps its stars."""

    name: str
    forwards: bool = False
    default: str | None = None


def split_text(text: str) -> list[str | Hole]:
    """The parts of a text, none of them empty. ``$${`` and ``$$(`` lose a dollar sign and stay literal."""
    parts: list[str | Hole] = []
    position = 0
    while opening := _OPENING(text, position):
        start, inside = opening.span()
        if start > position:
            parts.append(text[position:start])
        if inside - start > 2:
            parts.append(opening[0][1:])
            position = inside
        else:
            bracket = text[inside - 1]
            end = _end_of_hole(text, inside, bracket)
            parts.append(Hole(bracket, text[inside:end]))
            position = end + 1
    if position < len(text):
        parts.append(text[position:])
    return parts


def split_parameters(text: str) -> list[Parameter]:
    return [
        Parameter(found["bare"] or found["name"], bool(found["forward"]), found["default"] or None)
        for found in _PARAMETER.finditer(text.rstrip())
    ]


def _end_of_hole(text: str, start: int, bracket: str) -> int:
    """xacro stops at the first closing bracket. That cannot work where it closes something else, so there we go on."""
    closing = "}" if bracket == "{" else ")"
    first = text.find(closing, start)
    if first < 0:
        raise RosxmlError(f"'${bracket}' is never closed", hint=f"write $${bracket} for the text ${bracket}")
    inside = text[start:first]
    if bracket in inside or (bracket == "{" and (inside.count("'") % 2 or inside.count('"') % 2)):
        depth = 1
        for token in (_BRACES if bracket == "{" else _PARENTHESES)(text, start):
            if token[0] in ("'", '"'):
                break  # a quote that is never closed
            depth += (token[0] == bracket) - (token[0] == closing)
            if depth == 0:
                return token.start()
    return first
