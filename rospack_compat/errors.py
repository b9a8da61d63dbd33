"""What can go wrong with a query."""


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
