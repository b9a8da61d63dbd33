"""Plain XML as a document, so that a URDF and an expanded template can be looked at in the same way."""

import re

from colcon_rosxml.core.diagnostics import Diagnostic, Place
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.xacro.document import Content, Document, Element, around_root, attribute_markup, content_of
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.source import Tag

_LATE_DECLARATION = r"(?s)((?:\s*<!--(?:(?!-->).)*-->)+\s*)(<\?xml\s.*?\?>)"


def parse_document(content: bytes | str, path: str, library: Library) -> Document:
    """Return the document of XML that is not a template. Its elements know their lines."""
    text = decode(content, path) if isinstance(content, bytes) else content
    warnings = []
    if late := re.match(_LATE_DECLARATION, text):
        # Old versions of urdfdom accept this. Moving the comments behind the declaration keeps the line numbers.
        text = late[2] + late[1] + text[late.end() :]
        message = "a comment stands before the XML declaration, which xacro and most other XML readers refuse"
        place = Place(path, late[1].count("\n") + 1)
        warnings.append(Diagnostic("warning", message, place, hint="move the declaration up to the first line"))
    source = library.source(text, path, path)
    before, after = around_root(source)
    return Document(before, _element(source.root), after, tuple(warnings))


def _element(tag: Tag) -> Element:
    children: list[Content] = [text] if (text := tag.element.text) else []
    for child in tag.element:
        is_element = isinstance(child.tag, str)
        children.append(_element(tag.file.tag(child, tag.depth + 1)) if is_element else content_of(child))
        if tail := child.tail:
            children.append(tail)
    return Element(tag.name, attribute_markup(tag.attributes), children or (), tag, None)
