"""Template to document.

A ``source`` file is turned into nodes by ``compile/`` and ``directives/``. They ``run/``, with the names that are
``predefined/``, to make a ``document``, and ``write/`` prints it. The other modules here are the ways in.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from colcon_rosxml.xacro.api import (
        Expander,
        Result,
        XacroException,
        expand,
        load_yaml,
        open_output,
        parse,
        process,
        process_doc,
        process_file,
    )

__all__ = [
    "Expander",
    "Result",
    "XacroException",
    "expand",
    "load_yaml",
    "open_output",
    "parse",
    "process",
    "process_doc",
    "process_file",
]


def __getattr__(name: str) -> object:
    """Import the API when it is used, so that the rest of rosxml loads only the parts of the engine that it needs."""
    if name not in __all__:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    from colcon_rosxml.xacro import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
