"""What can go wrong with a query."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


class RospackError(Exception):
    """A query cannot be answered. ``file`` and ``line`` tell where the cause is, if it is in a manifest."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None, hint: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.file = file
        self.line = line
        self.hint = hint

    def __str__(self) -> str:
        place = "".join(f"{part}:" for part in (self.file, self.line) if part)
        return " ".join(part for part in (place, self.message, self.hint and f"({self.hint})") if part)


class PackageNotFoundError(RospackError):
    """No package has the name that was asked for."""


class ManifestError(RospackError):
    """A manifest cannot be read."""


class CycleError(RospackError):
    """Packages depend on one another, so they have no order."""


def did_you_mean(name: str, known: Iterable[str]) -> str | None:
    """A hint that names the closest of the known names, if one is close."""
    from difflib import get_close_matches

    by_spelling = {candidate.lower(): candidate for candidate in known if candidate != name}
    close = get_close_matches(name.lower(), by_spelling, n=1, cutoff=0.7)
    return f"did you mean '{by_spelling[close[0]]}'?" if close else None
