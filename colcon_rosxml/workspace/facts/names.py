"""The names that the files of one package define, gathered once so that each question about one is quick."""

from collections.abc import Iterable
from fnmatch import fnmatchcase

from colcon_rosxml.workspace.facts.records import COMPUTED


class Names:
    """The names of one kind. One that is partly computed is a pattern."""

    def __init__(self, names: Iterable[str]) -> None:
        self.all = tuple(sorted(set(names)))
        self.bare = frozenset(name.replace(COMPUTED, "") for name in self.all)
        """What they are when each computed part is empty, as a prefix mostly is."""
        self.patterns = tuple(name for name in self.all if COMPUTED in name)

    def patterns_for(self, name: str) -> tuple[str, ...]:
        """Return the patterns that can give a name."""
        # fnmatch is slow to compile a pattern, and the last piece rules out most.
        likely = (it for it in self.patterns if name.endswith(it.rpartition(COMPUTED)[2]))
        return tuple(it for it in likely if fnmatchcase(name, it.replace("[", "[[]").replace("?", "[?]")))
