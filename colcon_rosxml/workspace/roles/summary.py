"""What a file's text says about its kind and about other files.

Nothing is parsed or expanded. So a summary also covers a broken file, and the branches that are not taken.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.encoding import decode

FileKind = Literal["template", "urdf", "srdf", "launch", "python-launch", "yaml", "manifest"]

_SUFFIXES = (".xacro", ".urdf", ".srdf", ".launch", ".test", ".xml", ".yaml", ".yml")
_XML_COMMENT = r"(?s)<!--.*?(?:-->|\Z)"
_LINE_COMMENT = r"(?m)(?:^|\s)#[^\n]*"
_ROOT = r"<(?![?!])([^\s/>]+)([^<]*)"
_INCLUDED = r"""<(?:xacro:)?include\s[^<>]*?filename\s*=\s*(?:"([^"]*)"|'([^']*)')"""
_NAMED = r"""<(?:xacro:)?(property|macro|link)\s(?:[^<>]*?\s)?name\s*=\s*["'](?:xacro:)?([^"']*)"""
_LAUNCH_NAME = r"""(?:\bname\s*[=:]|LaunchArgument\(|LaunchConfiguration\(|launch_arg\()\s*["']?([\w/.-]+)"""
_FIND = r"\$\(\s*find(?:-pkg-share)?\s+([\w-]+)\s*\)"
_HOLE = r"\$\{[^}]*\}|\$\([^)]*\)"
_ROBOT_FILE = r"\.(?:xacro|urdf)(?![\w.])"
_PATH_BEFORE = r"(?::=)?(?:\$\([^()]*\)|\$?\{[^{}]*\}|[\w./+-])*\Z"
_LONGEST_PATH = 300


class Reference(NamedTuple):
    """A file that another one names. In ``pattern``, a ``*`` stands for each part that is computed."""

    package: str
    """Empty unless the path begins with ``$(find package)``."""
    pattern: str


class FileSummary(NamedTuple):
    kind: FileKind
    root: str = ""
    """The root tag of a template, URDF or SRDF."""
    has_name: bool = False
    references: tuple[Reference, ...] = ()
    """The templates and URDFs that a template includes or names, or that a launch file loads."""
    defines: tuple[str, ...] = ()
    """A template's properties and macros, or the names that a launch file gives to something."""
    links: tuple[str, ...] = ()
    """As a template writes them."""
    offers_macros: bool = False
    """Whether a template defines a macro that it does not call."""


def may_have_summary(name: str) -> bool:
    """Whether a file's name leaves open that it is of a kind that we know. Editors and archivers leave hidden twins."""
    is_known = name.lower().endswith(_SUFFIXES) or (name.endswith(".py") and "launch" in name)
    return is_known and "/." not in f"/{name}"


def refers_to_robots(name: str, kind: FileKind) -> bool:
    """Whether a file is checked against robots, and so must wait until those are expanded."""
    return kind in ("srdf", "yaml", "manifest") or ".srdf" in name.rpartition("/")[2]


def summarise(name: str, data: bytes) -> FileSummary | None:
    """The summary of a file, or None if it is of no kind that we know."""
    if name in ("package.xml", "manifest.xml"):
        return FileSummary("manifest")
    try:
        text = decode(data, name)
    except RosxmlError:
        text = data.decode("latin-1")  # the error is reported when the file is checked
    if name.lower().endswith((".xacro", ".urdf", ".srdf")):
        return _of_description(name.lower(), re.sub(_XML_COMMENT, "", text))
    if name.endswith(".py"):
        is_launch = re.search(r"\bdef\s+generate_launch_description\b", text) or name.endswith(".launch.py")
        return _of_launch_file("python-launch", re.sub(_LINE_COMMENT, "", text)) if is_launch else None
    if _is_launch_file(name, text, data):
        return _of_launch_file("launch", re.sub(_XML_COMMENT if "<launch" in text else _LINE_COMMENT, "", text))
    return FileSummary("yaml") if name.endswith((".yaml", ".yml")) else None


def _is_launch_file(name: str, text: str, data: bytes) -> bool:
    if name.endswith(".launch") and (root := re.search(_ROOT, re.sub(_XML_COMMENT, "", text))):
        return not root[1].startswith("launchConfiguration")  # Eclipse uses this suffix too
    if "launch" not in text:
        return False
    from colcon_rosxml.launch.resolve import is_launch_file

    return is_launch_file(name, data)


def _of_description(name: str, text: str) -> FileSummary:
    found = re.search(_ROOT, text)
    root, has_name = (found[1], bool(re.search(r"\sname\s*=", found[2]))) if found else ("", False)
    if not name.endswith(".xacro") and "<xacro:" not in text:
        return FileSummary("srdf" if name.endswith(".srdf") else "urdf", root, has_name)
    named = re.findall(_NAMED, text)
    called = set(re.findall(r"<(?:xacro:)?([^\s/>]+)", text))
    included = ("".join(quoted) for quoted in re.findall(_INCLUDED, text))
    return FileSummary(
        "template",
        root,
        has_name,
        references=tuple(sorted({_reference(path) for path in (*included, *_robot_files_in(text))})),
        defines=tuple(sorted({name for tag, name in named if tag != "link"})),
        links=tuple(sorted({name for tag, name in named if tag == "link"})),
        offers_macros=any(tag == "macro" and name not in called for tag, name in named),
    )


def _of_launch_file(kind: FileKind, text: str) -> FileSummary:
    """A file that goes to xacro as an argument or in a variable is a part, so it does not count as loaded."""
    loading = re.sub(r"<(?:set_)?env\s[^<>]*>", "", text)
    references = {_reference(path) for path in _robot_files_in(loading) if not path.startswith(":=")}
    names = set(re.findall(_LAUNCH_NAME, text))
    return FileSummary(kind, references=tuple(sorted(references)), defines=tuple(sorted(names)))


def _robot_files_in(text: str) -> Iterator[str]:
    """Each path that ends in .xacro or .urdf and whose last part is written out."""
    for suffix in re.finditer(_ROBOT_FILE, text):
        before = text[max(0, suffix.start() - _LONGEST_PATH) : suffix.start()].rpartition('"')[2]
        path = (found[0] if (found := re.search(_PATH_BEFORE, before)) else "") + suffix[0]
        if re.fullmatch(r"\w[\w.+-]*", path.removeprefix(":=").rpartition("/")[2]):
            yield path


def _reference(path: str) -> Reference:
    found = re.search(_FIND, path)
    rest = path[found.end() :] if found else path.removeprefix(":=")
    return Reference(found[1] if found else "", re.sub(_HOLE, "*", rest))
