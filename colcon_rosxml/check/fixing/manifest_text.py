"""Puts an element into the text of a manifest, and changes no character of what it has."""

from xml.parsers import expat

from colcon_rosxml.check.package.additions import element_of
from colcon_rosxml.core.diagnostics import Edit
from rospack_compat.manifest import GROUP_TAG, KINDS_OF_TAG

_LAST_IN_A_MANIFEST = ("test_depend", "doc_depend")


class _Span:
    """Where an element lies in the text. ``end`` is behind the comments that follow it on its line."""

    def __init__(self, tag: str, name: str, start: int) -> None:
        self.tag, self.name, self.start, self.end = tag, name, start, start
        self.end_tag: int | None = None
        self.children: list[_Span] = []


def with_edit(text: str, edit: Edit) -> str:
    """Return the text with the new element. One that is not well-formed comes back as it is."""
    try:
        root = _outline(text)
    except expat.ExpatError:
        return text
    element, step = element_of(edit), _indent_at(text, root.children[0].start) if root.children else None
    step = "  " if step is None else step
    export = next((it for it in root.children if it.tag == "export"), None)
    if edit.tag == "build_type":
        if export:
            return _at_end(text, export, [element], step)
        return _at_end(text, root, ["<export>", step + element, "</export>"], step)
    # The line goes among those of its kind, in its place if they are sorted.
    present = [it for it in root.children if it.tag in KINDS_OF_TAG and it.tag != GROUP_TAG]
    alike = [it for it in present if it.tag == edit.tag]
    names = [it.name.strip() for it in alike]
    if names == sorted(names) and (later := [it for it in alike if it.name.strip() > edit.value]):
        return _before(text, later[0].start, [element])
    if earlier := alike or [it for it in present if it.tag not in _LAST_IN_A_MANIFEST] or present:
        return _after(text, earlier[-1], element)
    return _before(text, export.start, [element]) if export else _at_end(text, root, [element], step)


def _outline(text: str) -> _Span:
    """Return the root element. This uses expat, which unlike lxml tells where in the text it is."""
    parser, offset, stack = expat.ParserCreate("utf-8"), max(text.find("<"), 0), [_Span("", "", 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        stack[-1].children.append(span := _Span(tag, attributes.get("package", ""), offset + parser.CurrentByteIndex))
        stack.append(span)

    def end(tag: str) -> None:
        span = stack.pop()
        span.end = offset + parser.CurrentByteIndex
        if text.startswith(f"</{tag}", span.end):
            span.end_tag, span.end = span.end, text.index(">", span.end) + 1

    def characters(data: str) -> None:
        stack[-1].name += data

    def comment(data: str) -> None:
        position, siblings = offset + parser.CurrentByteIndex, stack[-1].children
        if siblings and "\n" not in data and not text[siblings[-1].end : position].strip(" \t"):
            siblings[-1].end = text.index("-->", position) + len("-->")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.CommentHandler = characters, comment
    # With one byte for each character, positions are those of the text. rospack accepts a bare "&" too.
    parser.Parse("".join(it if it.isascii() and it != "&" else "x" for it in text[offset:]), True)
    return stack[0].children[0]


def _at_end(text: str, parent: _Span, lines: list[str], step: str) -> str:
    if parent.end_tag is None:
        slash = text.index("/>", parent.start)
        return f"{text[:slash].rstrip()}>{''.join(map(str.strip, lines))}</{parent.tag}>{text[slash + 2 :]}"
    return _before(text, parent.end_tag, [step + line for line in lines])


def _before(text: str, position: int, lines: list[str]) -> str:
    indent = _indent_at(text, position)
    added = (line.strip() if indent is None else f"{line}{_line_end(text)}{indent}" for line in lines)
    return text[:position] + "".join(added) + text[position:]


def _after(text: str, element: _Span, line: str) -> str:
    indent, rest = _indent_at(text, element.start), text[element.end :].lstrip(" \t")
    if indent is None or not rest.startswith(("\n", "\r")):
        return text[: element.end] + line + text[element.end :]
    return f"{text.removesuffix(rest)}{_line_end(text)}{indent}{line}{rest}"


def _indent_at(text: str, position: int) -> str | None:
    """Return the blanks before a position, or None unless it is the first on its line."""
    start = len(text[:position].rstrip(" \t"))
    return text[start:position] if text[start - 1 : start] in ("\n", "\r") else None


def _line_end(text: str) -> str:
    return min((it for it in ("\r\n", "\n", "\r") if it in text), key=text.find, default="\n")
