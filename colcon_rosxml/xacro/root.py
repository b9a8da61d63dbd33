"""The attributes of a file's root element, which come before anything that the file defines."""

from collections.abc import Callable
from typing import TypeVar

from colcon_rosxml.core.diagnostics import MissingSettingError, UndefinedNameError
from colcon_rosxml.xacro.output import Output
from colcon_rosxml.xacro.scope import Scope

_Attributes = TypeVar("_Attributes")


def run_root(scope: Scope, out: Output, attributes: Callable[[Scope], _Attributes]) -> _Attributes:
    """Evaluate the attributes first, as xacro does; but last, if they need what only the content defines."""
    expansion, root = scope.expansion, out.tag
    expansion.at = root
    try:
        early = attributes(scope)
    except (MissingSettingError, UndefinedNameError):
        root.program.body.run(scope, out)
        expansion.at = root
        return attributes(scope)
    root.program.body.run(scope, out)
    return early
