"""The attributes of a file's root element, which come before anything that the file defines."""

from collections.abc import Callable
from typing import TypeVar

from colcon_rosxml.core.diagnostics import MissingSettingError, UndefinedNameError
from colcon_rosxml.xacro.scope import Scope
from colcon_rosxml.xacro.source import Tag

_Attributes = TypeVar("_Attributes")
_Content = TypeVar("_Content")


def with_root_attributes(
    root: Tag, scope: Scope, attributes: Callable[[], _Attributes], content: Callable[[], _Content]
) -> tuple[_Attributes, _Content]:
    """Evaluate the attributes first, as xacro does; but last, if they need what only the content defines."""
    expansion = scope.expansion
    expansion.at = root
    try:
        early = attributes()
    except (MissingSettingError, UndefinedNameError):
        expanded = content()
        expansion.at = root
        return attributes(), expanded
    return early, content()
