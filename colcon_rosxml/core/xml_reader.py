"""Reading XML with lxml, and getting back what lxml leaves out: names as written, and exact lines."""

import re
from collections.abc import Iterator
from typing import Any

from lxml import etree

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import LimitError, MalformedXmlError, Place, RosxmlError
from colcon_rosxml.core.encoding import decode

XmlElement = etree._Element

# libxml2 objects to namespace names that are not URIs. expat, under the ROS tools, does not.
_TOLERATED = ("WAR_NS_URI", "WAR_NS_URI_RELATIVE")
_LAST_COUNTED_LINE = 2**16 - 1  # from here on libxml2 only guesses


class XmlFile:
    """A parsed file. Internal entities are replaced; external ones are refused, and never fetched."""

    __slots__ = ("_late_lines", "_lines", "path", "root", "text")

    def __init__(self, content: bytes | str, path: str) -> None:
        self.path = path
        self.text = decode(content, path) if isinstance(content, bytes) else content.removeprefix("\ufeff")
        self.root = _parse(self.text, path)
        self._lines: list[str] | None = None
        self._late_lines: dict[XmlElement, int] | None = None

    def place(self, element: XmlElement, excerpt: str | None = None) -> Place:
        """Where an element starts, or the line of ``excerpt`` if that is in its start tag or its text."""
        lines, last = self._lines_and_line_of(element)
        # libxml2 reports the line on which the start tag ends. No "<" can stand inside a tag.
        first, opening = last, f"<{tag_of(element)}" if isinstance(element.tag, str) else "<"
        if opening not in lines[last - 1]:
            first = next((line for line in range(last - 1, 0, -1) if "<" in lines[line - 1]), last)
        return self._find(excerpt, first, last + (element.text or "").count("\n"))

    def place_after(self, element: XmlElement, excerpt: str | None = None) -> Place:
        """The line of ``excerpt`` in the text that follows an element."""
        while len(element):
            element = element[-1]
        lines, first = self._lines_and_line_of(element)
        return self._find(excerpt, first, len(lines))

    def _lines_and_line_of(self, element: XmlElement) -> tuple[list[str], int]:
        if self._lines is None:
            self._lines = self.text.split("\n")
        line: Any = element.sourceline
        if line and line >= _LAST_COUNTED_LINE:
            self._late_lines = self._late_lines or dict(zip(self.root.iter("*"), _tag_lines(self.text), strict=False))
            line = self._late_lines.get(element, line)
        return self._lines, min(line or 1, len(self._lines))

    def _find(self, excerpt: str | None, first: int, last: int) -> Place:
        if excerpt and self._lines:
            # The parser has turned the line breaks of an attribute into blanks, so only its beginning is sure.
            start = re.split(r"\s\s|\n|[<>&\"]", excerpt)[0]
            for written in (excerpt, start):
                for line, text in enumerate(self._lines[first - 1 : last], start=first):
                    if written in text:
                        return Place(self.path, line)
        return Place(self.path, first)


def _tag_lines(text: str) -> Iterator[int]:
    """The line on which each start tag ends."""
    markup = r"""<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>|(<[^/!](?:[^>"']|"[^"]*"|'[^']*')*>)"""
    line, position = 1, 0
    for found in re.finditer(markup, text, re.DOTALL):
        if found[1]:
            line, position = line + text.count("\n", position, found.end()), found.end()
            yield line


def is_comment(node: XmlElement) -> bool:
    return isinstance(node, etree._Comment)


def tag_of(element: XmlElement) -> str:
    """An element's name as it is written, prefix included."""
    tag = element.tag
    if tag[0] != "{":
        return tag
    prefix, name = element.prefix, tag.rpartition("}")[2]
    return f"{prefix}:{name}" if prefix else name


def attributes_of(element: XmlElement) -> dict[str, str]:
    """An element's attributes by their names as written. Namespace declarations are not among them."""
    attributes: dict[str, str] = dict(element.items())  # type: ignore[arg-type]
    return _with_prefixes(element, attributes) if "{" in "".join(attributes) else attributes


def _with_prefixes(element: XmlElement, attributes: dict[str, str]) -> dict[str, str]:
    numbered = enumerate(attributes.values(), start=1)
    return {str(element.xpath(f"name(@*[{position}])")): value for position, value in numbered}


def namespace_declarations(file: XmlFile) -> dict[XmlElement, dict[str, str]]:
    """The ``xmlns`` attributes of each element that has any."""

    def attribute(prefix: str | None) -> str:
        return f"xmlns:{prefix}" if prefix else "xmlns"

    on_root = file.root.nsmap
    if file.text.count("xmlns") == len(on_root):
        return {file.root: {attribute(prefix): uri for prefix, uri in on_root.items()}}
    declarations: dict[XmlElement, dict[str, str]] = {}
    pending: dict[str, str] = {}
    item: Any
    for event, item in etree.iterwalk(file.root, events=("start-ns", "start")):
        if event == "start-ns":
            pending[attribute(item[0])] = item[1]
        elif pending:
            declarations[item], pending = pending, {}
    return declarations


class _NoExternalEntities(etree.Resolver):
    def resolve(self, system_url: str, public_id: str, context: object) -> Any:  # type: ignore[override]
        raise RosxmlError(f"the external entity '{system_url}' is not read", hint="include the file instead")


def _parse(text: str, path: str) -> XmlElement:
    if text[:1].isspace() and (declaration := re.match(r"(\s+)(<\?xml\s.*?\?>)", text, re.DOTALL)):
        # XML wants its declaration first. Moving the blanks behind it keeps the line numbers.
        text = declaration[2] + declaration[1] + text[declaration.end() :]
    try:
        return _parse_strictly(text.encode("utf-8", "replace"), path)
    except RosxmlError as error:
        external = re.search(r"<!ENTITY\s[^>]*?(?:SYSTEM|PUBLIC)", text)
        error.locate(Place(path, text.count("\n", 0, external.start() if external else 0) + 1))
        raise


def _parse_strictly(data: bytes, path: str, recover: bool = False) -> XmlElement:
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=True, recover=recover)
    parser.resolvers.add(_NoExternalEntities())
    try:
        return etree.fromstring(data, parser)
    except etree.XMLSyntaxError:
        log: Any = parser.error_log
        faults = [entry for entry in log.filter_from_errors() if entry.type_name not in _TOLERATED]
        if any(fault.type_name == "ERR_NO_MEMORY" for fault in faults):
            raise MemoryError from None
        if faults:
            raise _explained(faults[0].message.strip(), Place(path, max(faults[0].line, 1)), data) from None
        if recover or not data.strip():
            raise RosxmlError("the file holds no XML", Place(path, 1)) from None
        return _parse_strictly(data, path, recover=True)


def _explained(message: str, place: Place, data: bytes) -> RosxmlError:
    if "Excessive depth" in message:
        return LimitError(f"elements are nested deeper than the limit of {limits.NESTING}", place)
    if "amplification" in message or "entity reference loop" in message:
        # libxml2 gives the line within the entity, so point at the first use of one.
        use = re.compile(rb"&(?!lt;|gt;|amp;|quot;|apos;|#)").search(data, max(data.find(b"]>"), 0))
        line = data.count(b"\n", 0, use.start()) + 1 if use else place.line
        return LimitError("an entity expands without bounds", Place(place.file, line))
    hint = None
    if "Namespace prefix xacro " in message:
        hint = 'add xmlns:xacro="http://www.ros.org/wiki/xacro" to the root element'
    elif "Unescaped '<'" in message:
        hint = "write &lt; for <"
    return MalformedXmlError(f"not well-formed XML: {message}", place, hint=hint)
