"""The one who is told before a user's file is parsed or run, since that may crash, hang or fill the memory."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence


class Supervisor:
    """The supervisor of a command that may read anything in its own process. The build has two others."""

    def __init__(self, deaths: Mapping[str, Sequence[str]] | None = None) -> None:
        self._deaths = deaths or {}

    @contextlib.contextmanager
    def reading(self, path: str) -> Iterator[None]:
        """Enclose the work on one file."""
        yield

    def deaths_at(self, path: str) -> Sequence[str]:
        """Why each worker of this build ended that was reading the file."""
        return self._deaths.get(path, ())

    def has_given_up(self, path: str) -> bool:
        """Whether a file is not to be read again. After the first death it is read without the rules."""
        return len(self.deaths_at(path)) > 1
