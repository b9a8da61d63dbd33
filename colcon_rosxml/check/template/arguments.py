"""Arguments that have no effect."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.check.template.log import Expanded
from colcon_rosxml.check.template.related import own_facts, related_facts
from colcon_rosxml.core.diagnostics import Diagnostic, Place, did_you_mean
from colcon_rosxml.workspace.facts.records import COMPUTED, FileFacts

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
    own = own_facts(file)
    declared = {it.name: it for it in own.defined("argument") if COMPUTED not in it.name}
    unread, related = _unread(set(declared), own), []
    for other in related_facts(file) if unread else ():
        if not (unread := _unread(unread, other)):
            return
        related.append(other)
    for name in sorted(unread):
        place, message = (
            Place(file.path, declared[name].line),
            f"the argument '{name}' is declared, but nothing reads it",
        )
        if macro := _called_without(name, own, related):
            yield DROPPED_ARGUMENT.at(place, message, f'pass it on: <xacro:{macro} {name}="$(arg {name})"/>')
        else:
            yield DROPPED_ARGUMENT.at(place, message, severity="note")


def _unread(names: set[str], template: FileFacts) -> set[str]:
    """Return the arguments that a template surely does not read. One that computes a name may read any."""
    read = {it.name for it in template.used("argument")}
    return names - read if template.is_whole and COMPUTED not in read else set()


def _called_without(name: str, own: FileFacts, related: list[FileFacts]) -> str | None:
    """Return a macro with a parameter of this name, which a template calls and leaves at its default."""
    for other in related:
        for macro in (it.value for it in other.defined("parameter") if it.name == name and it.value):
            calls = own.calls_of(macro)
            if calls and not any(name in call.given for call in calls) and other.macro_reads(macro, name):
                return macro
    return None
