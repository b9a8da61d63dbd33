"""launch's check that an include names each argument that has no default.

All its quirks are launch's: which declarations are exempt, where the scan stops, and which nested includes it enters.
"""

from collections.abc import Iterable

from colcon_rosxml.core.diagnostics import LimitError, RosxmlError
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.front_end import FoundArgument
from colcon_rosxml.launch.ros2.syntax.program import Action
from colcon_rosxml.launch.ros2.syntax.templates import Call, Template, calls_in


def required_among(declarations: Iterable[FoundArgument]) -> list[FoundArgument]:
    """Returns the arguments that an include must name."""
    required, passed = [], set()
    for declaration in first_of_each(declarations):
        if declaration.is_required:
            passed |= declaration.passed
            if declaration.name not in passed:
                required.append(declaration)
    return required


def first_of_each(declarations: Iterable[FoundArgument]) -> list[FoundArgument]:
    first: dict[str, FoundArgument] = {}
    for declaration in declarations:
        first.setdefault(declaration.name, declaration)
    return list(first.values())


def scan(
    context: Context,
    actions: Iterable[Action],
    visited: set[str],
    passed: set[str] | None = None,
    is_conditional: bool = False,
) -> Iterable[FoundArgument]:
    """Yields the declarations among actions, and in the files that they include by a fixed path."""
    for action in actions:
        context.journal.spend(1)
        if action.kind == "reset":
            return
        if action.kind == "arg":
            is_required = not (is_conditional or action.has_condition or "default" in action.templates)
            yield FoundArgument(action.literals["name"], action.place, is_required, passed or set())
        elif action.kind == "timer" or (action.kind == "group" and action.is_on("forwarding")):
            yield from scan(context, action.children, visited, passed, action.kind == "timer" or action.has_condition)
        elif action.kind == "include":
            names = set() if passed is None else passed
            names.update(filter(None, (_fixed(context, child.templates["name"]) for child in action.children)))
            path = _fixed(context, action.templates["file"])
            if path and path.endswith(".py") and context.journal.options.python:
                yield from context.python.look_ahead(path, visited, names)
            elif path:
                yield from scan_file(context, path, visited, names)


def scan_file(context: Context, path: str, visited: set[str], passed: set[str] | None) -> Iterable[FoundArgument]:
    """Yields the declarations of an XML or YAML file, unless it has been visited."""
    if path not in visited:
        visited.add(path)
        yield from scan(context, _actions_of(context, path), visited, passed)


def _fixed(context: Context, template: Template) -> str | None:
    """The text of a template that needs no variable and no current file."""
    for call in calls_in(template) if Call in map(type, template) else ():
        match call:
            case Call("dirname" | "filename", _) | Call("var", (_,)):
                return None
            # Failing on it would crawl all packages for a hint.
            case Call("find-pkg-share", ((str(package),),)) if not context.journal.inputs.locate_package(package):
                return None
    return context.preview(template, with_variables=False)


def _actions_of(context: Context, path: str) -> tuple[Action, ...]:
    """Returns the actions of an XML or YAML file, or none if it cannot be read."""
    try:
        if not path.endswith(".py") and context.journal.inputs.read_optional(context.journal.absolute(path)):
            program = context.program(path)
            return () if program.errors else program.actions
    except LimitError:
        raise
    except RosxmlError:
        pass  # it is reported if the include runs
    return ()
