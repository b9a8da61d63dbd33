"""What the caller of an expansion chooses."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from colcon_rosxml.xacro.write.layout import Layout


class Settings(NamedTuple):
    args: Mapping[str, str] = {}
    legacy: bool = False
    """Includes first, then all definitions with the last one winning, then the rest."""
    unprefixed: bool | None = None
    """Whether directives and calls may leave out ``xacro:``. By default they may under ``legacy``."""
    root_dir: str = ""
    """Where relative paths start."""
    layout: Layout | None = None
    """How the document will be written, if that is all that is done with it. A long one is then written as it grows."""
    starts_beside_file: bool = True
    """If False, the first file's relative paths start in ``root_dir``, as after xacro's ``process_doc``."""
    objects: Mapping[str, str] = {}
    """The arguments that were given an object which has no text, with its class. Reading one is an error."""

    @classmethod
    def from_python(cls, values: Mapping[str, object] | None, **others: Any) -> "Settings":
        """The settings for arguments of any type."""
        values = values or {}
        objects = {name: type(value).__name__ for name, value in values.items() if not _has_text(value)}
        texts = {name: _text(value) for name, value in values.items() if name not in objects}
        return cls(texts, objects=objects, **others)


def _has_text(value: object) -> bool:
    """False for a substitution of launch, and for an object that prints as its address."""
    if isinstance(value, list | tuple):
        return all(map(_has_text, value))
    kind: Any = type(value)
    return not hasattr(value, "perform") and (kind.__str__, kind.__repr__) != (object.__str__, object.__repr__)


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
