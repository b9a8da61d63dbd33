"""What a template did while it expanded. The rules of ``check_expansion`` read this afterwards."""

from typing import Any, NamedTuple

from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.xacro.document import Document
from colcon_rosxml.xacro.expansion import Settings
from colcon_rosxml.xacro.run.observer import Observer
from colcon_rosxml.xacro.source import Caller, Tag


class PropertyValue(NamedTuple):
    """A value, with the tag that set or read it and the calls that led there."""

    value: Any
    tag: Tag
    caller: Caller | None


class ExpansionLog(Observer):
    def __init__(self) -> None:
        self.definitions: dict[str, list[PropertyValue]] = {}
        """Those of each top-level property, in order."""
        self.reads_after_redefinition: dict[tuple[str, int, Tag], Any] = {}
        """The value, by the property's name, the number of its definitions so far, and the tag that read it."""
        self.changed_numbers: dict[tuple[Tag, str, str], PropertyValue] = {}
        """By tag, name and text: the numbers that are not written as their text was."""
        self.pasted_backslashes: dict[tuple[Tag, str], PropertyValue] = {}
        """By tag and written expression: the source after a value with a backslash was pasted in."""
        self.macros: dict[str, Tag] = {}
        self.called_macros: set[Tag] = set()

    def property_set(self, level: int, name: str, value: Any) -> None:
        if level == 0:
            self.definitions.setdefault(name, []).append(self._here(value))

    def property_read(self, level: int, name: str, value: Any) -> None:
        if (count := len(self.definitions.get(name, ()))) > 1:
            self.reads_after_redefinition.setdefault((name, count, self.position.at), value)

    def retyped(self, name: str, text: str, value: Any) -> None:
        if not isinstance(value, bool) and str(value) != text.strip():
            self.changed_numbers.setdefault((self.position.at, name, text), self._here(value))

    def pasted(self, written: str, source: str) -> None:
        if source.count("\\") > written.count("\\"):
            self.pasted_backslashes.setdefault((self.position.at, written), self._here(source))

    def macro_defined(self, name: str) -> None:
        self.macros[name] = self.position.at

    def macro_called(self, definition: Tag) -> None:
        self.called_macros.add(definition)

    def _here(self, value: Any) -> PropertyValue:
        return PropertyValue(value, self.position.at, self.position.caller)


class Expanded(NamedTuple):
    """A template after it has run with one set of arguments."""

    document: Document
    log: ExpansionLog
    settings: Settings
    file: CheckedFile
    is_complete: bool = True
    """False if tags were skipped because of errors. Then it proves nothing that something is absent."""
