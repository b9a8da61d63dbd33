"""Writes a comparison for people."""

import math
import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from colcon_rosxml.compare.differences import Comparison, Difference, Move, Source, ValueChange
from colcon_rosxml.compare.pairing import grouped
from colcon_rosxml.compare.values import Equality, rounded
from colcon_rosxml.core.diagnostics import INCLUDED_FROM, counted, listed, printable

_COLOURS = {"added": "32", "removed": "31", "changed": "33", "place": "2", "title": "1"}
_WIDTH = 110
_LONGEST_VALUE = 160
_CONTEXT = 20
_MOST_WITH_CALLS = 100
"""The chain of calls takes time in proportion to its length, which in a recursive macro can be thousands."""
_MOST_MOVES = 8
_MOST_NAMES = 6


class TextWriter:
    """Writes the lines of a comparison, with or without colour."""

    def __init__(self, colour: bool = False) -> None:
        self._colour = colour

    def lines(self, comparison: Comparison) -> Iterator[str]:
        yield from self.changes(comparison)
        yield from self.effects(comparison)

    def changes(self, comparison: Comparison) -> Iterator[str]:
        """A heading for each block, or for all that changed alike, with a line for each value."""
        with_calls = len(comparison.differences) <= _MOST_WITH_CALLS
        for alike in grouped(comparison.differences, _likeness).values():
            first = alike[0]
            start = f"{self.painted(first.status, first.status)} {printable(first.kind)}"
            if first.status == "changed":
                yield from _wrapped(start, [printable(each.name) for each in alike if each.name])
                above = ""
                for change in first.changes:
                    place = self._place(change.source, change.new is None, with_calls and len(alike) == 1)
                    yield f"  {_described(change)}{'' if place == above else place}"
                    above = place
            else:
                summary = f": {_clipped(first.summary)}" if first.summary else ""
                place = self._place(first.source, first.status == "removed", with_calls)
                yield f"{start} {printable(first.name)}".rstrip() + summary + place

    def effects(self, comparison: Comparison) -> Iterator[str]:
        """What follows from the changes to a robot."""
        if comparison.masses and not Equality().same_number(*comparison.masses):
            old, new = comparison.masses
            yield f"{self.painted('title', 'total mass:')} {old:.8g} kg -> {new:.8g} kg ({new - old:+.6g} kg)"
        for anchor, moves in grouped(comparison.moves, lambda move: move.relative_to).items():
            title = f"{counted(len(moves), 'link')} moved at the zero pose"
            yield f"{self.painted('title', title)}, seen from {printable(anchor)}:"
            yield from _moves(moves)

    def painted(self, style: str, text: str) -> str:
        return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m" if self._colour else text

    def _place(self, source: Source, is_old: bool, with_call: bool) -> str:
        text = f"was at {source.place}" if is_old else str(source.place)
        calls = [step.place for step in source.chain if step.action != INCLUDED_FROM] if with_call else []
        if calls:
            text += f", from {os.path.basename(calls[-1].file)}:{calls[-1].line}"
        return "  " + self.painted("place", f"({printable(text)})")


def one_line_each(differences: Iterable[Difference]) -> Iterator[str]:
    """A line without a place for each value that changed, and for each block that was added or removed."""
    for difference in differences:
        if difference.status != "changed":
            yield f"{difference.status} {printable(difference.label)}"
        for change in difference.changes:
            yield f"{printable(difference.label)}: {_described(change)}"


def _likeness(difference: Difference) -> object:
    """What blocks share if one line of a macro changed them in the same way. Those are shown together."""
    if difference.status != "changed":
        return id(difference)
    return difference.kind, *((what, old, new, source.place) for what, old, new, source in difference.changes)


def _described(change: ValueChange) -> str:
    what, old, new = printable(change.what), change.old, change.new
    if old is None or new is None:
        return f"{what}: {'added' if old is None else 'removed'} {_clipped(old or new or '')}"
    if (short := (rounded(old, 8), rounded(new, 8)))[0] != short[1]:
        old, new = short
    start = tail = 0
    if max(len(old), len(new)) > _LONGEST_VALUE:  # only the part that differs is shown, with a little around it
        alike = _shared_length(old, new)
        start, tail = max(alike - _CONTEXT, 0), max(_shared_length(old[alike:][::-1], new[alike:][::-1]) - _CONTEXT, 0)
    return f"{what}: {_clipped(old, start, tail)} -> {_clipped(new, start, tail)}"


def _shared_length(first: str, second: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, first, second)))


def _clipped(value: str, start: int = 0, tail: int = 0) -> str:
    end = min(start + _LONGEST_VALUE, len(value) - tail)
    return ("..." if start else "") + printable(value[start:end] or '""') + ("..." if value[end:] else "")


def _wrapped(start: str, names: Sequence[str]) -> Iterator[str]:
    line = start
    for number, name in enumerate(names, 1):
        if number > 1 and len(line) + len(name) > _WIDTH:
            yield line
            line = "   "
        line += f" {name}," if number < len(names) else f" {name}"
    yield line


def _moves(moves: Sequence[Move]) -> Iterator[str]:
    """A line for each move, the largest first. Links that moved alike share a line."""
    largest_first = sorted(moves, key=lambda move: (-round(move.metres, 9), -round(move.radians, 9)))
    groups = list(grouped(largest_first, _amount).items())
    for amount, alike in groups[:_MOST_MOVES]:
        yield f"  {amount}: {printable(listed([move.link for move in alike], _MOST_NAMES))}"
    if rest := sum(len(alike) for _, alike in groups[_MOST_MOVES:]):
        yield f"  {counted(rest, 'link')} by less; --format json lists all"


def _amount(move: Move) -> str:
    distance = f"{move.metres * 1000:.4g} mm" if round(move.metres, 4) < 1 else f"{move.metres:.4g} m"
    turn = f"turned {math.degrees(move.radians):.4g} degrees"
    return f"{distance} and {turn}" if move.metres and move.radians else distance if move.metres else turn
