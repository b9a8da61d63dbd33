"""``<param>`` and ``<rosparam>``."""

import re
from typing import Any

from colcon_rosxml.core.diagnostics import MissingFileError, Place, RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.sizes import count_items
from colcon_rosxml.launch.plan import Directive, ServerParameter
from colcon_rosxml.launch.ros1 import names
from colcon_rosxml.launch.ros1.attributes import Attributes, check_choice
from colcon_rosxml.launch.ros1.substitutions import substitute
from colcon_rosxml.launch.ros1.values import TYPES, read_rosparam, typed
from colcon_rosxml.launch.running.journal import Journal
from colcon_rosxml.launch.running.xacro_calls import output_of

_SOURCES = ("value", "textfile", "binfile", "command")


class ParameterServer:
    """Keeps each parameter at the place of its first setting, with the value of its last."""

    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._positions: dict[str, int] = {}

    def set(self, name: str, parameter: ServerParameter) -> None:
        entries, name = self._journal.entries, names.tidy(name)
        self._journal.spend_on_writing([(name, parameter.value)])
        if isinstance(parameter.value, list | dict):  # aliases can make much of little text
            self._journal.spend(count_items(parameter.value, {}))
        position = self._positions.setdefault(name, len(entries))
        entries[position : position + 1] = [parameter._replace(name=name)]

    def rosparam(self, tag: Attributes) -> None:
        command, file = tag.get("command") or "load", tag.get("file")
        check_choice("command", command, ("load", "dump", "delete"))
        relative = names.join(tag.get("ns") or "", tag.get("param") or "")
        name = names.join(tag.scope.namespace, relative)
        if command != "load":
            if command == "delete" and file is not None:
                raise RosxmlError("<rosparam> cannot have a 'file' when it deletes")
            attributes = ("command", command), ("param", name), *([] if file is None else [("file", file)])
            self._journal.entries.append(Directive(self._journal.origin, "rosparam", attributes))
            return
        data = self._data(tag, file)
        if not relative and not isinstance(data, dict | None):
            raise RosxmlError("<rosparam> needs the attribute 'param', since its value is not a mapping")
        self._set_tree(name, {} if data is None else data)

    def _data(self, tag: Attributes, file: str | None) -> Any:
        journal = self._journal
        with journal.reading():
            text = tag.tag.text if file is None else decode(journal.read(file), file)
        if tag.flag("subst_value"):
            text = substitute(text, tag.scope, journal)
        journal.spend_on_yaml(text)
        if file is not None:
            with journal.reading():
                return (
                    journal.library.parsed(read_rosparam, text, file) if journal.library else read_rosparam(text, file)
                )
        try:
            return read_rosparam(text, journal.place.file)
        except RosxmlError as error:
            lines = (error.place and error.place.line) or 1
            error.place = Place(journal.place.file, (journal.place.line or 1) + lines - 1)
            raise

    def _set_tree(self, name: str, value: Any) -> None:
        if not isinstance(value, dict):
            if name == "/":
                raise RosxmlError("only a mapping can be loaded into the namespace /")
            self.set(name, ServerParameter(self._journal.origin, name, value))
            return
        self._journal.spend(len(value))
        for key, item in value.items():
            if not isinstance(key, str):
                raise RosxmlError(f"the key {key} under {name} is not text", hint="put it in quotes")
            self._set_tree(names.join(name, key), item)


def read_param(tag: Attributes) -> ServerParameter:
    """A ``<param>``, under its name as written."""
    journal, written = tag.journal, tag.tag.attributes
    sources = [source for source in _SOURCES if source in written]
    if len(sources) != 1:
        raise RosxmlError(f"<param> needs exactly one of: {', '.join(_SOURCES)}")
    if "name" not in written:
        raise RosxmlError("<param> needs the attribute 'name'")
    name = substitute(written["name"].strip(), tag.scope, journal)
    kind = (written.get("type") or "auto").lower().strip()
    if sources != ["binfile"]:
        check_choice("type", kind, TYPES)
    match sources[0]:
        case "value":
            text = tag.need("value").strip()
        case "textfile":
            path = tag.need("textfile")
            with journal.reading():
                text = journal.join([decode(journal.read(path), path)])
        case "binfile":
            path = tag.need("binfile")
            if not journal.inputs.kind_of(journal.absolute(path)):
                raise MissingFileError(f"no such file: {path}")
            return ServerParameter(journal.origin, name, path, "binfile")
        case _:
            output = output_of(journal, command := _command_of(tag), {})
            if output is None:
                command = command if journal.options.keep_going else tag.need("command")
                return ServerParameter(journal.origin, name, command, "command", kind)
            text = output
    if kind == "yaml":
        journal.spend_on_yaml(text)
    return ServerParameter(journal.origin, name, typed(text, kind))


def _command_of(tag: Attributes) -> str:
    written, options = tag.tag.attributes["command"], tag.journal.options
    found = re.match(r"\s*\$\(find xacro\)/(?=xacro(?:\.py)?\s)", written)
    if found and (options.expand_xacro or options.keep_going):  # we do xacro's work, so its package need not be there
        written = written[found.end() :]
        tag.journal.use_package("xacro")
    return substitute(written, tag.scope, tag.journal)
