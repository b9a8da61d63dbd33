"""Finds each robot again on the other side, where it may have another place or name."""

import os
from collections.abc import Callable, Hashable, Iterator, Sequence

from colcon_rosxml.compare.pairing import grouped
from colcon_rosxml.revision.subjects import Subject, Subjects

_IDENTITIES: tuple[Callable[[Subject], Hashable], ...] = (
    lambda it: (it.path, it.target.output, it.variant),
    lambda it: (it.package, it.target.template, it.target.output, it.variant),  # the package has moved
    lambda it: (it.package, it.target.output, it.variant),  # a.urdf has become a.urdf.xacro
    lambda it: (it.path, frozenset(it.target.args)),  # it has been declared, or its output has a new name
    lambda it: (os.path.basename(it.target.output), it.variant),  # the file has moved
)
"""The ways in which a robot is known again on the other side, the surest first."""


def followed(paths: Sequence[str], side: Subjects, other: Subjects) -> list[str]:
    """The paths, and the places on this side of the packages that the other side has at those paths."""
    followed = list(paths)
    for package in other.view.packages.values():
        own = side.view.package(package.name)
        if own and own.source != package.source:
            for path in paths:
                if f"{package.source}/".startswith(f"{path}/"):
                    followed.append(own.source)
                elif path.startswith(f"{package.source}/"):
                    followed.append(own.source + path.removeprefix(package.source))
    return followed


def pairs(olds: list[Subject], news: list[Subject]) -> Iterator[tuple[Subject | None, Subject | None]]:
    """Robots are paired with robots first. One that is left may have turned into a part, by a mistake."""
    parts = [{it.path: it for it in side if not it.is_wanted} for side in (olds, news)]
    olds, news = ([it for it in side if it.is_wanted] for side in (olds, news))
    for identity in _IDENTITIES:
        before, after = grouped(olds, identity), grouped(news, identity)
        for key in before.keys() & after.keys():
            if len(before[key]) == len(after[key]) == 1:
                yield before.pop(key)[0], after.pop(key)[0]
        olds, news = ([it for group in side.values() for it in group] for side in (before, after))
    yield from ((it, None if it.target.declared_at else parts[1].get(it.path)) for it in olds)
    yield from ((None if it.target.declared_at else parts[0].get(it.path), it) for it in news)
