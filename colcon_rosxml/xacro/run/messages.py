"""What xacro would print while it runs."""

from collections.abc import Callable

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import Diagnostic, Severity
from colcon_rosxml.xacro.run.budget import Budget
from colcon_rosxml.xacro.run.position import Position
from colcon_rosxml.xacro.source import Tag

OnWarning = Callable[[Diagnostic], None]


class Messages:
    def __init__(self, position: Position, budget: Budget, on_warning: OnWarning | None) -> None:
        self.all: list[Diagnostic] = []
        self.of_template: list[Diagnostic] = []
        """Those that the template asked for, as with ``xacro.warning()``."""
        self.expression: str | None = None
        """The latest expression that may print. It finds the line within a long tag or text."""
        self._position, self._budget, self._on_warning = position, budget, on_warning
        self._warned: set[tuple[str, Tag]] = set()

    def warn(self, message: str, hint: str | None = None, cause: str | None = None) -> None:
        """Warn where xacro warns, but once for a tag however often it runs."""
        key = message, self._position.at
        if key not in self._warned:
            self._warned.add(key)
            self._emit(self._position.here("warning", message, hint)._replace(cause=cause))

    def say(self, severity: Severity, message: str, located: bool) -> None:
        """Pass on a message of the template's own."""
        position = self._position
        self._budget.spend_memory(len(message) + 8 * limits.BYTES_PER_STEP + (position.depth * 100 if located else 0))
        said = position.here(severity, message, excerpt=self.expression) if located else Diagnostic(severity, message)
        self.of_template.append(said)
        self._emit(said)

    def _emit(self, diagnostic: Diagnostic) -> None:
        self.all.append(diagnostic)
        if self._on_warning:
            self._on_warning(diagnostic)
