"""The table of ROS 2 actions, the small ones among them, and the run of a whole tree."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import nullcontext

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.launch.journal import Journal
from colcon_rosxml.launch.plan import Directive, EnvChange, Environment, Gate
from colcon_rosxml.launch.ros2 import includes, parameters, processes
from colcon_rosxml.launch.ros2.context import Context, Handler, is_on
from colcon_rosxml.launch.ros2.grammar import ROS2
from colcon_rosxml.launch.ros2.program import Action, compile_program
from colcon_rosxml.launch.ros2.state import NAMESPACE
from colcon_rosxml.launch.ros2.values import read_yaml, typed
from colcon_rosxml.launch.tags import Tag


def load(root: Tag, args: Mapping[str, str], journal: Journal) -> None:
    run_tree(new_context(journal), root, args)


def new_context(journal: Journal) -> Context:
    return Context(journal, HANDLERS, lambda tags: compile_program(tags, ROS2))


def run_tree(context: Context, root: Tag, args: Mapping[str, str]) -> None:
    program = context.compile(root)
    for name, value in args.items():
        context.set_variable(name, value, Place(context.file))
    with context.journal.at(root.place):
        includes.check_required(context, context.file, program, args, on_command_line=True)
    context.run(program.actions)
    context.run_timers()


def push_namespace(context: Context, namespace: str) -> None:
    context.set_variable(NAMESPACE, processes.valid_namespace(context, namespace) or "/")


def _let(context: Context, action: Action) -> None:
    context.set_variable(context.need(action, "name"), context.need(action, "value"))


def _group(context: Context, action: Action) -> None:
    scoped, forwarding = is_on(action, "scoped"), is_on(action, "forwarding")
    with context.scope() if scoped else nullcontext():
        if scoped and not forwarding:
            _reset(context, action)
            _reset_env(context, action)
        else:
            for keep in context.each(action, "keep"):
                context.set_variable(*context.pair(keep), keep.place)
        context.run(child for child in action.children if child.kind != "keep")


def _reset(context: Context, action: Action) -> None:
    kept = context.pairs(action, "keep")
    context.state.clear()
    for name, value in kept:
        context.set_variable(name, value)


def _for(context: Context, action: Action) -> None:
    length = typed(context.known(context.need(action, "len"), "the length of a loop"), "int")
    _loop(context, action, ({action.literals["name"]: str(index)} for index in range(length)))


def _for_each(context: Context, action: Action) -> None:
    def turns(text: str) -> Iterator[dict[str, str]]:
        for piece in filter(None, map(str.strip, text.split(";"))):
            turn = read_yaml(piece)
            if not isinstance(turn, dict):
                raise RosxmlError(f"each of the 'values' must be a YAML mapping, not: {piece}")
            yield {str(name): str(value) for name, value in turn.items()}

    text = context.known(context.need(action, "values"), "what a loop runs over")
    context.journal.spend_on_yaml(text)
    _loop(context, action, turns(text))


def _loop(context: Context, action: Action, turns: Iterable[dict[str, str]]) -> None:
    outer, file = context.loop_variables, context.file
    for turn in turns:
        context.journal.spend(10)
        context.loop_variables = outer | turn
        context.run(action.children)
        context.file = file
    context.loop_variables = outer


def _timer(context: Context, action: Action) -> None:
    period = context.need(action, "period")
    delay = typed(period, "float") if context.is_known(period) else 0.0
    if not math.isfinite(delay):
        raise RosxmlError(f"a timer cannot have the period {period}")
    gate = Gate(action.tag, (("period", period), *context.given(action, ["cancel_on_shutdown"])))
    context.schedule(max(delay, 0.0), gate, action.children)


def _change_env(
    context: Context, name: str, value: str | None, separator: str | None = None, prepend: bool = False
) -> None:
    context.journal.spend_on_writing(context.state.environment.differences)
    context.journal.spend(len(context.state.environment.changes) // 10)
    name = context.known(name, "the name of an environment variable")
    context.state.change_environment(EnvChange(name, value, separator, prepend))


def _append_env(context: Context, action: Action) -> None:
    name, value, separator = *context.pair(action), context.get(action, "separator")
    _change_env(context, name, value, os.pathsep if separator is None else separator, context.flag(action, "prepend"))


def _reset_env(context: Context, action: Action) -> None:
    context.state.environment = Environment()


def _set_log_folder(context: Context, action: Action) -> None:
    folder = context.need(action, "new_log_dir")
    _change_env(context, "ROS_LOG_DIR", folder if os.path.isabs(folder) else f"{context.hold('log_dir')}/{folder}")


def _pass_on(context: Context, action: Action) -> None:
    attributes = context.given(action, [name for name in action.templates if name not in ("if", "unless")])
    context.journal.entries.append(Directive(context.journal.origin, action.tag, attributes))


HANDLERS: dict[str, Handler] = {
    "arg": includes.declare,
    "include": includes.include,
    "let": _let,
    "group": _group,
    "reset": _reset,
    "for": _for,
    "for_each": _for_each,
    "timer": _timer,
    "executable": processes.executable,
    "node": processes.node,
    "node_container": processes.container,
    "load_composable_node": processes.load_components,
    "push_ros_namespace": lambda context, action: push_namespace(context, context.need(action, "namespace")),
    "set_parameter": parameters.set_parameter,
    "set_parameters_from_file": parameters.set_parameters_from_file,
    "set_remap": lambda context, action: context.state.remaps.append(context.pair(action, "from", "to")),
    "set_env": lambda context, action: _change_env(context, *context.pair(action)),
    "unset_env": lambda context, action: _change_env(context, context.need(action, "name"), None),
    "append_env": _append_env,
    "reset_env": _reset_env,
    "set_ros_log_dir": _set_log_folder,
    "passed_on": _pass_on,
}
