"""Finds which old thing became which new thing, among several that have the same name or none."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import zip_longest
from typing import TypeVar

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)

_MOST_TRIALS = 2_500
"""Trying each pair takes quadratic time. Beyond this many, the things that are left are paired in their order."""


def grouped(things: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for thing in things:
        groups.setdefault(key(thing), []).append(thing)
    return groups


def closest_pairs(
    olds: Sequence[T], news: Sequence[T], fingerprint: Callable[[T], Hashable], distance: Callable[[T, T], int]
) -> list[tuple[T | None, T | None]]:
    """Pair things in the order of ``news``, with the removed ones last. A thing without a partner gets None.

    Equal things nearly always have the same ``fingerprint``, and always have the ``distance`` 0.
    """
    if not olds or not news or len(olds) == len(news) == 1:
        return list(zip_longest(olds, news))
    partners: dict[int, int] = {}
    waiting = grouped(reversed(range(len(olds))), lambda old: fingerprint(olds[old]))
    for new, thing in enumerate(news):
        twins = waiting.get(fingerprint(thing))
        if twins and not distance(olds[twins[-1]], thing):
            partners[new] = twins.pop()

    free = dict.fromkeys(sorted(old for twins in waiting.values() for old in twins))
    lonely = [new for new in range(len(news)) if new not in partners]
    if len(free) * len(lonely) <= _MOST_TRIALS:
        trials = sorted((distance(olds[old], news[new]), abs(old - new), old, new) for old in free for new in lonely)
        candidates = [(old, new) for _, _, old, new in trials]
    else:
        candidates = list(zip(free, lonely, strict=False))
    for old, new in candidates:
        if old in free and new not in partners:
            partners[new] = old
            del free[old]
    pairs: list[tuple[T | None, T | None]] = [
        (olds[partners[new]] if new in partners else None, thing) for new, thing in enumerate(news)
    ]
    return pairs + [(olds[old], None) for old in free]
