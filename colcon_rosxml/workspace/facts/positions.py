"""Lines and columns, from offsets into a text."""

from bisect import bisect_right
from functools import cached_property
from itertools import accumulate

Position = tuple[int, int]
"""A line and a column, both from 1."""


class Source:
    """The text of a file."""

    def __init__(self, text: str) -> None:
        self.text = text

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    def position(self, start: int, end: int, *excerpts: str) -> Position:
        """Return where the last excerpt stands in a stretch, each being looked for from where the one before begins.

        One that is not there, as when it is written with an escape, is passed over.
        """
        text = self.text
        for excerpt in excerpts:
            found = text.find(excerpt, start, end)
            while found > start and excerpt[0].isalnum() and text[found - 1 : found + 1].isidentifier():
                found = text.find(excerpt, found + 1, end)  # it was the end of a longer name
            start = max(start, found)
        line = bisect_right(self.line_starts, start)
        return line, start - self.line_starts[line - 1] + 1
