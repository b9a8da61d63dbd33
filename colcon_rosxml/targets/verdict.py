"""What to make of an automatic target. Nobody asked for it, so most templates must be passed over in silence."""

import os
import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from typing import Literal, NamedTuple

from colcon_rosxml.core.diagnostics import (
    MissingFileError,
    MissingSettingError,
    RosxmlError,
    UndefinedNameError,
    UnknownPackageError,
)
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.core.xml_reader import XmlElement, XmlFile, tag_of
from colcon_rosxml.targets.listing import Target
from colcon_rosxml.xacro.document import Document, Element

_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_INCLUDED = re.compile(r"""<(?:xacro:)?include\s[^<>]*?filename\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_DEFINITION = r"""<(?:xacro:)?(?:{})\s[^<]*?\bname\s*=\s*["'](?:xacro:)?([^"']*)"""
_DEFINED = re.compile(_DEFINITION.format("property|macro"))
_MACRO = re.compile(_DEFINITION.format("macro"))
_QUOTED = re.compile(r"'([^']*)'")


class Verdict(NamedTuple):
    kind: Literal["good", "fragment", "needs-setting", "broken"]
    reason: str = ""


def judge_document(target: Target, document: Document) -> Verdict:
    """The verdict on a template that expanded."""
    root = document.root
    if not root.elements() and not root.text.strip():
        return Verdict("fragment", "it expands to nothing")
    if root.name != "robot":
        if target.output.endswith(".urdf") or root.name.startswith("xacro:"):
            return Verdict("fragment", f"it yields a <{root.name}>, not a <robot>")
    elif not _is_srdf(target) and not _is_one_tree(root):
        return Verdict("fragment", "its links are not one connected tree")
    return Verdict("good")


def judge_failure(target: Target, error: RosxmlError, inputs: Inputs, folder: str, templates: Sequence[str]) -> Verdict:
    """The verdict on a template that did not expand. ``templates`` are all of its package, relative to ``folder``."""
    if isinstance(error, MissingSettingError):
        return Verdict("needs-setting", error.message)
    path = os.path.join(folder, target.template)
    try:
        root = XmlFile(inputs.read(path), path).root
    except RosxmlError:
        return Verdict("broken")
    if argument := _placeholder_argument(root, error, inputs):
        return Verdict("needs-setting", f"the default of the argument '{argument}' names no file")
    is_part = _is_marked_as_part(target, root)
    if isinstance(error, MissingFileError | UnknownPackageError) and is_part and root.find("link") is None:
        return Verdict("fragment", "it is a library of macros")
    others = (os.path.join(folder, name) for name in templates if name != target.template)
    if isinstance(error, UndefinedNameError) and _expects_includer(path, is_part, error, inputs, others):
        return Verdict("fragment", f"it only works when included: {error.message}")
    return Verdict("broken")


def is_part(target: Target, inputs: Inputs, folder: str, templates: Sequence[str]) -> bool:
    """Whether a template that expands is meant to be included, so that its links need not form a whole robot."""
    path = os.path.join(folder, target.template)
    if _is_marked_as_part(target, XmlFile(inputs.read(path), path).root):
        return True
    others = (os.path.join(folder, name) for name in templates if name != target.template)
    return any(_includes(_text(other, inputs), path) for other in others)


def _is_srdf(target: Target) -> bool:
    return ".srdf" in os.path.basename(target.output) and not target.is_plain


def _is_one_tree(robot: Element) -> bool:
    """Whether every link is reached from one root. A name or a joint that is there twice is left to the findings."""
    links = {link.attributes.get("name") for link in robot.elements("link")}
    children: dict[str | None, list[str | None]] = {}
    for joint in robot.elements("joint"):
        parent, child = (
            next((end.attributes.get("link") for end in joint.elements(role)), None) for role in ("parent", "child")
        )
        if parent not in links or child not in links:
            return False
        children.setdefault(parent, []).append(child)
    reached = list(links.difference(*children.values()))
    if len(reached) != 1:
        return False
    for link in reached:
        reached += children.pop(link, ())
    return set(reached) == links


def _is_marked_as_part(target: Target, root: XmlElement) -> bool:
    """A robot must have a name, and people leave it out of the files that are not one."""
    if tag_of(root) == "robot":
        return root.get("name") is None
    return target.output.endswith(".urdf") or tag_of(root).startswith("xacro:")


def _placeholder_argument(root: XmlElement, error: RosxmlError, inputs: Inputs) -> str | None:
    """Authors force a choice with a default that leads nowhere: an empty file name, or a model such as "ur5x"."""
    defaults = [(argument.get("name", ""), argument.get("default")) for argument in root.iterfind("{*}arg")]
    if inputs.unreadable and inputs.unreadable[-1].endswith("/"):
        return next((name for name, default in defaults if default == ""), None)
    if isinstance(error, MissingFileError):
        folder = os.path.dirname(next((path for path in reversed(inputs.files) if not inputs.files[path]), ""))
        while folder and not inputs.kind_of(folder):
            folder, missing = os.path.split(folder)
            if inputs.kind_of(folder):
                return next((name for name, default in defaults if default == missing), None)
    return None


def _expects_includer(
    path: str, is_part: bool, error: UndefinedNameError, inputs: Inputs, others: Iterable[str]
) -> bool:
    """Tell a name that an including file is to define from a typing mistake, which raises the same error."""
    name, meant = error.name, _last_quoted(error.hint or "")
    is_near_miss = bool(meant) and any(meant in _DEFINED.findall(_text(read, inputs)) for read in list(inputs.files))
    if is_part and not is_near_miss:
        return True
    texts = [_text(other, inputs) for other in others]
    definers = [text for text in texts if name in _DEFINED.findall(text)]
    if is_near_miss and not definers:
        return False
    if is_part or any(_includes(text, path) for text in texts):
        return True
    # Nothing in the package includes it. It may still be there for others: if it offers macros, or if it counts on
    # a name that the package's robots are in the habit of defining for what they include.
    is_habit = error.kind != "macro" and sum(bool(_INCLUDED.search(text)) for text in definers) > 2
    return is_habit or (bool(definers) and _offers_macros(_text(path, inputs)))


def _offers_macros(text: str) -> bool:
    return any(not re.search(rf"<(?:xacro:)?{re.escape(macro)}[\s/>]", text) for macro in _MACRO.findall(text))


def _last_quoted(message: str) -> str:
    return "".join(_QUOTED.findall(message)[-1:])


def _text(path: str, inputs: Inputs) -> str:
    try:
        return _COMMENT.sub("", decode(inputs.read(path), path))
    except RosxmlError:
        return ""


def _includes(text: str, path: str) -> bool:
    """A computed name counts where it could be this file's."""
    for double_quoted, single_quoted in _INCLUDED.findall(text):
        pattern = os.path.basename(re.sub(r"\$\{[^}]*\}|\$\([^)]*\)", "*", double_quoted or single_quoted))
        if pattern.strip("*") and fnmatchcase(os.path.basename(path), pattern):
            return True
    return False
