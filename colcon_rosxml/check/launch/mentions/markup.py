"""What a template, a URDF, or an XML or YAML launch file names."""

import os
import re
from bisect import bisect_right
from collections.abc import Iterator

from colcon_rosxml.check.launch.mentions.records import (
    Mentions,
    NodeMention,
    PackageMention,
    PathMention,
    names_own_file,
)

_XML_COMMENT = r"(?s)<!--.*?(?:-->|\Z)"
_YAML_COMMENT = r"(?m)(?:^|(?<=\s))#[^\n]*"
_PACKAGE = r"\$\(\s*(?:find(?:-pkg(?:-share|-prefix)?)?|exec-in-pkg\s+[\w.-]+)\s+([\w-]+)\s*\)|package://([\w-]+)/"
_PATH = r"""\$\(\s*(?:find(?:-pkg-share)?\s+([\w-]+)|(dirname))\s*\)/([\w./+@-]+(?![^\s"'<,)\]}])|[\w./+@-]+/)"""
"""A whole path, or else the folders of it that are written out."""
_XML_NODE = r"""<(\w*node\w*|test)((?:\s+[\w-]+\s*=\s*(?:"[^"]*"|'[^']*'))+)"""
_XML_ATTRIBUTE = r"""([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')"""
_YAML_VALUE = r"""\s*["']?([\w.-]+)["']?[ \t]*(?=[\n,}]|\Z)"""
_YAML_NODE = rf"(?<=[\s{{,])pkg:{_YAML_VALUE}(?:[\s,]+exec:{_YAML_VALUE})?"
_XACRO_CALL = r"""(?:\$\(command\s+\\?["']?|\$\(find-exec\s+|\bcommand\s*=\s*["']|\bros(?:run|2 run)\s+)xacro[\s)]"""
_TERMINAL = r"""launch-prefix\s*[=:]\s*["']xterm -e\s*["']"""


class Lines:
    """The line of each position in a text."""

    def __init__(self, text: str) -> None:
        self._starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def at(self, position: int) -> int:
        return bisect_right(self._starts, position)


def without_comments(text: str) -> str:
    """Lines keep their numbers."""
    comment = _XML_COMMENT if text.lstrip().startswith("<") else _YAML_COMMENT
    return re.sub(comment, lambda found: "\n" * found[0].count("\n"), text)


def mentions_in_markup(text: str, package: str, name: str, *, is_launch: bool) -> Mentions:
    text = without_comments(text)
    lines = Lines(text)
    packages = [PackageMention(it[1] or it[2], lines.at(it.start())) for it in re.finditer(_PACKAGE, text)]
    paths = []
    for found in re.finditer(_PATH, text):
        if found[1] or is_launch:  # in a template, $(dirname) is not known
            path = os.path.normpath(os.path.join(os.path.dirname(name) if found[2] else "", found[3].lstrip("/")))
            may_be_absent = is_launch and names_own_file(_tag_before(found))
            paths.append(PathMention(found[1] or package, path, lines.at(found.start()), may_be_absent))
    if not is_launch:
        return Mentions(packages, paths)
    nodes = list(_xml_nodes(text, lines) if text.lstrip().startswith("<") else _yaml_nodes(text, lines))
    packages += (PackageMention(node.package, node.line) for node in nodes)
    packages += (PackageMention("xacro", lines.at(it.end() - 1)) for it in re.finditer(_XACRO_CALL, text))
    packages += (PackageMention("xterm", lines.at(it.start())) for it in re.finditer(_TERMINAL, text))
    return Mentions(packages, paths, nodes)


def _tag_before(path: re.Match[str]) -> str:
    """The start of the tag, or of the YAML item, in which a path stands."""
    return re.split(r"<|\n\s*- ", path.string[max(0, path.start() - 200) : path.start()])[-1]


def _xml_nodes(text: str, lines: Lines) -> Iterator[NodeMention]:
    for tag in re.finditer(_XML_NODE, text):
        found = {it[1]: it for it in re.finditer(_XML_ATTRIBUTE, tag[2])}
        values = {key: value for key, it in found.items() if re.fullmatch(r"[\w.-]+", value := it[2] or it[3] or "")}
        if key := next((it for it in ("pkg", "package") if it in values), None):
            program = "" if tag[1] == "test" else values.get("exec") or values.get("type", "")
            yield NodeMention(values[key], program, lines.at(tag.start(2) + found[key].start()))


def _yaml_nodes(text: str, lines: Lines) -> Iterator[NodeMention]:
    return (NodeMention(it[1], it[2] or "", lines.at(it.start())) for it in re.finditer(_YAML_NODE, text))
