"""Template to document.

The stages, in order: ``lexer`` and ``text`` compile strings; ``compiler`` turns a file into ``nodes`` and
``directives``; ``expansion`` runs those against a ``scope`` to make a ``document``; ``writer`` prints it.
"""

from colcon_rosxml.xacro.api import Expander, Result, expand, process_file

__all__ = ["Expander", "Result", "expand", "process_file"]
