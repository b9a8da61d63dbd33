"""A ROS 2 plan as one XML launch file, in spellings that its release reads."""

import re
import shlex
from collections.abc import Iterable, Iterator
from typing import Any

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.launch.plan import (
    CLEARING,
    Computation,
    Directive,
    Entered,
    Entry,
    Environment,
    GlobalParameter,
    OpaqueInclude,
    Pairs,
    Parameter,
    ParameterFile,
    Plan,
    Process,
    Untyped,
)
from colcon_rosxml.launch.rcl import scalar_value
from colcon_rosxml.launch.ros2.syntax.spellings import can_write
from colcon_rosxml.launch.ros2.syntax.templates import escape
from colcon_rosxml.launch.ros2.syntax.values import is_plain_text
from colcon_rosxml.launch.writers.elements import FlatTag, as_yaml, element, write_launch
from colcon_rosxml.launch.writers.kept_includes import self_contained
from colcon_rosxml.launch.writers.older_releases import fitted, fitted_arguments

_WORD = r"[\w./-]+"

_Parameters = tuple[Parameter | ParameterFile, ...]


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
        timers: dict[str, list[FlatTag]] = {}
        for entry in (fitted(it, self._plan.release) for it in self._plan.entries):
            if isinstance(entry, Entered) or not (items := self._items(entry)):
                continue
            wrappers = list(self._wrappers(entry))
            while [wrapper for wrapper, _ in opened] != wrappers[: len(opened)]:
                opened.pop()
            for wrapper in wrappers[len(opened) :]:
                # An inner timer goes back into its outer one, since the variables that are set there end with it.
                path = repr(wrappers[: len(opened) + 1]) if "period" in wrapper.attributes else ""
                if (inside := timers.get(path)) is None or len(opened) + 1 == len(entry.origin.gates):
                    inside = list(wrapper.children)
                    tag = wrapper._replace(children=inside, place=entry.origin.place)
                    (opened[-1][1] if opened else top).append(tag)
                if path:
                    timers[path] = inside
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
            settings += map(self._global, _left_global(entry))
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

    def _process(self, process: Process, inherited: _Parameters = ()) -> FlatTag:
        """Returns the tag of a process. A group around it sets the ``inherited`` parameters."""
        inherited = inherited or _left_global(process)
        is_component = process.kind == "composable"
        identity = [
            ("pkg", process.package),
            ("plugin" if is_component else "exec", process.executable),
            ("name", process.name or "" if is_component else process.name),
            ("namespace", process.namespace),
        ]
        children = [
            *map(self._parameter, _own_parameters(process, inherited)),
            *self._pairs("remap", process.remaps, "from", "to"),
            *self._pairs("env", process.env),
            *map(self._extra_argument, process.extra_arguments),
            *(self._process(component, inherited) for component in process.components),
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
        return [
            *children,
            *map(self._global, include.parameters),
            *self._pairs("set_remap", include.remaps, "from", "to"),
        ]

    def _global(self, parameter: Parameter | ParameterFile) -> FlatTag:
        if isinstance(parameter, ParameterFile):
            return self._element("set_parameters_from_file", [("filename", parameter.path)])
        return self._read_once("set_parameter", parameter)

    def _extra_argument(self, argument: Parameter | ParameterFile) -> FlatTag:
        if isinstance(argument, ParameterFile):
            message = "this file cannot be flattened, because XML cannot take extra arguments from a file"
            raise RosxmlError(message, argument.place, hint="give them as a dictionary")
        return self._read_once("extra_arg", argument)

    def _read_once(self, tag: str, parameter: Parameter) -> FlatTag:
        """Returns a tag that takes no ``type``. launch reads its value as YAML after it has substituted it."""
        value = parameter.value.text if isinstance(parameter.value, Untyped) else as_yaml(parameter.value)
        return self._element(tag, [("name", parameter.name), ("value", value)])

    def _parameter(self, parameter: Parameter | ParameterFile) -> FlatTag:
        if isinstance(parameter, Parameter):
            value, kind = self._value(parameter.value)
            return element("param", [("name", self._text(parameter.name)), ("value", value), ("type", kind)])
        if parameter.tied_by:
            message = f"{parameter.path} uses $({parameter.tied_by}), which would mean something else in a flat file"
            raise RosxmlError(message, parameter.place, hint="put it in a <let>, and use that variable in the file")
        return self._element(
            "param", [("from", parameter.path), ("allow_substs", "true" if parameter.substituted else None)]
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
        changes = environment.changes
        if changes[:1] == (CLEARING,):
            changes = changes[1:]
            if can_write("<rep_env>", self._plan.release):
                yield element("rep_env")
            else:
                removed = (name for name, value in environment.differences if value is None)
                yield from (self._element("unset_env", [("name", name)]) for name in removed)
        for name, value, separator, prepend in changes:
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
        has_groups |= any(entry.origin.gates or _left_global(entry) for entry in scoping)
        timed = {entry.token for entry in plan.entries if isinstance(entry, Computation)}
        ids: set[str] = set()
        for number, (token, held) in enumerate(self._launch_time.held.items(), start=1):
            arguments = fitted_arguments(held, plan.release)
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


def _left_global(entry: Process | OpaqueInclude) -> _Parameters:
    """Returns the global parameters of a process, if one of them would have another value as a ``<param>``."""
    if not isinstance(entry, Process) or entry.kind == "composable":
        return ()
    values = {index: it.value for index, it in enumerate(entry.parameters) if isinstance(it, GlobalParameter)}
    is_simple = all(isinstance(it, int | float) or (isinstance(it, str) and _is_word(it)) for it in values.values())
    return () if is_simple else tuple(it for it in entry.parameters[: max(values) + 1] if type(it) is not Parameter)


def _own_parameters(process: Process, inherited: _Parameters) -> Iterator[Parameter | ParameterFile]:
    """Yields what becomes a ``<param>``. A global text has the type that rcl gives it on a command line."""
    for it in (it for it in process.parameters if not any(it is other for other in inherited)):
        if isinstance(it, GlobalParameter) and isinstance(it.value, str) and process.kind != "composable":
            yield Parameter(it.name, scalar_value(it.value, None))
        else:
            yield it


def _is_word(text: str) -> bool:
    """Returns whether YAML reads a text as one scalar, and leaves all of it there."""
    return bool(re.fullmatch(r"[-+]?[\w./][\w./+-]*", text))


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
