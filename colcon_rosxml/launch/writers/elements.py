"""What the flat writers share: XML elements, their layout, and values as YAML."""

import os
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.core.markup import as_comment, escape_exactly, forbidden_character

_UNPRINTABLE = '["\\\\\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]'
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


class FlatTag(NamedTuple):
    tag: str
    attributes: dict[str, str]
    children: list["FlatTag"]
    text: str = ""
    place: Place | None = None
    """What it stands for in the sources."""


def element(tag: str, attributes: Iterable[tuple[str, str | None]] = (), children: Iterable[FlatTag] = ()) -> FlatTag:
    """An element with those of the attributes that have a value."""
    return FlatTag(tag, {name: value for name, value in attributes if value is not None}, list(children))


def pair_elements(tag: str, first: str, second: str, pairs: Iterable[tuple[str, str]]) -> list[FlatTag]:
    return [FlatTag(tag, {first: one, second: other}, []) for one, other in pairs]


def write_launch(path: str, elements: Iterable[FlatTag], spell: Callable[[str], str] = str) -> str:
    """A whole file, in which a comment marks each change of source file. ``spell`` rewrites attribute values."""
    banner = as_comment(f"Flattened by rosxml from {os.path.basename(path)}. Edit that file, not this one.")
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', f"<!-- {banner} -->", "<launch>"]
    source = path

    def write(item: FlatTag, indent: str, place: Place) -> None:
        nonlocal source
        place = item.place or place
        if item.place and place.file != source:
            source = place.file
            lines.extend(["", f"{indent}<!-- {as_comment(os.path.basename(source))} -->"])
        attributes = "".join([f' {name}="{escape_exactly(spell(value))}"' for name, value in item.attributes.items()])
        if character := forbidden_character(attributes):
            raise RosxmlError(f"a flat file cannot hold the character U+{ord(character):04X}", place)
        start = f"{indent}<{item.tag}{attributes}"
        if item.children:
            lines.append(f"{start}>")
            for child in item.children:
                write(child, indent + "  ", place)
            lines.append(f"{indent}</{item.tag}>")
        else:
            lines.append(f"{start}>{_character_data(item.text)}</{item.tag}>" if item.text else f"{start}/>")

    for item in elements:
        write(item, "  ", Place(path))
    return "\n".join([*lines, "</launch>", ""])


def _character_data(text: str) -> str:
    if "<" in text or "&" in text or "]]>" in text:
        return f"<![CDATA[{text.replace(']]>', ']]]]><![CDATA[>')}]]>"
    return text


def as_yaml(value: Any) -> str:
    """One line of YAML 1.1 with every string in double quotes. PyYAML's dumper is slow, and may wrap or alias."""
    if isinstance(value, str):
        return (
            '"' + re.sub(_UNPRINTABLE, lambda found: _ESCAPES.get(found[0]) or f"\\u{ord(found[0]):04x}", value) + '"'
        )
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        text = repr(value).replace("inf", ".inf").replace("nan", ".nan")
        return text if "." in text else text.replace("e", ".0e")
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_yaml, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{as_yaml(key)}: {as_yaml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, set):
        return "!!set {" + ", ".join(sorted(map(as_yaml, value))) + "}"
    if isinstance(value, bytes):
        from base64 import b64encode

        return f'!!binary "{b64encode(value).decode()}"'
    if hasattr(value, "isoformat"):
        return f'!!timestamp "{value.isoformat()}"'
    return "null" if value is None else str(value)
