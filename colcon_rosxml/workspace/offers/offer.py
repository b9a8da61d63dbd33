"""The names of one kind that a package offers."""

from typing import NamedTuple


class Offer(NamedTuple):
    """The names that we know a package to offer. If it is not ``is_whole``, there may be others."""

    names: tuple[str, ...] = ()
    is_whole: bool = False

    def lacks(self, name: str) -> bool:
        return self.is_whole and name not in self.names
