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
from colcon_rosxml.xacro.reading import parse_document
from colcon_rosxml.xacro.writer import Layout, write_document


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
    """Reads files, each through a door of its own. With ``named``, that door reads the file itself, and only once."""

    def __init__(
        self, new_inputs: Callable[[], Inputs], library: Library | None = None, named: Inputs | None = None
    ) -> None:
        self._new_inputs, self._library, self._named = new_inputs, library or Library(), named

    def load(self, request: LoadRequest) -> Loaded:
        path, inputs = os.path.abspath(request.path), self._new_inputs()
        door = self._named or inputs
        data = door.read(path)
        inputs.files[path] = door.files[path]
        if path.endswith(".py"):
            return self._plan(path, inputs, request)
        text, name = decode(data, path), os.path.basename(path)
        if not text.lstrip().startswith("<"):
            from colcon_rosxml.launch.reading.files import is_launch_file

            if ".launch." in name or is_launch_file(f"{name}.yaml", data):  # a pipe has no suffix
                return self._plan(path, inputs, request)
            raise RosxmlError("this is neither a robot nor a launch file", Place(path, 1))
        if ".xacro" in name:
            return self._expanded(path, inputs, request)
        root = parse_document(text, path, self._library).root
        if "xacro" in text and _is_template(root):
            return self._expanded(path, inputs, request)
        return self._plan(path, inputs, request) if root.name == "launch" else Loaded(root, inputs, is_plain=True)

    def parse(self, text: str) -> Element:
        """The root element of XML that is not in a file."""
        return parse_document(text, "<text>", self._library).root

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


def _is_template(root: Element) -> bool:
    """Whether XML uses xacro. Old versions left their namespace in the URDFs that they wrote, so that is no sign."""
    has_namespace = "xmlns:xacro" in root.attributes
    return any(it.name.startswith("xacro:") or (has_namespace and "${" in it.markup + it.text) for it in root.walk())
