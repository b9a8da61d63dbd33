"""``$(...)`` in ROS 1 attributes."""

import os
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from colcon_rosxml.core.diagnostics import MissingVariableError, RosxmlError, did_you_mean
from colcon_rosxml.core.expressions import MATH
from colcon_rosxml.launch.ros1.find import find
from colcon_rosxml.launch.ros1.scope import LaunchScope
from colcon_rosxml.launch.ros1.values import typed
from colcon_rosxml.launch.running.evaluation import prepare
from colcon_rosxml.launch.running.journal import Journal

_CALL = re.compile(r"\$\(([^$()]*)([$()]?)")
_NAMES = ("arg", "env", "optenv", "find", "anon", "dirname")


class _Call(NamedTuple):
    name: str
    words: list[str]
    start: int
    end: int


def substitute(text: str, scope: LaunchScope, journal: Journal) -> str:
    if "$(" not in text:
        return journal.join([text])
    functions = _Functions(scope, journal)
    if text.startswith("$(eval ") and text.endswith(")"):
        return journal.join([functions.evaluate(text[len("$(eval ") : -1])])
    # $(find) comes in a second pass, since it looks at the finished path that follows it.
    parts: list[str] = []
    done = 0
    for call in _calls(text):
        if call.name != "find":
            parts += text[done : call.start], functions.call(call)
            done = call.end
    return _with_packages_found(journal.join([*parts, text[done:]]), journal)


def _calls(text: str) -> Iterator[_Call]:
    for found in _CALL.finditer(text):
        body, closing = found.groups()
        if closing in ("$", "("):
            hint = "$(eval ...) must be the whole attribute" if body.startswith("eval ") else None
            raise RosxmlError(f"'{closing}' cannot stand inside a substitution: {text}", hint=hint)
        if not body or not closing:
            continue  # roslaunch's quirk: an empty or unclosed substitution is plain text
        name, *words = filter(None, body.split(" ")) if body.strip(" ") else [""]
        if name not in _NAMES:
            hint = "$(eval ...) must be the whole attribute" if name == "eval" else did_you_mean(name, _NAMES)
            raise RosxmlError(f"unknown substitution $({name}) in a ROS 1 launch file", hint=hint)
        if name != "dirname" and (not words or (len(words) > 1 and name != "optenv")):
            raise RosxmlError(f"$({name}) takes one name: $({body})")
        yield _Call(name, words, *found.span())


def _with_packages_found(text: str, journal: Journal) -> str:
    finds = [(text[call.start : call.end], call.words[0]) for call in _calls(text) if call.name == "find"]
    for written, package in finds:
        before, _, after = text.partition(written)
        # roslaunch's quirk: all up to the next blank is a path, which gets a slash before it and has no backslashes.
        path, blank, rest = after.partition(" ")
        journal.use_package(package)
        found = find(journal.inputs, package, path.replace("\\", "/").removeprefix("/"))
        text = journal.join([before, found, blank, rest])
    return text


class _Functions:
    """The substitutions, which are also the functions of ``$(eval)``."""

    def __init__(self, scope: LaunchScope, journal: Journal) -> None:
        self._scope = scope
        self._journal = journal

    def call(self, call: _Call) -> str:
        match call.name:
            case "arg":
                return self._scope.arguments.get(call.words[0])
            case "env":
                return self.env(call.words[0])
            case "optenv":
                return self.optenv(call.words[0], " ".join(call.words[1:]))
            case "anon":
                return self.anon(call.words[0])
        return self.dirname()

    def evaluate(self, source: str) -> str:
        if "__" in source:
            raise RosxmlError("$(eval) may not contain a double underscore")
        expression, names = prepare(source, self._journal)
        arguments = self._scope.arguments
        functions = {name: getattr(self, name) for name in _NAMES} | {"true": True, "false": False}
        # An argument hides a builtin such as map, but not a name from math.
        for name in expression.names:
            if name in functions or name in MATH:
                names[name] = functions.get(name, MATH.get(name))
            elif name in arguments.values or name in arguments.unknown:
                names[name] = self.arg(name)

        class Names(dict[str, Any]):
            def __missing__(self, name: str) -> str:
                return arguments.get(name)  # says why it has no value

        return str(expression.evaluate(Names(names)))

    def arg(self, name: str) -> Any:
        return typed(self._scope.arguments.get(name))

    def env(self, name: str) -> str:
        value = self._journal.inputs.getenv(name)
        if value is None:
            hint = f"set it, or write $(optenv {name} DEFAULT)"
            raise MissingVariableError(name, hint)
        return value

    def optenv(self, name: str, default: str = "") -> str:
        value = self._journal.inputs.getenv(name)
        return default if value is None else value

    def find(self, package: str) -> str:
        self._journal.use_package(package)
        return self._journal.inputs.find_package(package)

    def anon(self, name: str) -> str:
        if name not in self._scope.anonymous:
            self._scope.anonymous[name] = self._journal.launch_time.hold("anon", name)
        return self._scope.anonymous[name]

    def dirname(self) -> str:
        return os.path.abspath(os.path.dirname(self._scope.file))
