"""Watching an expansion: for tracing, ``--check-order`` and the findings about templates."""

from typing import Any

from colcon_rosxml.xacro.run.arguments import ArgumentValues
from colcon_rosxml.xacro.run.files import Files
from colcon_rosxml.xacro.run.position import Position
from colcon_rosxml.xacro.source import Tag


class Observer:
    """Override what you need. The ``level`` of a property is 0 at the top level, and one more inside each call."""

    sees_local_reads = False
    """Whether :meth:`property_read` is called for all levels, which is slow, or only for the top level."""
    has_begun = False
    """False if the template could not even be read."""

    def begin(self, position: Position, arguments: ArgumentValues, files: Files) -> None:
        """Keep the parts of the expansion. They can still be read after it has ended or failed."""
        self.position, self.arguments, self.files = position, arguments, files
        self.has_begun = True

    def property_set(self, level: int, name: str, value: Any) -> None:
        """A property or a parameter gets a value. For a lazy property, that is its text as written."""

    def property_read(self, level: int, name: str, value: Any) -> None:
        """An expression has read a property or a parameter."""

    def retyped(self, name: str, text: str, value: Any) -> None:
        """The text of a property or parameter has become a number or a boolean."""

    def pasted(self, written: str, source: str) -> None:
        """Substitutions have turned the expression ``written`` into ``source``."""

    def macro_defined(self, name: str) -> None: ...

    def macro_called(self, definition: Tag) -> None: ...
