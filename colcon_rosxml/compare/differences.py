"""The result of a comparison."""

from typing import Literal, NamedTuple, Protocol

from colcon_rosxml.core.diagnostics import Diagnostic, Place, Step


class Source(Protocol):
    """Where something is written: an element of a document, or the origin of an entry in a plan."""

    @property
    def place(self) -> Place: ...

    @property
    def chain(self) -> tuple[Step, ...]: ...


class ValueChange(NamedTuple):
    """One value inside a block, such as ``limit upper``. It is None on the side that does not have it."""

    what: str
    old: str | None
    new: str | None
    source: Source
    """On the new side, unless the value was removed."""


class Difference(NamedTuple):
    """A link, joint, process or other block that was added, removed or changed."""

    status: Literal["added", "removed", "changed"]
    kind: str
    name: str
    source: Source
    """On the new side, unless the block was removed."""
    changes: tuple[ValueChange, ...] = ()
    summary: str = ""
    """A few words about a block that was added or removed."""

    @property
    def label(self) -> str:
        return f"{self.kind} {self.name}".rstrip()


class Move(NamedTuple):
    """How far a link moved with all joints at zero, seen from the link ``relative_to``."""

    link: str
    relative_to: str
    metres: float
    radians: float


class Comparison(NamedTuple):
    """The differences between two files and, for robots, what follows from them."""

    differences: tuple[Difference, ...] = ()
    masses: tuple[float, float] | None = None
    """The total mass before and after, in kilograms."""
    moves: tuple[Move, ...] = ()


class DiffOutcome(NamedTuple):
    """A comparison, or the errors that kept it from being made."""

    comparison: Comparison = Comparison()
    old_error: Diagnostic | None = None
    new_error: Diagnostic | None = None
    gaps: tuple[Diagnostic, ...] = ()
    """Warnings about the parts that could not be compared."""

    @property
    def status(self) -> str:
        if self.old_error or self.new_error:
            return "broken"
        return "changed" if self.comparison.differences else "same"
