"""``<include>`` and ``<arg>``. An include opens no scope, so what it sets stays set."""

from collections.abc import Collection, Mapping

from colcon_rosxml.core.diagnostics import MissingSettingError, Place, RosxmlError
from colcon_rosxml.launch.plan import OpaqueInclude, Origin, OverriddenDefault, UnreadArgument
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.program import Action, Program
from colcon_rosxml.launch.ros2.required import required_arguments
from colcon_rosxml.launch.ros2.state import NAMESPACE, Variable

_READ_BY_LAUNCH = (
    NAMESPACE,
    "launch-prefix",
    "launch-prefix-filter",
    "emulate_tty",
    "sigterm_timeout",
    "sigkill_timeout",
)


def declare(context: Context, action: Action) -> None:
    name = action.literals["name"]
    variable = context.state.variables.get(name)
    if variable is None:
        if "default" not in action.templates:
            raise _not_given(name, on_command_line=not context.journal.includes)
        context.set_variable(name, context.need(action, "default"))
    elif "default" in action.templates and not variable.seen_from(context.journal.includes):
        _note_overridden_default(context, action, variable)
    if choices := [choice.literals["value"] for choice in action.children]:
        value = context.state.variables[name].value
        if context.is_known(value) and value not in choices:
            raise RosxmlError(f"the argument '{name}' cannot be '{value}'", hint=f"choose from: {', '.join(choices)}")


def include(context: Context, action: Action) -> None:
    path = context.need(action, "file")
    inside = context.journal.includes_inside(context.absolute(path))
    if context.is_known(path):
        # launch's quirk: $(dirname) moves before the arguments are evaluated, and does not move back.
        context.file = context.absolute(path)
    passed = {}
    for child in action.children:
        name, value = context.pair(child)
        context.state.set(context.known(name, "the name of an argument"), value, Origin(child.place, inside))
        passed[name] = child.place
    enter(context, path, passed)


def enter(context: Context, path: str, passed: Mapping[str, Place]) -> None:
    """Run a file for the current include tag, whose arguments are set."""
    journal = context.journal
    if path.endswith(".py") or not context.is_known(path):
        _leave_opaque(context, path, passed)
        return
    with journal.reading("included from"):
        program = context.program(path)
    check_required(context, path, program, passed, on_command_line=False)
    start = len(context.entered)
    context.entered.append((journal.place, program))
    with journal.including(context.absolute(path)), context.noting_reads() as read:
        context.run(program.actions)
    if unread := {name: place for name, place in passed.items() if name not in program.read and name not in read}:
        _note_unread(context, path, unread, context.entered[start:])


def check_required(
    context: Context, path: str, program: Program, passed: Collection[str], *, on_command_line: bool
) -> None:
    for action in required_arguments(context, path, program):
        name = action.literals["name"]
        if name not in passed:
            error = _not_given(name, on_command_line=on_command_line)
            if on_command_line:
                error.locate(action.place)
            else:
                error.notes.append(f"it is declared at {action.place}")
            raise error


def _not_given(name: str, *, on_command_line: bool) -> RosxmlError:
    message = f"the argument '{name}' is required"
    if on_command_line:
        return MissingSettingError(message, hint=f"give it as {name}:=VALUE")
    return RosxmlError(message, hint=f'add <arg name="{name}" value="..."/> to the include')


def _leave_opaque(context: Context, path: str, passed: Collection[str]) -> None:
    journal, state = context.journal, context.state
    if context.is_known(path):
        journal.read(path)
    values = {name: variable.value for name, variable in state.variables.items()}
    journal.spend_on_writing(values.items(), state.parameters, state.remaps, *state.environment)
    arguments = tuple((name, values.pop(name)) for name in passed)
    namespace = values.pop(NAMESPACE) if values.get(NAMESPACE, "").startswith("/") else None
    seen = tuple(values.items()), namespace, tuple(state.parameters), tuple(state.remaps), state.environment
    journal.entries.append(OpaqueInclude(journal.origin, path, arguments, *seen))
    context.entered.append((journal.place, None))


def _note_unread(
    context: Context, path: str, unread: Mapping[str, Place], entered: list[tuple[Place, Program | None]]
) -> None:
    """An argument counts as read if any branch could read it, so every file below the include must be known."""
    journal, taken = context.journal, {place for place, _ in entered}
    journal.spend(len(entered))
    programs = [program for _, program in entered if program and program.includes <= taken]
    if len(programs) < len(entered):
        return
    declared = tuple(sorted({name for program in programs for name in program.declared}))
    for name, place in unread.items():
        if name not in _READ_BY_LAUNCH and not any(name in program.read for program in programs):
            origin = journal.origin._replace(place=place)
            journal.unread_arguments.append(UnreadArgument(origin, name, context.absolute(path), declared))


def _note_overridden_default(context: Context, action: Action, variable: Variable) -> None:
    journal = context.journal
    default = context.preview(action.templates["default"], with_variables=True)
    if default is not None and default != variable.value:
        ended = next(include for include in variable.includes if include not in journal.includes)
        name = action.literals["name"]
        overridden = OverriddenDefault(journal.origin, name, default, variable.value, variable.place, ended)
        journal.overridden_defaults.append(overridden)
