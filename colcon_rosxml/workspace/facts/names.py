"""The names that the files of one package define, gathered once so that each question about one is quick."""

from collections.abc import Iterable, Sequence

from colcon_rosxml.workspace.facts.records import COMPUTED


class Names:
    """The names of one kind. One that is partly computed is a pattern."""

    def __init__(self, names: Iterable[str]) -> None:
        self.all = tuple(sorted(set(names)))
        self.bare = frozenset(name.replace(COMPUTED, "") for name in self.all)
        """What they are when each computed part is empty, as a prefix mostly is."""
        self.patterns = {name: name.split(COMPUTED) for name in self.all if COMPUTED in name}

    def patterns_for(self, name: str) -> tuple[str, ...]:
        """Return the patterns that can give a name."""
        return tuple(pattern for pattern, pieces in self.patterns.items() if _has_in_order(name, pieces))


def _has_in_order(name: str, pieces: Sequence[str]) -> bool:
    """Return whether a name is two or more pieces with any text between them."""
    if not name.startswith(pieces[0]):
        return False
    rest = name.removeprefix(pieces[0])
    for piece in filter(None, pieces[1:-1]):
        if piece not in rest:
            return False
        rest = rest.partition(piece)[2]
    return rest.endswith(pieces[-1])
