"""The tags of an XML or YAML file with their positions, also where the file has syntax errors.

XML goes through expat, as it does in xacro and launch. Unlike lxml it knows columns, and needs no tree in memory.
"""

import re
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat

from colcon_rosxml.core import limits
from colcon_rosxml.workspace.facts.positions import Position, Source

TEXT = ""
"""The name of the tag that stands for a text, and of its one attribute."""
_MERGE = "<<"
_MOST_ERRORS = 50
_FIRST_CHUNK, _LARGEST_CHUNK = 2**12, 2**20
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")

_Span = tuple[int, int]


class Tag:
    """An element, or a mapping of YAML under the name of its key."""

    __slots__ = ("attributes", "name", "parent", "source", "spans", "start")

    def __init__(self, name: str, attributes: dict[str, str], parent: "Tag | None", source: Source, start: int) -> None:
        self.name, self.attributes, self.parent, self.source, self.start = name, attributes, parent, source, start
        self.spans: dict[str, _Span] | None = None
        """Where each value is written. expat does not say, so that is found when it is first needed."""

    def position(self, key: str | None, *excerpts: str) -> Position:
        """Return where a part of an attribute's value stands, or with no key a part of the tag's name."""
        if key is not None and self.spans is None:
            values = zip(self.attributes, _QUOTED.finditer(self.source.text, self.start), strict=False)
            self.spans = {name: (quoted.start() + 1, quoted.end()) for name, quoted in values}
        span = self.spans.get(key) if self.spans and key is not None else None
        return self.source.position(*span or (self.start, self.start + 1 + len(self.name)), *excerpts)


class Tags:
    """The tags of a text, parents first. The text is parsed only as far as the tags are taken."""

    def __init__(self, text: str) -> None:
        self.is_whole = True
        """False once a syntax error was met."""
        self._source = Source(text)
        self._ready: list[Tag] = []

    def __iter__(self) -> Iterator[Tag]:
        raise NotImplementedError

    def _add_text(self, text: str, parent: Tag | None, span: _Span) -> None:
        self._ready.append(tag := Tag(TEXT, {TEXT: text}, parent, self._source, span[0]))
        tag.spans = {TEXT: span}


class XmlTags(Tags):
    """The elements and texts, without CDATA and the content of entities. After an error, a new parser goes on."""

    def __iter__(self) -> Iterator[Tag]:
        self._data = data = self._source.text.encode("utf-8", "replace")
        self._open: list[Tag] = []
        self._counted, self._is_ascii, self._in_cdata = (0, 0), data.isascii(), False
        start = data.find(b"<")
        for errors in range(_MOST_ERRORS):
            if start < 0:
                return
            opening = "".join(f"<{name}>" for name in ("_", *(tag.name for tag in self._open))) if errors else ""
            self._begin(opening.encode(), start)
            size, position = _FIRST_CHUNK, start
            try:
                while position < len(data):
                    end = data.find(b"<", position + size) + 1 or len(data)  # so that no text is cut in two
                    self._parser.Parse(data[position:end], end == len(data))
                    position, size = end, min(4 * size, _LARGEST_CHUNK)
                    yield from self._ready
                    self._ready.clear()
                return
            except (expat.ExpatError, RecursionError):
                self.is_whole = False
                yield from self._ready
                self._ready.clear()
            start = -1 if len(self._open) > limits.NESTING else self._after_error(start)

    def _begin(self, opening: bytes, start: int) -> None:
        """Make a parser that has seen the start tags in ``opening``, and is to go on at the byte ``start``."""
        parser: Any = expat.ParserCreate("utf-8")
        parser.Parse(opening)
        parser.buffer_size = _LARGEST_CHUNK
        parser.buffer_text = parser.specified_attributes = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.DefaultHandler = self._text, self._other
        self._parser, self._shift, self._in_cdata = parser, start - len(opening), False

    def _after_error(self, start: int) -> int:
        """Return the byte at which to go on, or -1. An end tag closes all that was left open within its element."""
        data, error = self._data, max(start, self._shift + int(self._parser.ErrorByteIndex))
        if data.rfind(b"<!--", start, error + 4) > data.rfind(b"-->", start, error):
            error = data.find(b"-->", error - 2)
        elif data.endswith(b"</", 0, error):
            names = [tag.name.encode() for tag in reversed(self._open)]
            if (name := data[error : data.find(b">", error)].rstrip()) in names:
                del self._open[-names.index(name) - 1 :]
        return data.find(b"<", max(error, start + 1)) if error >= 0 else -1

    def _offset(self) -> int:
        """Return the number of characters before the markup that the parser is at."""
        byte: int = self._shift + self._parser.CurrentByteIndex
        if self._is_ascii:
            return byte
        bytes_before, characters = self._counted
        self._counted = byte, characters + len(self._data[bytes_before:byte].decode(errors="ignore"))
        return self._counted[1]

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        opened = self._open
        opened.append(tag := Tag(name, attributes, opened[-1] if opened else None, self._source, self._offset()))
        self._ready.append(tag)
        if len(opened) > limits.NESTING:
            raise RecursionError

    def _end(self, name: str) -> None:
        del self._open[-1:]

    def _text(self, text: str) -> None:
        if not text.isspace() and not self._in_cdata and self._open:
            end, whole = self._offset(), self._source.text
            self._add_text(text, self._open[-1], (whole.find(">", whole.rfind("<", 0, end)) + 1, end))

    def _other(self, markup: str) -> None:
        self._in_cdata = markup == "<![CDATA["


class YamlTags(Tags):
    """The mappings before the first error. Their single values are attributes, and those of lists are texts."""

    def __iter__(self) -> Iterator[Tag]:
        import yaml

        try:
            self._read(yaml.parse(self._source.text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
        except (yaml.YAMLError, UnicodeError, RecursionError, KeyError):  # the last is for an alias with no anchor
            self.is_whole = False
        return iter(self._ready)

    def _read(self, events: Iterator[Any]) -> None:
        import yaml

        anchored: dict[str | None, Any] = {}
        outer: list[tuple[Tag | None, str | None]] = []
        tag: Any = None
        key: str | None = None
        list_name: str | None = TEXT  # None within a mapping
        for event in events:
            kind = type(event)
            node: Any = anchored[event.anchor] if kind is yaml.AliasEvent else event
            if kind in (yaml.MappingStartEvent, yaml.SequenceStartEvent):
                outer.append((tag, list_name))
                anchored[event.anchor] = None
                list_name, key = key or list_name or TEXT, None
                if kind is yaml.MappingStartEvent:
                    self._ready.append(tag := Tag(list_name, {}, tag, self._source, event.start_mark.index))
                    anchored[event.anchor], tag.spans, list_name = tag, {}, None
                if len(outer) > limits.NESTING:
                    raise RecursionError
            elif kind in (yaml.MappingEndEvent, yaml.SequenceEndEvent):
                inner, (tag, list_name), key = tag, outer.pop(), None
                if kind is yaml.MappingEndEvent and inner.name == _MERGE:
                    _merge(inner, tag)
            elif hasattr(node, "value"):  # a scalar
                anchored[node.anchor], span = node, (node.start_mark.index, node.end_mark.index)
                if list_name is not None:
                    self._add_text(node.value, tag, span)
                elif key is None:
                    key = node.value
                else:
                    tag.attributes[key], tag.spans[key], key = node.value, span, None
            else:
                if (key or list_name) == _MERGE:
                    _merge(node, tag)
                key = None


def _merge(source: Any, target: Any) -> None:
    if source and target:
        target.attributes, target.spans = source.attributes | target.attributes, source.spans | target.spans
