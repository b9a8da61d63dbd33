"""launch's check that an include names each argument that has no default.

All its quirks are launch's: which declarations are exempt, where the scan stops, and which nested includes it enters.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import LimitError, RosxmlError
from colcon_rosxml.launch.ros2.context import Context, is_on
from colcon_rosxml.launch.ros2.syntax.program import Action, Program
from colcon_rosxml.launch.ros2.syntax.templates import Call, Template, calls_in


class Declaration(NamedTuple):
    action: Action
    is_conditional: bool
    passed: set[str]
    """The names on the nested include tags that lead to it, and on those beside them."""


def required_arguments(context: Context, path: str, program: Program) -> list[Action]:
    if path not in context.required:
        required, passed = [], set()
        for declaration in declarations(context, program):
            action = declaration.action
            if not declaration.is_conditional and "default" not in action.templates:
                passed |= declaration.passed
                if action.literals["name"] not in passed:
                    required.append(action)
        context.required[path] = required
    return context.required[path]


def declarations(context: Context, program: Program) -> list[Declaration]:
    """The first declaration of each name, in a file and in those that it includes by a fixed path."""
    visited: set[str] = set()

    def scan(actions: Iterable[Action], is_conditional: bool, passed: set[str] | None) -> Iterator[Declaration]:
        for action in actions:
            context.journal.spend(1)
            if action.kind == "reset":
                return
            if action.kind == "arg":
                yield Declaration(action, is_conditional or action.has_condition, passed or set())
            elif action.kind == "timer" or (action.kind == "group" and is_on(action, "forwarding")):
                yield from scan(action.children, action.kind == "timer" or action.has_condition, passed)
            elif action.kind == "include":
                names = set() if passed is None else passed
                names.update(filter(None, (_fixed(context, child.templates["name"]) for child in action.children)))
                path = _fixed(context, action.templates["file"])
                if path and path not in visited:
                    visited.add(path)
                    yield from scan(_actions_of(context, path), False, names)

    first: dict[str, Declaration] = {}
    for declaration in scan(program.actions, False, None):
        first.setdefault(declaration.action.literals["name"], declaration)
    return list(first.values())


def _fixed(context: Context, template: Template) -> str | None:
    """The text of a template that needs no variable and no current file."""
    for call in calls_in(template):
        match call:
            case Call("dirname" | "filename", _) | Call("var", (_,)):
                return None
            # Failing on it would crawl all packages for a hint.
            case Call("find-pkg-share", ((str(package),),)) if not context.journal.inputs.locate_package(package):
                return None
    return context.preview(template, with_variables=False)


def _actions_of(context: Context, path: str) -> tuple[Action, ...]:
    try:
        if not path.endswith(".py") and context.journal.inputs.read_optional(context.journal.absolute(path)):
            program = context.program(path)
            return () if program.errors else program.actions
    except LimitError:
        raise
    except RosxmlError:
        pass  # it is reported if the include runs
    return ()
