"""Numbers as urdfdom reads them, which is stricter than Python in some ways and looser in others."""

import math
import re

_NUMBER = re.compile(r"\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII).fullmatch
_BROKEN_VALUE = r"""="[^"<\t\n\r]*[\t\n\r]|='[^'<\t\n\r]*[\t\n\r]"""
_START_TAG = r"""<([\w:]+)((?:\s+[\w:]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))+)"""
_ATTRIBUTE = r"""([\w:]+)\s*=\s*(["'])(.*?)\2"""

Spelling = tuple[int, str, str, str]
"""The line and name of a tag, and the name and value of one of its attributes."""


def numbers_in(text: str, is_list: bool) -> list[float] | None:
    """None if urdfdom refuses the text. Only a blank separates numbers, and nothing may follow a single one."""
    words = [word for word in text.split(" ") if word] if is_list else [text]
    if not all(map(_NUMBER, words)):
        return None
    values = list(map(float, words))
    return values if all(map(math.isfinite, values)) else None


def hint_for(text: str, wanted: str) -> str:
    if "," in text:
        return "separate numbers with blanks, and write a decimal point"
    if "${" in text or "$(" in text:
        return "only a file that goes through xacro can use ${} and $()"
    if re.search(r"[*/({]|[a-df-z]", text.replace("nan", "").replace("inf", "")):
        return "a property or a calculation must stand inside ${}"
    if re.search(r"[\t\n\r]", text):
        return "urdfdom takes no tab or line break after a number: use blanks"
    if text.endswith(" ") and wanted == "a number":
        return "remove the blank after the number"
    return f"write {wanted}"


def values_as_written(text: str) -> dict[Spelling, str]:
    """The attributes that hold a tab or a line break.

    XML makes blanks of those, and so does xacro. TinyXML, under urdfdom, keeps them.
    """
    written: dict[Spelling, str] = {}
    line, position = 1, 0
    for tag in re.finditer(_START_TAG, text) if re.search(_BROKEN_VALUE, text) else ():
        line, position = line + text.count("\n", position, tag.start()), tag.start()
        for name, _, value in re.findall(_ATTRIBUTE, tag[2], re.DOTALL):
            if (as_read := re.sub(r"\r\n|[\t\n\r]", " ", value)) != value:
                written[line, tag[1], name, as_read] = value
    return written
