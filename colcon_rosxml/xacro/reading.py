"""Plain XML as a document, so that a URDF and an expanded template can be looked at in the same way."""

from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.document import Document
from colcon_rosxml.xacro.expansion import Expansion, Settings
from colcon_rosxml.xacro.inlining import inline_includes
from colcon_rosxml.xacro.library import Library


def read_document(path: str, inputs: Inputs, library: Library) -> Document:
    """Read an XML file that is not a template. Its elements know their lines."""
    return inline_includes(Expansion(path, None, inputs, library, Settings()))
