"""The arguments that a template takes."""

import contextlib
import re
from collections.abc import Iterator
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.compiler import Program
from colcon_rosxml.xacro.expansion import Expansion, MissingArgumentError, Settings
from colcon_rosxml.xacro.library import Library

_USE = re.compile(r"""\$\(\s*arg\s+([^\s$)]+)\s*\)|\bxacro\.arg\(\s*['"]([^'"]+)['"]\s*\)""")


class ListedArgument(NamedTuple):
    name: str
    default: str | None
    """As written; ``None`` for an argument that is used but never declared."""
    place: Place


def list_arguments(path: str, content: bytes | None, inputs: Inputs, settings: Settings) -> list[ListedArgument]:
    """The arguments of every file that the expansion reaches, in branches that it does not take too."""
    library = Library()
    while True:
        expansion = Expansion(path, content, inputs, library, settings)
        # A template may well fail for want of the very arguments that the user is asking about.
        with contextlib.suppress(RosxmlError):
            try:
                expansion.run()
            except MissingArgumentError as error:
                settings = settings._replace(args={**settings.args, error.argument: "0"})
                continue
        break
    found = [argument for program in expansion.programs for argument in _mentions(program)]
    declared_first = sorted(found, key=lambda argument: argument.default is None)
    by_name: dict[str, ListedArgument] = {}
    for argument in declared_first:
        by_name.setdefault(argument.name, argument)
    return list(by_name.values())


def _mentions(program: Program) -> Iterator[ListedArgument]:
    for element in program.file.root.iter("*"):
        tag = program.tag(element, 0)
        if program.directive_name(tag) == "arg" and "name" in tag.attributes:
            yield ListedArgument(tag.attributes["name"], tag.attributes.get("default"), tag.place())
        for text in (*tag.attributes.values(), element.text or "", element.tail or ""):
            for use in _USE.finditer(text):
                yield ListedArgument(use[1] or use[2], None, tag.place(use[0]))
