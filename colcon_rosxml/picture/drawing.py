"""Boxes and arrows, before any format is chosen."""

from collections import Counter
from typing import NamedTuple


class Look(NamedTuple):
    fill: str
    border: str
    dashed: bool = False


GREY = Look("#f1f3f5", "#868e96")
BLUE = Look("#e8f0fb", "#4a72b0")
GREEN = Look("#e6f5e9", "#3f8f55")
PURPLE = Look("#f1eafb", "#8460b8")
GOLD = Look("#fff3c9", "#b8922a")
RED = Look("#ffe3e3", "#c62828")

_MOST_SIDE_BY_SIDE = 4
_SHORTEST_STACK = 4


class Box(NamedTuple):
    title: str
    look: Look
    details: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()
    listed: tuple[str, ...] = ()
    """What is folded into the box. Spaces at the start of a line indent it."""


class Arrow(NamedTuple):
    """``start`` and ``end`` are positions in the list of boxes."""

    start: int
    end: int
    look: Look
    label: str = ""


class Drawing(NamedTuple):
    name: str
    boxes: list[Box]
    arrows: list[Arrow]

    def add(self, box: Box) -> int:
        """Add a box, and return its position."""
        self.boxes.append(box)
        return len(self.boxes) - 1

    @property
    def direction(self) -> str:
        """Top to bottom, or left to right. Names are wide: only a few fit side by side, but many fit in a column."""
        leaves = len(self.boxes) - len({arrow.start for arrow in self.arrows})
        return "TB" if leaves <= _MOST_SIDE_BY_SIDE else "LR"

    def chains(self) -> list[list[int]]:
        """The long runs of boxes without a branch, such as an arm. Stacking each keeps a wide picture narrow."""
        starts, ends = Counter(it.start for it in self.arrows), Counter(it.end for it in self.arrows)
        following = {it.start: it.end for it in self.arrows if starts[it.start] == ends[it.end] == 1}
        chains = [[first] for first in sorted(following.keys() - following.values())]
        for chain in chains:
            while chain[-1] in following:
                chain.append(following[chain[-1]])
        return [chain for chain in chains if len(chain) >= _SHORTEST_STACK]
