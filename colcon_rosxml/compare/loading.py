"""Reads a file as what it is: a robot, a launch file, or a template of either."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.inputs import Content, Inputs
from colcon_rosxml.launch.plan import Plan
from colcon_rosxml.xacro.document import Element
from colcon_rosxml.xacro.expansion import Settings, expand
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.reading import read_document
from colcon_rosxml.xacro.writer import Layout, write_document

_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_ROOT_TAG = re.compile(r"<([^?!\s/>][^\s/>]*)")


class LoadRequest(NamedTuple):
    """A file, and how to read it."""

    path: str
    args: Mapping[str, str] = {}
    legacy: bool = False
    python: bool = False
    expand_xacro: bool = False
    keep_going: bool = False


class Loaded(NamedTuple):
    """The root element of a robot, or the plan of a launch file."""

    content: Element | Plan
    inputs: Inputs
    warnings: tuple[Diagnostic, ...] = ()
    is_plain: bool = False
    """Whether it is XML that was read as it is, such as a URDF."""


class Loader:
    """Reads files, each through a door of its own. It reads a named file only once, so that may be a pipe."""

    def __init__(self, new_inputs: Callable[[], Inputs], library: Library | None = None) -> None:
        self._new_inputs, self._library = new_inputs, library or Library()
        self._named: dict[str, Content | None] = {}

    def load(self, request: LoadRequest) -> Loaded:
        path, inputs = os.path.abspath(request.path), self._new_inputs()
        if path in self._named:
            inputs.files[path] = self._named[path]
        data = inputs.read(path)
        self._named[path] = inputs.files[path]
        if path.endswith(".py"):
            return self._plan(path, inputs, request)
        text = _COMMENT.sub("", decode(data, path)).lstrip()
        if not text.startswith("<"):
            if re.search(r"""^["']?launch["']?\s*:""", text, re.MULTILINE) or ".launch." in os.path.basename(path):
                return self._plan(path, inputs, request)
            raise RosxmlError("this is neither a robot nor a launch file", Place(path, 1))
        if _is_template(path, text):
            return self._expanded(path, inputs, request)
        if (root := _ROOT_TAG.search(text)) and root[1] == "launch":
            return self._plan(path, inputs, request)
        return Loaded(read_document(path, inputs, self._library).root, inputs, is_plain=True)

    def parse(self, text: str) -> Element:
        """The root element of XML that is not in a file."""
        inputs = self._new_inputs()
        inputs.files["<text>"] = content_of(text.encode("utf-8", "replace"))
        return read_document("<text>", inputs, self._library).root

    def _expanded(self, path: str, inputs: Inputs, request: LoadRequest) -> Loaded:
        document = expand(path, inputs, self._library, Settings(request.args, request.legacy))
        warnings = tuple(warning for warning in document.warnings if warning.severity != "note")
        if document.root.name != "launch":
            return Loaded(document.root, inputs, warnings)
        generated, text = f"{path} (expanded)", write_document(document, Layout(), source=os.path.basename(path))
        inputs.files[generated] = content_of(text.encode("utf-8", "replace"))
        loaded = self._plan(generated, inputs, request)
        return loaded._replace(warnings=warnings + loaded.warnings)

    def _plan(self, path: str, inputs: Inputs, request: LoadRequest) -> Loaded:
        from colcon_rosxml.launch.resolve import resolve

        python = request.python or path.endswith(".py")
        plan = resolve(
            path,
            inputs,
            args=request.args,
            expand_xacro=request.expand_xacro,
            library=self._library,
            python=python,
            keep_going=request.keep_going,
        )
        return Loaded(plan, inputs, plan.warnings)


def unknown_arguments(names: Iterable[str], *results: Loaded) -> Iterator[Diagnostic]:
    """A warning for each argument whose name is in no file that was read. It would leave the default in force."""
    for name in names:
        word = re.compile(rb"(?<!\w)%s(?!\w)" % re.escape(os.fsencode(name)))
        files = (file for result in results for file in result.inputs.files.values() if file)
        if not any(word.search(file.data.replace(b"\0", b"")) for file in files):  # UTF-16 has zero bytes
            yield Diagnostic("warning", f"no file has an argument named '{name}'")


def content_of(data: bytes) -> Content:
    """The content of a file that is not on the disk."""
    return Content(data, os.stat_result((0,) * 10))


def _is_template(path: str, text: str) -> bool:
    """Old versions of xacro left their namespace in the URDFs that they wrote, so that alone is no sign."""
    return ".xacro" in os.path.basename(path) or "<xacro:" in text or ("xmlns:xacro" in text and "${" in text)
