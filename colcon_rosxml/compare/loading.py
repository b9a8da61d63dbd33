"""Reads a file as what it is: a robot, a launch file, or a template of either."""

import os
import re
from collections.abc import Mapping
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.inputs import Content, Disk, Inputs, Packages, PathKind
from colcon_rosxml.launch.plan import Plan
from colcon_rosxml.xacro.document import Element
from colcon_rosxml.xacro.expansion import Settings, expand
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.reading import read_document
from colcon_rosxml.xacro.writer import Layout, write_document

_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_ROOT_TAG = re.compile(r"<([^?!\s/>][^\s/>]*)")


class Request(NamedTuple):
    """A file, and how to read it."""

    path: str
    args: Mapping[str, str] = {}
    legacy: bool = False
    python: bool = False
    expand_xacro: bool = False


class Loaded(NamedTuple):
    """The root element of a robot, or the plan of a launch file."""

    content: Element | Plan
    inputs: Inputs
    warnings: tuple[Diagnostic, ...] = ()
    is_plain: bool = False
    """Whether it is XML that was read as it is, such as a URDF."""


class Loader:
    """Reads files from one state of the disk. It reads each once, so a file may be a pipe."""

    def __init__(self, packages: Packages, disk: Disk | None = None, library: Library | None = None) -> None:
        self._packages, self._library = packages, library or Library()
        self._disk = _Remembering(disk or Disk())

    def load(self, request: Request) -> Loaded:
        path, inputs = os.path.abspath(request.path), Inputs(self._packages, disk=self._disk)
        data = inputs.read(path)
        if path.endswith(".py"):
            return self._plan(path, inputs, request)
        text = _COMMENT.sub("", decode(data, path)).lstrip()
        if not text.startswith("<"):
            if path.endswith((".yaml", ".yml")) or re.search(r"^launch\s*:", text, re.MULTILINE):
                return self._plan(path, inputs, request)
            raise RosxmlError("this is neither a robot nor a launch file", Place(path, 1))
        if _is_template(path, text):
            return self._expanded(path, inputs, request)
        if (root := _ROOT_TAG.search(text)) and root[1] == "launch":
            return self._plan(path, inputs, request)
        return Loaded(read_document(path, inputs, self._library).root, inputs, is_plain=True)

    def parse(self, text: str) -> Element:
        """The root element of XML that is not in a file."""
        self._disk.put("<text>", text)
        return read_document("<text>", Inputs(self._packages, disk=self._disk), self._library).root

    def _expanded(self, path: str, inputs: Inputs, request: Request) -> Loaded:
        document = expand(path, inputs, self._library, Settings(request.args, request.legacy))
        warnings = tuple(warning for warning in document.warnings if warning.severity != "note")
        if document.root.name != "launch":
            return Loaded(document.root, inputs, warnings)
        generated = f"{path} (expanded)"
        self._disk.put(generated, write_document(document, Layout(), source=os.path.basename(path)))
        loaded = self._plan(generated, inputs, request)
        return loaded._replace(warnings=warnings + loaded.warnings)

    def _plan(self, path: str, inputs: Inputs, request: Request) -> Loaded:
        from colcon_rosxml.launch.resolve import resolve

        python = request.python or path.endswith(".py")
        plan = resolve(
            path, inputs, args=request.args, expand_xacro=request.expand_xacro, library=self._library, python=python
        )
        return Loaded(plan, inputs, plan.warnings)


def _is_template(path: str, text: str) -> bool:
    """Old versions of xacro left their namespace in the URDFs that they wrote, so that alone is no sign."""
    return ".xacro" in os.path.basename(path) or "<xacro:" in text or ("xmlns:xacro" in text and "${" in text)


class _Remembering(Disk):
    """Another disk, with the files that were read from it or put on top of it."""

    def __init__(self, disk: Disk) -> None:
        self._disk = disk
        self._files: dict[str, Content | None] = {}

    def put(self, path: str, text: str) -> None:
        self._files[path] = Content(text.encode("utf-8", "replace"), os.stat_result((0,) * 10))

    def content(self, path: str) -> Content | None:
        if path not in self._files:
            self._files[path] = self._disk.content(path)
        return self._files[path]

    def kind_of(self, path: str) -> PathKind | None:
        return self._disk.kind_of(path)

    def glob(self, pattern: str) -> tuple[str, ...]:
        return self._disk.glob(pattern)
