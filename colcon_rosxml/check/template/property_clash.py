"""Two files that use one name for different properties."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.template.log import Expanded, PropertyValue
from colcon_rosxml.core.diagnostics import Diagnostic, Related
from colcon_rosxml.xacro.run.values import shown

PROPERTY_CLASH = Rule(
    "property-clash",
    "warning",
    """One file's property is silently replaced by another's.

    All included files share their properties, and the last definition wins.
    """,
    in_build=True,
)


@hooks.expansion
def check_expansion(expanded: Expanded) -> Iterator[Diagnostic]:
    """Find each file that reads its own property, and gets that of a file which only came later."""
    reported = set()
    for (name, count, reader), value in expanded.log.reads_after_redefinition.items():
        *earlier, winner = expanded.log.definitions[name][:count]
        if winner.tag.file is reader.file or "scope" in winner.tag.attributes or (name, winner.tag) in reported:
            continue
        own = next((each for each in reversed(earlier) if each.tag.file is reader.file), None)
        if own and "default" not in own.tag.attributes and own.value != winner.value and not _overrides(winner, own):
            reported.add((name, winner.tag))
            message = f"{name} = {shown(winner.value)} replaces {name} = {shown(own.value)} of {own.tag.place()}"
            hint = 'rename one, define it inside its macro, or include one file with ns="..."'
            note = Related("", reader.place(), f"reads it, and gets {shown(value)}")
            yield PROPERTY_CLASH.at(winner.tag.place(), message, hint, related=[note])


def _overrides(later: PropertyValue, earlier: PropertyValue) -> bool:
    """Return whether one file includes the other, and so means to set its properties."""
    return _is_included_by(earlier, later) or _is_included_by(later, earlier)


def _is_included_by(inner: PropertyValue, outer: PropertyValue) -> bool:
    caller = inner.caller
    while caller is not None and caller.tag.file is not outer.tag.file:
        caller = caller.outer
    return caller is not None
