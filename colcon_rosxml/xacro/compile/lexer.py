"""Splitting text into literal stretches, ``${expressions}`` and ``$(substitutions)``; and macro parameter lists."""

import re
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError

_SPLIT_AT_PLAIN_HOLES = re.compile(r"""(\$\{[^{}$'"]*(?:'[^{}$'"]*'[^{}$'"]*)*\}|\$\([^()$]*\))""").split
# These are compiled on first use, which many runs never come to.
_OPENING = r"(?<!\$)\$+[{(]"
_BRACES = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|['"{}]"""
_PARAMETER = r"""(?x)
    \s*(?: (?P<name>[^\s:=]+) \s* :?= \s* (?P<forward>\^\|?)?
           (?P<default> \$\{.*?\} | \$\(.*?\) | (?:'.*?'|".*?"|[^\s'"])+ | ) (?=\s|$)
         | (?P<bare>\S+) )"""


class MacroParameter(NamedTuple):
    """``name``, ``name:=default``, ``name:=^`` or ``name:=^|default``. A block's name keeps its stars."""

    name: str
    forwards: bool = False
    default: str | None = None


def split_text(text: str) -> list[str]:
    """Literal text and holes in turn, beginning and ending with a literal. Holes keep their brackets.

    ``$${`` and ``$$(`` lose a dollar sign and stay literal.
    """
    parts = _SPLIT_AT_PLAIN_HOLES(text)
    if text.count("$") == len(parts) // 2:
        return parts
    parts, position = [""], 0
    while opening := re.compile(_OPENING).search(text, position):
        start, inside = opening.span()
        parts[-1] += text[position:start]
        if inside - start > 2:
            parts[-1] += opening[0][1:]
            position = inside
        else:
            position = _end_of_hole(text, inside, text[inside - 1]) + 1
            parts += text[start:position], ""
    parts[-1] += text[position:]
    return parts


def split_parameters(text: str) -> list[MacroParameter]:
    if "=" not in text:
        return [MacroParameter(name) for name in text.split()]
    return [
        MacroParameter(found["bare"] or found["name"], bool(found["forward"]), found["default"] or None)
        for found in re.finditer(_PARAMETER, text.rstrip())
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
        for token in re.compile(_BRACES if bracket == "{" else "[()]").finditer(text, start):
            if token[0] in ("'", '"'):
                break  # a quote that is never closed
            depth += (token[0] == bracket) - (token[0] == closing)
            if depth == 0:
                return token.start()
    return first
