"""A result in the form that xacro gives it: a document of ``xml.dom.minidom``."""

from __future__ import annotations

from typing import Any, NamedTuple

from colcon_rosxml.xacro.document import Document
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.reading import parse_document
from colcon_rosxml.xacro.writer import DECLARATION, Layout, write_document

_COMPACT = Layout(indent="", newline="")


class Unexpanded(NamedTuple):
    path: str
    content: bytes | str


class LazyDom:
    """Acts as a minidom document, but makes one only when more than its text is asked for, since that is slow."""

    def __init__(self, held: Document | Unexpanded) -> None:
        self._held = held
        self._dom: Any = None

    def toxml(self, encoding: str | None = None, standalone: bool | None = None) -> Any:
        return self.toprettyxml("", "", encoding, standalone)

    def toprettyxml(
        self, indent: str = "\t", newl: str = "\n", encoding: str | None = None, standalone: bool | None = None
    ) -> Any:
        """The document as ``str``, or as ``bytes`` if an encoding is given."""
        text = write_document(self._document(), Layout(indent=indent, newline=newl))
        declared = [f'encoding="{encoding}"'] if encoding else []
        declared += [] if standalone is None else [f'standalone="{"yes" if standalone else "no"}"']
        text = text.replace(DECLARATION, f'<?xml version="1.0" {" ".join(declared)}?>', 1) if declared else text
        return text.encode(encoding, "xmlcharrefreplace") if encoding else text

    def as_template(self) -> Unexpanded:
        """What the document holds now, with any changes that were made to its DOM."""
        held = self._held
        if self._dom is None:
            return held if isinstance(held, Unexpanded) else Unexpanded(held.root.place.file, self.toxml())
        return Unexpanded(held.path if isinstance(held, Unexpanded) else held.root.place.file, self._dom.toxml())

    def become(self, document: Document) -> None:
        self._held = document
        if self._dom is not None:
            replace_root(self._dom, document)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") or name in ("_held", "_dom"):  # as copy and pickle ask, before there is a state
            raise AttributeError(name)
        if self._dom is None:
            self._dom = _parse(self._document())
        return getattr(self._dom, name)

    def _document(self) -> Document:
        if self._dom is None and isinstance(self._held, Document):
            return self._held
        path, content = self.as_template()
        return parse_document(content, path, Library())


def replace_root(dom: Any, document: Document) -> None:
    """Change a DOM's root element in place, since the caller may hold on to it."""
    root, result = dom.documentElement, dom.importNode(_parse(document).documentElement, deep=True)
    for name in list(root.attributes.keys()):
        root.removeAttribute(name)
    for name, value in result.attributes.items():
        root.setAttribute(name, value)
    children, result.childNodes[:] = result.childNodes[:], []
    root.childNodes[:] = children
    for child in children:
        child.parentNode = root


def _parse(document: Document) -> Any:
    from xml.dom import minidom

    return minidom.parseString(write_document(document, _COMPACT))
