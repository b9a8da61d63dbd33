"""A ROS 2 plan as one XML launch file, in spellings that Humble and all later releases read."""

import re
import shlex
from collections.abc import Iterable, Iterator
from typing import Any

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.launch.plan import (
    Computation,
    Directive,
    Entered,
    Entry,
    Environment,
    OpaqueInclude,
    Pairs,
    Parameter,
    ParameterFile,
    Plan,
    Process,
    Untyped,
)
from colcon_rosxml.launch.ros2.syntax.templates import escape
from colcon_rosxml.launch.ros2.syntax.values import is_plain_text
from colcon_rosxml.launch.writers.elements import FlatTag, as_yaml, element, write_launch
from colcon_rosxml.launch.writers.kept_includes import self_contained

_WORD = r"[\w./-]+"


def write(plan: Plan) -> str:
    return write_launch(plan.path, _Writer(self_contained(plan)).elements())


class _Writer:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._launch_time = plan.launch_time
        self._calls: dict[str, str] = {}
        self._stored: dict[str, str] = {}
        self._choose_spellings()

    def elements(self) -> list[FlatTag]:
        """Each entry inside its wrappers. Neighbours share the wrappers that they have in common."""
        top: list[FlatTag] = []
        opened: list[tuple[FlatTag, list[FlatTag]]] = []
        for entry in self._plan.entries:
            if isinstance(entry, Entered) or not (items := self._items(entry)):
                continue
            wrappers = list(self._wrappers(entry))
            while [wrapper for wrapper, _ in opened] != wrappers[: len(opened)]:
                opened.pop()
            for wrapper in wrappers[len(opened) :]:
                inside = list(wrapper.children)
                (opened[-1][1] if opened else top).append(wrapper._replace(children=inside, place=entry.origin.place))
                opened.append((wrapper, inside))
            (opened[-1][1] if opened else top).extend(item._replace(place=entry.origin.place) for item in items)
        if ending := self._plan.python.ending:
            top += self._settings(ending)
        return top

    def _wrappers(self, entry: Entry) -> Iterator[FlatTag]:
        for gate in entry.origin.gates:
            yield self._element(gate.tag, gate.attributes)
        ending = self._plan.python.ending
        if ending and ending.environment.changes and any(gate.tag != "group" for gate in entry.origin.gates):
            yield element("group", children=[element("reset_env")])  # the entry brings its own environment
        if isinstance(entry, Process):
            settings = [*self._environment(entry.environment), *self._pairs("let", _variables_for(entry))]
            if settings:
                yield element("group", children=settings)
            if entry.container is not None:
                yield self._element("load_composable_node", [("target", entry.container)])

    def _items(self, entry: Entry) -> list[FlatTag]:
        match entry:
            case Process():
                return [self._process(entry)]
            case OpaqueInclude():
                include = self._element("include", [("file", entry.file)], self._pairs("arg", entry.arguments))
                return [element("group", children=[*self._settings(entry), include])]
            case Directive(surroundings=OpaqueInclude() as around):
                return [element("group", children=[*self._settings(around), self._directive(entry)])]
            case Directive():
                return [self._directive(entry)]
            case Computation() if entry.token in self._stored:
                let = element("let", [("name", self._stored[entry.token]), ("value", self._calls[entry.token])])
                # A group would end the variable along with the environment.
                changes = list(self._environment(entry.environment))
                return [*changes, let, element("reset_env")] if changes else [let]
        return []

    def _process(self, process: Process) -> FlatTag:
        is_component = process.kind == "composable"
        identity = [
            ("pkg", process.package),
            ("plugin" if is_component else "exec", process.executable),
            ("name", process.name or "" if is_component else process.name),
            ("namespace", process.namespace),
        ]
        children = [
            *(self._parameter("param", parameter) for parameter in process.parameters),
            *self._pairs("remap", process.remaps, "from", "to"),
            *self._pairs("env", process.env),
            *(self._parameter("extra_arg", argument) for argument in process.extra_arguments),
            *map(self._process, process.components),
        ]
        attributes = self._element(process.tag, identity).attributes
        command = "cmd" if process.kind == "executable" else "args"
        for name, words in (command, process.arguments), ("ros_args", process.ros_arguments):
            if words:
                attributes[name] = self._command_line(words)
        return FlatTag(process.tag, attributes | self._element("", process.options).attributes, children)

    def _directive(self, directive: Directive) -> FlatTag:
        return self._element(directive.tag, directive.attributes, map(self._directive, directive.children))

    def _settings(self, include: OpaqueInclude) -> list[FlatTag]:
        """Returns the tags that set all that an include would have seen."""
        children = [*self._environment(include.environment), *self._pairs("let", include.variables)]
        if include.namespace is not None:
            children.append(self._element("push-ros-namespace", [("namespace", include.namespace)]))
        for parameter in include.parameters:
            if isinstance(parameter, ParameterFile):
                children.append(self._element("set_parameters_from_file", [("filename", parameter.path)]))
            else:
                value = parameter.value.text if isinstance(parameter.value, Untyped) else as_yaml(parameter.value)
                children += self._pairs("set_parameter", [(parameter.name, value)])
        return children + self._pairs("set_remap", include.remaps, "from", "to")

    def _parameter(self, tag: str, parameter: Parameter | ParameterFile) -> FlatTag:
        if isinstance(parameter, Parameter):
            value, kind = self._value(parameter.value)
            return element(tag, [("name", self._text(parameter.name)), ("value", value), ("type", kind)])
        if parameter.tied_by:
            message = f"{parameter.path} uses $({parameter.tied_by}), which would mean something else in a flat file"
            raise RosxmlError(message, parameter.place, hint="put it in a <let>, and use that variable in the file")
        return self._element(
            tag, [("from", parameter.path), ("allow_substs", "true" if parameter.substituted else None)]
        )

    def _value(self, value: Any) -> tuple[str, str | None]:
        """The attributes ``value`` and ``type``. launch reads a value as YAML before it substitutes it."""
        if isinstance(value, str):
            is_plain = is_plain_text(value) and "$" not in value and not self._launch_time.tokens_in(value)
            return self._text(value), None if is_plain else "str"
        if isinstance(value, Untyped):
            text = self._text(value.text)
            return text if value.type in ("int", "float") or is_plain_text(text) else as_yaml(text), value.type
        if not isinstance(value, list):
            return as_yaml(value), None
        untyped = [item for item in value if isinstance(item, Untyped)]
        kind = untyped[0].type if untyped else "str" if value and isinstance(value[0], str) else None
        items = [item.text if isinstance(item, Untyped) else item for item in value]
        return as_yaml(
            [self._text(item) if isinstance(item, str) else item for item in items]
        ), kind and f"list_of_{kind}"

    def _environment(self, environment: Environment) -> Iterator[FlatTag]:
        for name, value, separator, prepend in environment.changes:
            tag = "unset_env" if value is None else "set_env" if separator is None else "append_env"
            attributes = (
                ("name", name),
                ("value", value),
                ("separator", separator),
                ("prepend", "true" if prepend else None),
            )
            yield self._element(tag, attributes)

    def _pairs(
        self, tag: str, pairs: Iterable[tuple[str, str]], first: str = "name", second: str = "value"
    ) -> list[FlatTag]:
        return [self._element(tag, [(first, one), (second, other)]) for one, other in pairs]

    def _element(
        self, tag: str, attributes: Iterable[tuple[str, str | None]], children: Iterable[FlatTag] = ()
    ) -> FlatTag:
        return element(tag, [(name, text and self._text(text)) for name, text in attributes], children)

    def _text(self, text: str) -> str:
        return self._launch_time.spell(text, self._token, escape)

    def _command_line(self, words: Iterable[str]) -> str:
        """Quotes cannot span a substitution, so each stretch of text gets its own."""
        return self._text(" ".join(self._launch_time.spell(word, str, shlex.quote) for word in words))

    def _token(self, token: str) -> str:
        return f"$(var {self._stored[token]})" if token in self._stored else self._calls[token]

    def _choose_spellings(self) -> None:
        """Chooses which values of launch time go into a variable, so that each is computed once, and in its turn."""
        plan = self._plan
        entries = [entry.surroundings if isinstance(entry, Directive) else entry for entry in plan.entries]
        scoping = [entry for entry in entries if isinstance(entry, Process | OpaqueInclude)]
        names = {name for entry in scoping for name, _ in _variables_for(entry)}
        has_groups = any(isinstance(e, OpaqueInclude) or e.environment.changes or _variables_for(e) for e in scoping)
        timed = {entry.token for entry in plan.entries if isinstance(entry, Computation)}
        ids: set[str] = set()
        for number, (token, held) in enumerate(self._launch_time.held.items(), start=1):
            arguments = held.arguments
            if held.name == "anon":
                arguments = (_unused(arguments[0], ids, f"_{number}"),)
            self._calls[token] = f"$({' '.join([held.name, *map(self._argument, arguments)])})"
            is_simple = all(re.fullmatch(_WORD, word) and not self._launch_time.tokens_in(word) for word in arguments)
            # An anonymous name that is first made inside a group would end with it.
            may_stay = held.is_only_a_name and is_simple and not (held.name == "anon" and has_groups)
            if token in timed and not may_stay:
                self._stored[token] = _unused(f"{held.name.replace('-', '_')}_{number}", names, "_")

    def _argument(self, text: str) -> str:
        if re.fullmatch(_WORD, text):
            return self._text(text)
        if any("'" in self._token(token) for token in self._launch_time.tokens_in(text)):
            message = f"cannot be flattened, since quotes do not nest: {self._launch_time.shown(text)}"
            raise RosxmlError(message, Place(self._plan.path, 1), hint="set a part of it with a <let> first")
        return "'" + self._launch_time.spell(text, self._token, lambda part: re.sub(r"[\\$']", r"\\\g<0>", part)) + "'"


def _variables_for(entry: Process | OpaqueInclude) -> Pairs:
    """The variables that launch must still have at an entry."""
    if isinstance(entry, OpaqueInclude):
        return entry.variables + entry.arguments
    files = [item for process in (entry, *entry.components) for item in process.parameters + process.extra_arguments]
    return tuple(
        {name: value for file in files if isinstance(file, ParameterFile) for name, value in file.variables}.items()
    )


def _unused(name: str, taken: set[str], suffix: str) -> str:
    while name in taken:
        name += suffix
    taken.add(name)
    return name
