"""The functions of xacro's Python module, for launch files that are written against it."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from typing import Any, TextIO

from colcon_rosxml.core.diagnostics import RosxmlError, report
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.api.dom import LazyDom, Unexpanded, replace_root
from colcon_rosxml.xacro.document import Document
from colcon_rosxml.xacro.expansion import Settings, expand
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.predefined.yaml_values import dotted_copy
from colcon_rosxml.xacro.run.messages import OnWarning
from colcon_rosxml.xacro.writer import Layout, write_document

_Path = str | os.PathLike[str]
_Mappings = Mapping[str, object] | None
_NO_FILE = "<text>"


class StandIn:
    """xacro's functions as methods. As there, options that mean nothing today, such as ``in_order``, are ignored.

    ``inputs_for`` gives the inputs for a template's path, and ``on_call`` is told each path and its arguments before
    the expansion. Without a ``library``, nothing is kept between calls.
    """

    XacroException = RosxmlError

    def __init__(
        self,
        inputs_for: Callable[[str], Inputs] = Inputs.near,
        library: Library | None = None,
        on_call: Callable[[str, Mapping[str, str]], None] = lambda path, args: None,
        on_warning: OnWarning = report,
    ) -> None:
        self._inputs_for, self._library, self._on_call, self._on_warning = inputs_for, library, on_call, on_warning

    def process_file(self, input_file_name: _Path, *, mappings: _Mappings = None, **options: Any) -> LazyDom:
        """Expand a template. Warnings go to stderr, unless ``verbosity`` is 0."""
        path = os.fspath(input_file_name)
        return LazyDom(self._expand(path, None, self._inputs_for(path), Settings.from_python(mappings), options))

    def process(
        self,
        input_file_name: _Path,
        just_deps: bool = False,
        xacro_ns: bool = True,
        verbosity: int = 1,
        mappings: _Mappings = None,
    ) -> str:
        """Expand a template to indented text, or list the files that it reads."""
        path = os.fspath(input_file_name)
        inputs = self._inputs_for(path)
        document = self._expand(path, None, inputs, Settings.from_python(mappings), {"verbosity": verbosity})
        if just_deps:
            return " ".join(name for name, content in inputs.files.items() if content and name != path)
        return write_document(document, Layout())

    def parse(self, inp: Any, filename: _Path | None = None) -> Any:
        """Read a template from text, from an open file, or from ``filename`` if ``inp`` is None."""
        name = filename if inp is None else getattr(inp, "name", None)
        if name is not None and (inp is None or (isinstance(name, str | os.PathLike) and os.path.isfile(name))):
            path = os.fspath(name)  # read again as bytes, since open() decodes by the locale
            template = Unexpanded(path, self._inputs_for(path).read(path))
        elif isinstance(inp, str | bytes):
            template = Unexpanded(_NO_FILE, inp)
        elif hasattr(type(inp), "read") or name is not None:
            template = Unexpanded(_NO_FILE, inp.read())
        else:
            return inp
        (self._library or Library()).source(template.content, template.path, template.path)  # refuses bad XML now
        return LazyDom(template)

    def process_doc(self, doc: Any, mappings: _Mappings = None, **options: Any) -> None:
        """Expand in place what :meth:`parse` or minidom has read. Relative paths start in the working directory."""
        path, content = doc.as_template() if isinstance(doc, LazyDom) else Unexpanded(_NO_FILE, doc.toxml())
        settings = Settings.from_python(mappings)._replace(starts_beside_file=False)
        document = self._expand(path, content, self._inputs_for(path), settings, options)
        if isinstance(doc, LazyDom):
            doc.become(document)
        else:
            replace_root(doc, document)

    def load_yaml(self, filename: _Path) -> Any:
        """Read a YAML file as a template would, with units such as ``!degrees``."""
        path = os.fspath(filename)
        return dotted_copy((self._library or Library()).yaml(self._inputs_for(path).read(path), path))

    def _expand(
        self, path: str, content: bytes | str | None, inputs: Inputs, settings: Settings, options: Mapping[str, Any]
    ) -> Document:
        if path != _NO_FILE:
            self._on_call(path, settings.args)
        on_warning = self._on_warning if options.get("verbosity", 1) else None
        return expand(path, inputs, self._library or Library(), settings, content=content, on_warning=on_warning)


def open_output(output_filename: _Path | None) -> TextIO:
    """Open a file for writing and make its folders. None gives standard output."""
    if output_filename is None:
        return sys.stdout
    try:
        os.makedirs(os.path.dirname(os.path.abspath(output_filename)), exist_ok=True)
        return open(output_filename, "w", encoding="utf-8")
    except OSError as error:
        raise RosxmlError(f"cannot write {os.fspath(output_filename)}: {error.strerror}") from None
