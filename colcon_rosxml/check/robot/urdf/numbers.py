"""Numbers as urdfdom reads them, which is stricter than Python in some ways and looser in others."""

import math
import re

_NUMBER = re.compile(r"\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII).fullmatch
_VALUE_WITH_BREAK = r"""=\s*(?:"([^"<\t\n]*[\t\n][^"<]*)"|'([^'<\t\n]*[\t\n][^'<]*)')"""

Spelling = tuple[int, str, str, str]
"""The line and name of a tag, and the name and value of one of its attributes."""


def numbers_in(text: str, is_list: bool) -> list[float] | None:
    """The numbers of a text, or None if urdfdom refuses it. Only blanks separate; nothing may follow a single one."""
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
    if any(it in "*/({" or ("a" <= it <= "z" and it != "e") for it in text.replace("nan", "").replace("inf", "")):
        return "a property or a calculation must stand inside ${}"
    if any(it in text for it in "\t\n\r"):
        return "urdfdom takes no tab or line break after a number: use blanks"
    if text.endswith(" ") and wanted == "a number":
        return "remove the blank after the number"
    return f"write {wanted}"


def values_as_written(text: str) -> dict[Spelling, str]:
    """The attributes that hold a tab or a line break.

    TinyXML, under urdfdom, keeps those. Any true XML parser makes blanks of them, so we must search the text.
    """
    written: dict[Spelling, str] = {}
    line, position = 1, 0
    for found in re.finditer(_VALUE_WITH_BREAK, text):
        start, value = text.rfind("<", 0, found.start()) + 1, found[1] or found[2]
        line, position = line + text.count("\n", position, start), start
        if words := text[start : found.start()].split():
            written[line, words[0], words[-1], value.replace("\t", " ").replace("\n", " ")] = value
    return written
