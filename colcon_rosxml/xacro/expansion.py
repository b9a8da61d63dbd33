"""One run of a template: its settings, its state, and the services that nodes ask of it."""

import os
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import (
    Diagnostic,
    LimitError,
    MissingSettingError,
    RosxmlError,
    Severity,
    Step,
    UndefinedNameError,
    did_you_mean,
)
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.compiler import Era, Program
from colcon_rosxml.xacro.document import Content, Document, Element, attribute_markup
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.nodes import Node
from colcon_rosxml.xacro.observer import ObservedScope, Observer
from colcon_rosxml.xacro.output import CommentRemoval, Output
from colcon_rosxml.xacro.root import run_root
from colcon_rosxml.xacro.scope import Lazy, Macros, Scope, Text
from colcon_rosxml.xacro.source import Tag, Trail, chain_of
from colcon_rosxml.xacro.stack import on_fresh_stack
from colcon_rosxml.xacro.symbols import predefined_names
from colcon_rosxml.xacro.values import typed
from colcon_rosxml.xacro.writer import Layout

_STEPS_PER_CALL = 6
_STEPS_PER_THREAD = 100
_FRAMES_PER_THREAD = 300


class Settings(NamedTuple):
    args: Mapping[str, str] = {}
    legacy: bool = False
    """Includes first, then all definitions with the last one winning, then the rest."""
    unprefixed: bool | None = None
    """Whether directives and calls may leave out ``xacro:``. By default they may under ``legacy``."""
    root_dir: str = ""
    """Where relative paths start."""
    layout: Layout | None = None
    """How the document will be written, if that is all that is done with it. A long one is then written as it grows."""


def expand(
    path: str,
    inputs: Inputs,
    library: Library,
    settings: Settings,
    *,
    content: bytes | str | None = None,
    observer: Observer | None = None,
    on_warning: Callable[[Diagnostic], None] | None = None,
) -> Document:
    """Expand the template at ``path``, or ``content`` as if it stood there."""
    try:
        return Expansion(path, content, inputs, library, settings, observer, on_warning).run()
    except UndefinedNameError as error:
        if settings.legacy:
            raise
        try:
            Expansion(path, content, inputs, library, settings._replace(legacy=True, unprefixed=True)).run()
        except RosxmlError:
            raise error from None
        hint = (
            "the file expands by the rules of xacro before ROS Jade, where a definition may follow its use and a tag "
            "needs no prefix: pass --legacy, or set 'legacy: true' in rosxml.yaml"
        )
        outdated = RosxmlError(error.message, error.place, hint=hint, notes=error.notes)
        outdated.chain = error.chain
        raise outdated from None


class Expansion:
    def __init__(
        self,
        path: str,
        content: bytes | str | None,
        inputs: Inputs,
        library: Library,
        settings: Settings,
        observer: Observer | None = None,
        on_warning: Callable[[Diagnostic], None] | None = None,
    ) -> None:
        self.inputs, self.library, self.settings, self.observer = inputs, library, settings, observer
        self.args = dict(settings.args)
        self.programs: dict[Program, None] = {}
        """The templates that were read, in that order."""
        self._era = Era(settings.legacy, settings.legacy if settings.unprefixed is None else settings.unprefixed)
        self._budget = limits.STEPS
        self.program = self.load(path, content)
        self.is_launch = self.program.root.name == "launch"

        self.file = path
        """Relative paths start beside this file. A macro call does not change it."""
        self.at = self.program.root
        self.trail: Trail | None = None
        self.steps = 0
        self.content: list[Content] = []
        """What the root element holds so far."""
        self.comments = CommentRemoval()
        self.hoisted: set[Node] = set()
        self.shortcuts: dict[str, dict[int, tuple[Scope, Scope | None]]] = {}
        self._depth = self._frames = 0
        self._left_to_launch: dict[str, RosxmlError] = {}
        self._warnings: list[Diagnostic] = []
        self._warned: set[tuple[str, Tag]] = set()
        self._on_warning = on_warning

        self.root = Scope(self, None, Macros())
        self.root.update(predefined_names(self))
        self.top = (ObservedScope if observer else Scope)(self, self.root, Macros())

    def run(self, make_root: Callable[[], Element] | None = None) -> Document:
        try:
            root = (make_root or self._expand_root)()
        except RosxmlError as error:
            raise self.blamed(error) from None
        except RecursionError:
            raise self.blamed(LimitError("elements, properties or values are nested too deeply")) from None
        for scope in (self.top, self.root):
            scope.dismantle()
        before, after = self.program.surroundings()
        return Document(before, root, after, tuple(self._warnings))

    def _expand_root(self) -> Element:
        tag, top = self.program.root, self.top
        if self.settings.legacy:
            self.program.body.hoist(top)
        if target := tag.attributes.get("xacro:targetNamespace"):
            tag = tag.renamed(tag.name, without="xmlns")
            tag.attributes["xmlns"] = target
        attributes, out = self.program.compile_attributes(tag), Output(tag, self.content)
        markup = run_root(top, out, attributes.markup)
        root = Element(tag.name, markup, self.content, tag, None)
        root.markup = attribute_markup(root.attributes | (out.added or {}))
        if self._left_to_launch:
            declared = {element.attributes.get("name") for element in root.walk() if element.name == "arg"}
            for name, error in self._left_to_launch.items():
                if name not in declared:
                    raise error
        return root

    def finished(self, element: Element) -> Content:
        """What to keep of an element that is the latest of very many."""
        layout = self.settings.layout
        return layout.finished(element) if layout and not self.is_launch else element

    # Files

    def load(self, name: str, content: bytes | str | None = None) -> Program:
        path = self.on_disk(name)
        program = self.library.program(self.inputs.read(path) if content is None else content, path, name, self._era)
        if program not in self.programs:
            self.programs[program] = None
            self._budget += limits.STEPS_PER_TAG * program.file.text.count("<")
        return program

    def beside_current_file(self, filename: str) -> str:
        return os.path.join(os.path.dirname(self.file), filename)

    def on_disk(self, name: str) -> str:
        return os.path.join(self.settings.root_dir, name) if self.settings.root_dir else name

    def glob(self, literal: str, pattern: str) -> list[str]:
        """The files whose names are ``literal`` followed by a match of ``pattern``."""
        from glob import escape

        root = "" if os.path.isabs(literal + pattern) else self.on_disk("")
        return [path.removeprefix(root) for path in self.inputs.glob(escape(root + literal) + pattern)]

    # Arguments and properties

    def argument(self, name: str) -> str:
        if self.observer:
            self.observer.argument_read(name)
        if name not in self.args:
            hint = did_you_mean(name, self.args) or f"pass {name}:=VALUE, or give it a default with <xacro:arg>"
            raise MissingArgumentError(name, hint)
        return self.args[name]

    def leave_to_launch(self, argument: str, error: RosxmlError) -> None:
        """An argument that xacro does not know is an error only if the launch file does not declare it either."""
        self._left_to_launch.setdefault(argument, self.blamed(error, f"$(arg {argument})"))

    def typed(self, name: str, text: Any) -> Any:
        value = typed(text)
        if self.observer and isinstance(text, str) and not isinstance(value, str):
            self.observer.retyped(self.top, name, text, value)
        return value

    def define(self, scope: Scope, name: str, value: Any) -> None:
        if name in self.root or self.observer:
            self._announce(scope, name, value)
        scope.define(name, value)

    def bind(self, scope: Scope, parameter: str, value: Any) -> None:
        """Give a new scope a parameter."""
        if parameter in self.root or self.observer:
            value = self.typed(parameter, value)
            self._announce(scope, parameter, value)
            scope[parameter] = value
        else:
            scope[parameter] = typed(value)

    def _announce(self, scope: Scope, name: str, value: Any) -> None:
        if name in self.root and not self.settings.legacy:
            self.warn(f"redefining global symbol: {name}")
        if self.observer:
            self.observer.property_set(scope, name, value)

    def compute(self, name: str, lazy: Lazy, scope: Scope) -> Any:
        text = self.library.texts[lazy.source]
        action = f"in property '{name}', read at"
        return self.evaluate_at(lazy.tag, action, lambda scope: self.typed(name, text(scope)), scope)

    # Control

    def evaluate_at(self, tag: Tag, action: str, text: Text, scope: Scope) -> Any:
        """Evaluate text that stands in another tag than the current one."""
        at, trail = self.at, self.trail
        self.at, self.trail = tag, Trail(action, at, trail)
        try:
            return text(scope)
        except RosxmlError as error:
            raise self.blamed(error) from None
        finally:
            self.at, self.trail = at, trail

    def descend(self, action: str, run: Callable[[Scope, Output], None], scope: Scope, out: Output) -> None:
        """Run a macro, a block or an included file. On an error the position stays, for :meth:`blamed` to read."""
        at, trail, frames = self.at, self.trail, self._frames
        self._depth += 1
        self.steps += _STEPS_PER_CALL
        if self._depth > limits.CALL_DEPTH:
            message = f"macro calls and includes are nested deeper than the limit of {limits.CALL_DEPTH:,}"
            raise LimitError(message, hint="does the recursion have an end?")
        if self.steps > self._budget:
            raise self._too_large()
        self.trail = Trail(action, at, trail)
        self._frames += 3 * at.depth + 4
        if self._frames < _FRAMES_PER_THREAD:
            run(scope, out)
        else:
            self._frames = 0
            self.steps += _STEPS_PER_THREAD
            on_fresh_stack(lambda: run(scope, out))
        self._depth -= 1
        self.at, self.trail, self._frames = at, trail, frames

    def spend_memory(self, size: int) -> None:
        self.steps += 1 + size // limits.BYTES_PER_STEP
        if self.steps > self._budget:
            raise self._too_large()

    def _too_large(self) -> LimitError:
        message = f"the expansion is larger than the limit of {self._budget:,} steps"
        return LimitError(message, hint="does a macro call itself more than once, or a value keep growing?")

    # Diagnostics

    def blamed(self, error: RosxmlError, excerpt: str | None = None) -> RosxmlError:
        """Give an error the current place and chain, once. ``excerpt`` finds the line within a long tag."""
        if not error.is_blamed:
            error.is_blamed = True
            here = self.at.place(excerpt)
            error.chain = [*([Step("read at", here)] if error.place else []), *chain_of(self.trail)]
            error.locate(here)
        return error

    def here(self, severity: Severity, message: str, hint: str | None = None, excerpt: str | None = None) -> Diagnostic:
        return Diagnostic(severity, message, self.at.place(excerpt), chain_of(self.trail), hint=hint)

    def warn(self, message: str, hint: str | None = None) -> None:
        """Warn where xacro warns, but once for a tag however often it runs."""
        if (message, self.at) not in self._warned:
            self._warned.add((message, self.at))
            self._emit(self.here("warning", message, hint))

    def say(self, severity: Severity, message: str, located: bool) -> None:
        """Pass on a message of the template's own."""
        self.spend_memory(len(message) + 8 * limits.BYTES_PER_STEP + (self._depth * 100 if located else 0))
        self._emit(self.here(severity, message) if located else Diagnostic(severity, message))

    def _emit(self, diagnostic: Diagnostic) -> None:
        self._warnings.append(diagnostic)
        if self._on_warning:
            self._on_warning(diagnostic)


class MissingArgumentError(MissingSettingError):
    def __init__(self, argument: str, hint: str) -> None:
        super().__init__(f"the argument '{argument}' has no value", hint=hint)
        self.argument = argument
