"""Findings about templates that expand without complaint, but not to what their author meant."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from colcon_rosxml.check.rule import Rule
from colcon_rosxml.core.diagnostics import Diagnostic, Place, did_you_mean
from colcon_rosxml.xacro.directives import is_unprefixed_directive
from colcon_rosxml.xacro.document import Document, Element
from colcon_rosxml.xacro.expansion import Settings
from colcon_rosxml.xacro.observer import Observer
from colcon_rosxml.xacro.scope import Lazy, Scope
from colcon_rosxml.xacro.source import Tag, Trail
from colcon_rosxml.xacro.values import shown

XACRO_WARNING = Rule(
    "xacro-warning",
    "warning",
    """xacro itself warns of this.

    Any output on stderr stops a ROS 2 launch file that runs xacro with $(command).
    """,
    in_build=True,
)
BACKSLASH_IN_EXPRESSION = Rule(
    "backslash-in-expression",
    "warning",
    """A value with a backslash is pasted into an expression.

    There the backslash starts an escape, so the value changes.
    """,
    in_build=True,
)
REWRITTEN_IDENTIFIER = Rule(
    "rewritten-identifier",
    "warning",
    """Text that looks like an identifier is read as a number, and comes out changed.

    xacro turns 0042 into 42, and 1.10 into 1.1.
    """,
    in_build=True,
)
PROPERTY_CLASH = Rule(
    "property-clash",
    "warning",
    """One file's property is silently replaced by another's.

    All included files share their properties, and the last definition wins.
    """,
    in_build=True,
)
UNUSED_ARGUMENT = Rule(
    "unused-argument",
    "warning",
    """An argument is given, but the template never reads it.

    xacro ignores it, so a misspelt name has no effect.
    """,
    in_build=True,
)
UNPREFIXED_MACRO_CALL = Rule(
    "unprefixed-macro-call",
    "warning",
    """An element has a macro's name but no xacro: prefix.

    xacro copies it to the output, and does not call the macro.
    """,
    in_build=True,
)
LEGACY_SYNTAX = Rule(
    "legacy-syntax",
    "warning",
    """Directives without the xacro: prefix are copied to the output.

    The file is from before ROS Jade. Add the prefix, or expand it with --legacy.
    """,
    in_build=True,
)
# Leading zeros; an exponent that nobody would write for a quantity, as in 12e3 but not 5e3 or 10e6; a word.
_UNLIKE_A_QUANTITY = re.compile(r"0\d*[1-9]\d*|\d+[1-9]0*[eE]\d+|(?i:infinity|nan)|INF|Inf").fullmatch
_NAMES_AN_IDENTIFIER = re.compile(r"(^|_)(id|serial|sn|version|revision|name|prefix|suffix|port)(_no|_number)?$").search


def xacro_warnings(document: Document) -> list[Diagnostic]:
    """What xacro itself would print. A template's plain messages are no findings."""
    return [XACRO_WARNING.given(it) for it in document.warnings if it.severity != "note"]


class _Definition(NamedTuple):
    tag: Tag
    trail: Trail | None
    value: Any


class TemplateWatch(Observer):
    def __init__(self) -> None:
        self._found: dict[tuple[str, Tag, str], Diagnostic] = {}
        self._definitions: dict[str, list[_Definition]] = {}
        self._macros: set[str] = set()
        self._arguments_read: set[str] = set()

    def findings(self, document: Document, settings: Settings) -> list[Diagnostic]:
        leftovers = [] if settings.legacy else self._leftovers(document.root)
        return [*self._found.values(), *self._unused_arguments(document.root, settings), *leftovers]

    def macro_defined(self, name: str) -> None:
        self._macros.add(name)

    def argument_read(self, name: str) -> None:
        self._arguments_read.add(name)

    def pasted(self, scope: Scope, written: str, source: str) -> None:
        if source.count("\\") > written.count("\\") and not re.search(r"""\br['"]\$""", written):
            name = re.search(r"\$\(\s*arg\s+([^\s)]+)", written)
            fix = f"write xacro.arg('{name[1]}')" if name else "put the value in a property, and name that"
            message = f"a value with a backslash is pasted into the expression, which becomes {source}"
            self._note(scope, "backslash-in-expression", message, f"{fix} in place of the quoted substitution")

    def retyped(self, scope: Scope, name: str, text: str, value: Any) -> None:
        if isinstance(value, bool) or str(value) == text.strip():
            return
        if _UNLIKE_A_QUANTITY(text) or _NAMES_AN_IDENTIFIER(name):
            fix = f"if it is text, write it \"'{text}'\""
            if scope.expansion.at.name.endswith("property"):
                fix += ' with lazy_eval="false"'
            self._note(scope, "rewritten-identifier", f'{name}="{text}" is read as a number and becomes {value}', fix)

    def property_set(self, scope: Scope, name: str, value: Any) -> None:
        expansion = scope.expansion
        if scope is expansion.top:
            written = value.source if isinstance(value, Lazy) else value
            self._definitions.setdefault(name, []).append(_Definition(expansion.at, expansion.trail, written))

    def property_read(self, owner: Scope, name: str, value: Any) -> None:
        """A clash is when a file reads its own property, and gets that of a file which merely came later."""
        definitions = self._definitions.get(name, ())
        expansion = owner.expansion
        if len(definitions) < 2 or owner is not expansion.top:
            return
        winner, reader = definitions[-1], expansion.at.program
        if winner.tag.program is reader or "scope" in winner.tag.attributes:
            return
        own = next((each for each in reversed(definitions) if each.tag.program is reader), None)
        if own and "default" not in own.tag.attributes and own.value != winner.value and not _overrides(winner, own):
            message = f"{name} = {shown(winner.value)} replaces {name} = {shown(own.value)} of {own.tag.place()}"
            fix = 'rename one, define it inside its macro, or include one file with ns="..."'
            note = f"{expansion.at.place()} reads it, and gets {shown(value)}"
            clash = Diagnostic("warning", message, winner.tag.place(), (), (note,), fix, "property-clash")
            self._found.setdefault(("property-clash", winner.tag, name), clash)

    def _note(self, scope: Scope, name: str, message: str, fix: str) -> None:
        expansion = scope.expansion
        if (name, expansion.at, message) not in self._found:
            self._found[name, expansion.at, message] = expansion.here("warning", message, fix)._replace(name=name)

    def _unused_arguments(self, root: Element, settings: Settings) -> Iterator[Diagnostic]:
        for name in settings.args:
            if name in self._arguments_read:
                continue
            fix = did_you_mean(name, self._arguments_read) or "leave it out"
            place: Place = root.place
            if name in self._definitions:
                place = self._definitions[name][0].tag.place()
                fix = f"'{name}' is a property; to set it from outside, add an <xacro:arg> and write $(arg {name})"
            yield Diagnostic("warning", f"the argument '{name}' is never read", place, hint=fix, name="unused-argument")

    def _leftovers(self, root: Element) -> Iterator[Diagnostic]:
        """Elements that an older xacro would have taken for directives or calls."""
        is_old = False
        for parent in root.walk():
            for element in parent.elements():
                if element.name in self._macros and not _is_own_output(element):
                    message = f"<{element.name}> is copied to the output, and does not call the macro of that name"
                    fix = f"write <xacro:{element.name}>; for a file from before ROS Jade, pass --legacy"
                    yield UNPREFIXED_MACRO_CALL.at_element(element, message, fix, within=parent)
                elif not is_old and _is_old_directive(element, parent, root):
                    is_old = True
                    message = f"<{element.name}> lacks the xacro: prefix, so it is copied to the output"
                    fix = "add the prefix; for a file from before ROS Jade, pass --legacy or set 'legacy: true'"
                    yield LEGACY_SYNTAX.at_element(element, message, fix, within=parent)


def _overrides(later: _Definition, earlier: _Definition) -> bool:
    """A file that includes another, or is included by it, means to set its properties."""
    return _is_included_by(earlier, later) or _is_included_by(later, earlier)


def _is_included_by(inner: _Definition, outer: _Definition) -> bool:
    trail = inner.trail
    while trail is not None and trail.tag.program is not outer.tag.program:
        trail = trail.outer
    return trail is not None


def _is_own_output(element: Element) -> bool:
    """Macros are often named after the element that they write, such as ``inertial``."""
    source = element.tag.element
    return any(each.get("name") == element.name and each.tag.endswith("macro") for each in source.iterancestors())


def _is_old_directive(element: Element, parent: Element, root: Element) -> bool:
    if not is_unprefixed_directive(element.name, element.tag.attributes, root.name):
        return False
    # Plugins and other formats have a <property> or an <arg> of their own.
    return element.name not in ("property", "arg") or (parent is root and root.name == "robot")
