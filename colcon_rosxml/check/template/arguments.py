"""Arguments that have no effect."""

import re
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.check.template.log import Expanded
from colcon_rosxml.check.template.text.outline import WrittenMacro, attributes_in, macros_in
from colcon_rosxml.check.template.text.related import own_text, place_in, related_texts
from colcon_rosxml.core.diagnostics import Diagnostic, did_you_mean

UNUSED_ARGUMENT = Rule(
    "unused-argument",
    "warning",
    """An argument is given, but the template never reads it.

    xacro ignores it, so a misspelt name has no effect.
    """,
    in_build=True,
)
DROPPED_ARGUMENT = Rule(
    "dropped-argument",
    "warning",
    """A template declares an argument that nothing reads.

    Users set it, and xacro ignores it. It is a warning if a macro has a parameter of that name and is called without
    it, since the value was meant to go there. Otherwise it is a note.
    """,
)
_DECLARATION = re.compile(r"<xacro:arg\s([^<>]*)")
_READ = re.compile(r"""\$\(\s*arg\s+([^\s)]+)|\barg\(\s*['"&]?(?:quot;|apos;)?([^'"&)]+)""")


@hooks.expansion
def check_expansion(expanded: Expanded) -> Iterator[Diagnostic]:
    used, properties = expanded.document.arguments, expanded.log.definitions
    for name in expanded.settings.args if expanded.is_complete else ():
        if name in used:
            continue
        place, hint = expanded.document.root.place, did_you_mean(name, used) or "leave it out"
        if name in properties:
            place = properties[name][0].tag.place()
            hint = f"'{name}' is a property; to set it from outside, add an <xacro:arg> and write $(arg {name})"
        yield UNUSED_ARGUMENT.at(place, f"the argument '{name}' is never read", hint)


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    text = own_text(file)
    declared = {attributes_in(found[1]).get("name", "$"): found.start() for found in _DECLARATION.finditer(text)}
    unread, texts = _unread({name for name in declared if "$" not in name}, text), []
    for other in related_texts(file) if unread else ():
        if other is None or not (unread := _unread(unread, other)):
            return
        texts.append(other)
    for name in sorted(unread):
        place, message = (
            place_in(file, text, declared[name]),
            f"the argument '{name}' is declared, but nothing reads it",
        )
        if macro := _called_without(name, text, texts):
            yield DROPPED_ARGUMENT.at(place, message, f'pass it on: <xacro:{macro.name} {name}="$(arg {name})"/>')
        else:
            yield DROPPED_ARGUMENT.at(place, message, severity="note")


def _unread(names: set[str], text: str) -> set[str]:
    """A text that computes the name of an argument may read any."""
    read = {one or other for one, other in _READ.findall(text)} if names else set()
    if "$(eval" in text:
        read.update(re.findall(r"\w+", " ".join(re.findall(r'\$\(eval[^"<]*', text))))
    return set() if any("$" in name for name in read) or re.search(r"\barg\(\s*\w", text) else names - read


def _called_without(name: str, text: str, related: list[str]) -> WrittenMacro | None:
    """A macro with a parameter of this name, which the text calls and leaves at its default."""
    for other in related:
        for macro in macros_in(other):
            if any(parameter.name == name for parameter in macro.parameters) and macro.reads(name, other):
                calls = list(macro.calls_in(text))
                if calls and not any(name in call for call in calls):
                    return macro
    return None
