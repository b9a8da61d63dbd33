"""Names that a macro uses and that nothing defines, found without calling it."""

import os
import re
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.check.template.text.outline import (
    Definitions,
    attributes_in,
    definitions_in,
    macros_in,
    properties_read,
)
from colcon_rosxml.check.template.text.related import network_of, own_text, place_in, related_texts
from colcon_rosxml.core.diagnostics import Diagnostic, Place, did_you_mean
from colcon_rosxml.xacro.directives.table import DIRECTIVES
from colcon_rosxml.xacro.predefined.symbols import PREDEFINED

UNDEFINED_NAME = Rule(
    "undefined-name",
    "warning",
    """A macro, or a branch that is off, uses a property or a macro that is not defined.

    xacro stops there as soon as somebody calls the macro or turns the branch on. The name is defined neither in this
    file, nor in a file that includes it, nor in anything that those include. It is a note if no robot includes
    the file and other templates define the name, since the file's users may be meant to do so too.
    """,
    gives_way_to=("broken-file",),
)
_CALL = re.compile(r"<xacro:(?:[\w-]+\.)*([\w-]+)")
_CONDITION = re.compile(r"<(/?)xacro:(?:if|unless)\b")


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    text = own_text(file)
    uses = _uses_in(text)
    known = [definitions_in(text)]
    if not (unknown := _without(uses, known[0])):
        return
    for other in related_texts(file):
        if other is None:
            return
        known.append(definitions_in(other))
        if not (unknown := _without(unknown, known[-1])):
            return
    for (kind, name), position in unknown.items():
        is_tested_first = f"'{name}' in " in text
        if not is_tested_first and not _is_in_unread_property(text, position):
            yield _finding(kind, name, place_in(file, text, position), file, known)


def _uses_in(text: str) -> dict[tuple[str, str], int]:
    """The first position of each property and macro that is used where the defaults may never get."""
    uses: dict[tuple[str, str], int] = {}
    for start, end in _outermost([*((macro.start, macro.end) for macro in macros_in(text)), *_branches(text)]):
        for name, position in properties_read(text, start, end):
            if name not in PREDEFINED:
                uses.setdefault(("property", name), position)
        for call in _CALL.finditer(text, start, end):
            if call[1] not in DIRECTIVES:
                uses.setdefault(("macro", call[1]), call.start())
    return uses


def _is_in_unread_property(text: str, position: int) -> bool:
    """xacro computes a property only when it is read."""
    tag = text[text.rfind("<", 0, position) : text.find("<", position)]
    attributes = attributes_in(tag) if tag.startswith("<xacro:property") else {}
    if attributes.keys() != {"name", "value"}:
        return False
    return not re.search(rf"\$\{{[^}}]*(?<![\w'.]){re.escape(attributes['name'])}\b", text)


def _branches(text: str) -> Iterator[tuple[int, int]]:
    opened = []
    for tag in _CONDITION.finditer(text):
        if not tag[1]:
            opened.append(tag.end())
        elif opened:
            yield opened.pop(), tag.start()


def _outermost(stretches: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    reached = 0
    for start, end in sorted(stretches):
        if start >= reached:
            yield start, end
            reached = end


def _without(uses: dict[tuple[str, str], int], defined: Definitions) -> dict[tuple[str, str], int]:
    def is_defined(kind: str, name: str) -> bool:
        return name in defined.macros if kind == "macro" else name in defined.properties or defined.has_computed_names

    return {use: position for use, position in uses.items() if not is_defined(*use)}


def _finding(kind: str, name: str, place: Place, file: CheckedFile, known: list[Definitions]) -> Diagnostic:
    message, network = f"the {kind} '{name}' is not defined", network_of(file.workspace)
    for other, summary in file.workspace.summaries(file.package.name if file.package else "").items():
        if kind == "macro" and summary.kind == "template" and name in summary.defines:
            path = os.path.relpath(other, os.path.dirname(file.name) or os.curdir)
            return UNDEFINED_NAME.at(place, message, f"include {path}, which defines it")
    hint = did_you_mean(name, {it for each in known for it in (each.macros if kind == "macro" else each.properties)})
    is_left_to_users = name in network.defined_names and not network.is_in_a_robot(file.path)
    return UNDEFINED_NAME.at(place, message, hint, severity="note" if is_left_to_users else None)
