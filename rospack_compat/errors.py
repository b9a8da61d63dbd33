"""What can go wrong with a query."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

# C0 but for the tab; DEL and C1; C1 bytes in a file name that is not UTF-8; line separators and direction overrides.
_CONTROLS = ((0, 9), (0xA, 0x20), (0x7F, 0xA0), (0xDC80, 0xDCA0), (0x2028, 0x202F), (0x2066, 0x206A))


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
        return printable(" ".join(part for part in (place, self.message, self.hint and f"({self.hint})") if part))


class PackageNotFoundError(RospackError):
    """No package has the name that was asked for."""


class ManifestError(RospackError):
    """A manifest cannot be read."""


class CycleError(RospackError):
    """Packages depend on one another, so they have no order."""


def printable(text: str) -> str:
    """Return one line of text with its control characters escaped, so that a terminal shows them and obeys none."""
    if text.isprintable():
        return text
    return text.translate({code: ascii(chr(code))[1:-1] for span in _CONTROLS for code in range(*span)})


def did_you_mean(name: str, known: Iterable[str]) -> str | None:
    """Return a hint that names the known name that was most likely meant, if there is one."""
    from rospack_compat.spelling import closest_name

    closest = closest_name(name, known)
    return None if closest is None else f"did you mean '{closest}'?"
