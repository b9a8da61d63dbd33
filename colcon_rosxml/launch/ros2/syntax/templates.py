"""The syntax of ROS 2 substitutions: text to template, and text back to a template that means it."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import LimitError, RosxmlError, did_you_mean
from colcon_rosxml.launch.running.words import split

_DEEPEST = 50
_OPENING = re.compile(r"\$\(([A-Za-z][\w-]*)")


class Call(NamedTuple):
    name: str
    arguments: tuple["Template", ...]


Template = tuple[str | Call, ...]


class Syntax:
    """Parses templates. ``arities`` has each substitution's name, and how many arguments it takes."""

    def __init__(self, arities: Mapping[str, range], *, escapes: bool = True) -> None:
        self._arities = arities
        self._escapes = escapes
        self._stretches: dict[str, re.Pattern[str]] = {}

    def parse(self, text: str) -> Template:
        if "$(" not in text and "\\" not in text:
            return (text,)
        return self._parts(text, 0, stops="", quote="", depth=0)[0]

    def _parts(self, text: str, at: int, stops: str, quote: str, depth: int) -> tuple[Template, int]:
        """Text and calls, up to one of the characters ``stops``. ``quote`` is the one that is open."""
        stretch = self._stretches.get(stops) or self._stretch_until(stops)
        parts: list[str | Call] = []
        while True:
            if found := stretch.match(text, at):
                literal = found[0]
                parts.append(re.sub(r"\\(.)", r"\1", literal) if self._escapes and "\\" in literal else literal)
                at = found.end()
            if not text.startswith("$(", at):
                return tuple(parts), at
            call, at = self._call(text, at, quote, depth + 1)
            parts.append(call)

    def _call(self, text: str, at: int, quote: str, depth: int) -> tuple[Call, int]:
        if depth > _DEEPEST:
            raise LimitError(f"substitutions are nested deeper than the limit of {_DEEPEST}")
        opening = _OPENING.match(text, at)
        if not opening:
            raise _unexpected(text, at + 2, "the name of a substitution")
        name, at = opening[1], opening.end()
        if name not in self._arities:
            first_word = re.match(r" [\w.-]+(?=\))|", text[at:])
            hint = self._instead_of(name, first_word[0] if first_word else "")
            raise RosxmlError(f"unknown substitution $({name})", hint=hint)
        arguments = []
        while text.startswith(" ", at):
            argument, at = self._argument(text, at + 1, quote, depth)
            arguments.append(argument)
        if not text.startswith(")", at):
            raise _unexpected(text, at, f"the ')' of $({name}")
        if len(arguments) not in self._arities[name]:
            hint = "put quotes around an argument that has blanks" if len(arguments) > 1 else None
            raise RosxmlError(f"$({name}) cannot take {len(arguments)} arguments", hint=hint)
        return Call(name, tuple(arguments)), at + 1

    def _argument(self, text: str, at: int, quote: str, depth: int) -> tuple[Template, int]:
        if not quote and text.startswith(("'", '"'), at):
            quote = text[at]
            parts, at = self._parts(text, at + 1, quote, quote, depth)
            if not text.startswith(quote, at):
                raise _unexpected(text, at, f"the closing {quote}")
            return parts, at + 1
        parts, at = self._parts(text, at, " ()" + (quote or "'\""), quote, depth)
        if not parts:
            raise _unexpected(text, at, "an argument")
        return parts, at

    def _stretch_until(self, stops: str) -> re.Pattern[str]:
        plain = rf"[^$\\{stops}]+|\\.?" if self._escapes else rf"[^${stops}]+"
        return self._stretches.setdefault(stops, re.compile(rf"(?:{plain}|\$(?!\())+", re.DOTALL))

    def _instead_of(self, name: str, argument: str) -> str | None:
        modern = {"arg": "var", "find": "find-pkg-share", "find-pkg": "find-pkg-share", "optenv": "env"}.get(name)
        return (
            f"in ROS 2, write $({modern}{argument})" if modern in self._arities else did_you_mean(name, self._arities)
        )


def _unexpected(text: str, at: int, wanted: str) -> RosxmlError:
    found = repr(text[at]) if at < len(text) else "the end"
    hint = "one blank goes between arguments, and quotes go around the whole of one with blanks or parentheses"
    return RosxmlError(f"expected {wanted}, but found {found}, in: {text[max(at - 60, 0) : at + 20]}", hint=hint)


def calls_in(template: Template) -> Iterator[Call]:
    """All of them, however deeply nested."""
    for part in template:
        if isinstance(part, Call):
            yield part
            for argument in part.arguments:
                yield from calls_in(argument)


def split_words(template: Template) -> tuple[Template, ...]:
    """A command line's words. Each stretch of text is split on its own, and a call joins the word it touches."""
    words: list[list[str | Call]] = [[]]
    for part in template:
        if isinstance(part, Call):
            words[-1].append(part)
            continue
        pieces = split(part, hint="quotes cannot span a substitution, whose value stays one word without them")
        if pieces and part[0].isspace() and words[-1]:
            words.append([])
        words[-1] += pieces[:1]
        words += [[piece] for piece in pieces[1:]]
        if not pieces or part[-1].isspace():  # launch's quirk: blanks end a word even if it is empty
            words.append([])
    return tuple(map(tuple, words if words[-1] else words[:-1]))


def escape(text: str) -> str:
    """A template that gives the text."""
    text = text.replace("\\", "\\\\").replace("$", "\\$")
    # launch's grammar reads a text with both kinds of quotes in pieces, which it would split and type one by one.
    return text.replace("'", "\\'") if '"' in text else text
