"""A macro that reads an argument where it means its own parameter."""

import re
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.check.template.text.outline import WrittenMacro, macros_in
from colcon_rosxml.check.template.text.related import active_text, own_text, place_in, related_texts
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError
from colcon_rosxml.xacro.expansion import MissingArgumentError

ARGUMENT_FOR_PARAMETER = Rule(
    "argument-for-parameter",
    "warning",
    """A macro has a parameter, but reads the argument of the same name.

    The value that a caller passes then has no effect. It is an error if the argument has no value, since xacro
    stops there. The build shows only that case.
    """,
    in_build=True,
)
_ARGUMENT = re.compile(r"\$\(\s*arg\s+(\w+)\s*\)")


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    text, seen = own_text(file), set()
    for macro, name, position in _misread(text):
        if (macro.start, name) not in seen and not macro.reads(name, text):
            seen.add((macro.start, name))
            passed = (call.get(name, "$") for other in related_texts(file) for call in macro.calls_in(other or ""))
            if any("$" not in value for value in passed):  # most callers pass that very argument
                yield _finding(macro, name, place_in(file, text, position))


def as_misread_parameter(error: RosxmlError, file: CheckedFile) -> Diagnostic | None:
    """The finding, if an argument is missing only because a macro means its parameter."""
    if not isinstance(error, MissingArgumentError) or error.place is None:
        return None
    content = file.inputs.files.get(error.place.file)
    text = active_text(content.data) if content else ""
    for macro, name, position in _misread(text):
        if name == error.argument and place_in(file, text, position).line == error.place.line:
            return _finding(macro, name, error.place)._replace(severity="error", chain=tuple(error.chain))
    return None


def _misread(text: str) -> Iterator[tuple[WrittenMacro, str, int]]:
    for macro in macros_in(text) if "$(" in text else ():
        parameters = {parameter.name for parameter in macro.parameters}
        for use in _ARGUMENT.finditer(text, macro.start, macro.end):
            if use[1] in parameters:
                yield macro, use[1], use.start()


def _finding(macro: WrittenMacro, name: str, place: Place) -> Diagnostic:
    message = f"the macro '{macro.name}' reads $(arg {name}), and not its parameter '{name}'"
    return ARGUMENT_FOR_PARAMETER.at(place, message, f"write ${{{name}}}")
