"""The arguments that a template takes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.directives.table import directive_name
from colcon_rosxml.xacro.expansion import MissingArgumentError, Settings, run_template
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.run.observer import Observer
from colcon_rosxml.xacro.run.recovery import Recovery
from colcon_rosxml.xacro.source import SourceFile

_USE = re.compile(r"""\$\(\s*arg\s+([^\s$)]+)\s*\)|\bxacro\.arg\(\s*['"]([^'"]+)['"]\s*\)""")


class ListedArgument(NamedTuple):
    name: str
    default: str | None
    """As written; ``None`` for an argument that is used but never declared."""
    place: Place


def list_arguments(path: str, content: bytes | None, inputs: Inputs, settings: Settings) -> list[ListedArgument]:
    """The arguments of every file that the expansion reaches, in branches that it does not take too."""
    library, observer = Library(), Observer()
    while True:
        # A template may well fail because it lacks the very arguments that the user is asking about.
        recovery = Recovery()
        run_template(path, inputs, library, settings, content=content, observer=observer, recovery=recovery)
        missing = {error.argument: "0" for error in recovery.errors if isinstance(error, MissingArgumentError)}
        if missing.keys() <= settings.args.keys():
            break
        settings = settings._replace(args={**settings.args, **missing})
    unprefixed = library.compiler(settings).unprefixed
    found = [argument for file in observer.files.loaded for argument in mentioned_arguments(file, unprefixed)]
    declared_first = sorted(found, key=lambda argument: argument.default is None)
    by_name: dict[str, ListedArgument] = {}
    for argument in declared_first:
        by_name.setdefault(argument.name, argument)
    return list(by_name.values())


def mentioned_arguments(file: SourceFile, unprefixed: bool) -> Iterator[ListedArgument]:
    for element in file.xml.root.iter("*"):
        tag = file.tag(element, 0)
        if directive_name(tag, unprefixed) == "arg" and "name" in tag.attributes:
            yield ListedArgument(tag.attributes["name"], tag.attributes.get("default"), tag.place())
        for text in (*tag.attributes.values(), element.text or "", element.tail or ""):
            for use in _USE.finditer(text):
                yield ListedArgument(use[1] or use[2], None, tag.place(use[0]))
