"""``rosxml check --fix``: putting lines into a manifest, and changing no byte of what it has."""

import codecs
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from colcon_rosxml.check.package.additions import Addition, additions_in
from colcon_rosxml.core.atomic import write_atomically
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError, printable
from colcon_rosxml.core.inputs import Disk
from colcon_rosxml.workspace.packages import PackageSet
from colcon_rosxml.workspace.source_view import SourceView
from rospack_compat.encoding import encoding_of
from rospack_compat.index.enclosing import enclosing_workspace

_HIDDEN = r"(?s)<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<description\b[^<>]*(?<!/)>.*?</description\s*>"
_EXPORT = r"(?s)<export\s*(?:/>|>.*?</export\s*>)"
_DEPENDENCY = r"<((?!group_)\w*depend)\b([^<>]*)(?:/>|>([^<]*)</\1\s*>)"
_ORDER = "buildtool_depend buildtool_export_depend build_depend build_export_depend depend run_depend exec_depend"


class Change(NamedTuple):
    """The texts are as the file has them, with its line ends and its byte order mark."""

    path: str
    encoding: str
    before: str
    after: str
    additions: Sequence[Addition]

    def diff(self) -> str:
        from difflib import unified_diff

        before, after = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (self.before, self.after))
        name = printable(str(Place(self.path)))
        lines = unified_diff(before, after, name, name)
        return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)

    def write(self) -> None:
        real = os.path.realpath(self.path)
        if not os.access(real, os.W_OK):
            raise RosxmlError("cannot write the file: it is read-only", Place(self.path))
        write_atomically(real, self.after.encode(self.encoding, "surrogateescape"), mode=os.stat(real).st_mode)


def changes_for(findings: Iterable[Diagnostic], paths: Sequence[str]) -> list[Change]:
    """``paths`` are those that were checked."""
    by_manifest: dict[str, list[Addition]] = {}
    for addition in _without_cycles(_one_for_each_name(additions_in(findings)), paths):
        by_manifest.setdefault(addition.manifest, []).append(addition)
    changes = (_change(path, additions) for path, additions in by_manifest.items())
    return [change for change in changes if change.after != change.before]


def _one_for_each_name(additions: list[Addition]) -> list[Addition]:
    """What is needed to run is there in tests too."""
    first: dict[tuple[str, str], Addition] = {}
    for addition in sorted(additions, key=lambda it: (it.tag == "test_depend", it)):
        first.setdefault((addition.manifest, addition.name), addition)
    return list(first.values())


def _without_cycles(additions: list[Addition], paths: Sequence[str]) -> Iterator[Addition]:
    """Two lines may close a cycle that neither closes alone."""
    folders = {enclosing_workspace(it) or it for it in map(os.path.abspath, paths)} if additions else ()
    packages = {name: it for folder in sorted(folders) for name, it in SourceView(folder).packages.items()}
    names = {package.source: name for name, package in packages.items()}
    for addition in additions:
        own = names.get(os.path.dirname(addition.manifest))
        if own and addition.name in packages:
            if PackageSet(packages.values()).depends_on(addition.name, own):
                continue
            packages[own] = packages[own]._replace(dependencies=(*packages[own].dependencies, addition.name))
        yield addition


def _change(path: str, additions: list[Addition]) -> Change:
    content = Disk().content(path)
    data = content.data if content else b""
    encoding = _encoding_with_mark(data)
    after = before = data.decode(encoding, "surrogateescape")
    for addition in additions:
        after = _with_export(after, addition) if addition.is_export else _with_dependency(after, addition)
    return Change(path, encoding, before, after, additions)


def _encoding_with_mark(data: bytes) -> str:
    """A codec that leaves the byte order mark in the text, so that it is written as it was."""
    encoding = encoding_of(data).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        return f"{encoding}-{'le' if data.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return encoding


def _with_dependency(text: str, addition: Addition) -> str:
    """The line goes among those of its kind, in its place if they are sorted."""
    plain = _blanked(_EXPORT, _blanked(_HIDDEN, text))
    present = list(re.finditer(_DEPENDENCY, plain))
    alike = [it for it in present if it[1] == addition.tag]
    names = [(it[3] or it[2]).strip() for it in alike]
    if names == sorted(names) and (
        later := [it for it, name in zip(alike, names, strict=True) if name > addition.name]
    ):
        return _before(text, later[0].start(), [addition.element])
    earlier = alike or [it for it in present if it[1] in _ORDER.split()] or present
    if earlier:
        return _after(text, earlier[-1], addition.element)
    export = re.search(_EXPORT, _blanked(_HIDDEN, text))
    return _before(text, export.start(), [addition.element]) if export else _at_end(text, [addition.element])


def _with_export(text: str, addition: Addition) -> str:
    export, line = re.search(_EXPORT, _blanked(_HIDDEN, text)), _step(text) + addition.element
    if not export:
        return _at_end(text, ["<export>", line, "</export>"])
    if export[0].count("<") == 1:
        text = f"{text[: export.start()]}<export></export>{text[export.end() :]}"
        return _with_export(text, addition)
    end = export.start() + export[0].rindex("<")
    return _before(text, end, [line if _indent_at(text, end) is not None else addition.element])


def _at_end(text: str, lines: list[str]) -> str:
    end = _blanked(_HIDDEN, text).rfind("</package")
    return text if end < 0 else _before(text, end, [_step(text) + line for line in lines])


def _before(text: str, position: int, lines: list[str]) -> str:
    indent = _indent_at(text, position)
    added = (line.strip() if indent is None else f"{line}{_line_end(text)}{indent}" for line in lines)
    return text[:position] + "".join(added) + text[position:]


def _after(text: str, element: re.Match[str], line: str) -> str:
    """A comment on the element's line stays with it."""
    indent = _indent_at(text, element.start())
    rest = re.compile(r"[ \t]*(?:<!--[^\r\n]*?-->[ \t]*)*(?=[\r\n])").match(text, element.end())
    if indent is None or rest is None:
        return text[: element.end()] + line + text[element.end() :]
    return f"{text[: rest.end()]}{_line_end(text)}{indent}{line}{text[rest.end() :]}"


def _indent_at(text: str, position: int) -> str | None:
    """None unless the position is the first on its line."""
    start = len(text[:position].rstrip(" \t"))
    return text[start:position] if text[start - 1 : start] in ("\n", "\r") else None


def _step(text: str) -> str:
    found = re.search(r"[\r\n]([ \t]*)<(?:name|version|description)\b", text)
    return found[1] if found else "  "


def _line_end(text: str) -> str:
    found = re.search(r"\r\n?|\n", text)
    return found[0] if found else "\n"


def _blanked(pattern: str, text: str) -> str:
    return re.sub(pattern, lambda found: " " * len(found[0]), text)
