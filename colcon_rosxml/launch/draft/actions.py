"""Where the draft's tags differ from today's."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.launch.draft.grammar import DRAFT
from colcon_rosxml.launch.draft.parameters import parameters_of
from colcon_rosxml.launch.reading.dialects import likeliest
from colcon_rosxml.launch.reading.tags import LaunchTag
from colcon_rosxml.launch.ros2.actions import GRAMMAR, HANDLERS, includes, names, processes
from colcon_rosxml.launch.ros2.configuration import NAMESPACE
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.loader import run_tree
from colcon_rosxml.launch.ros2.syntax.program import Action, Program, compile_program
from colcon_rosxml.launch.running.journal import Journal


def load(root: LaunchTag, args: Mapping[str, str], journal: Journal) -> None:
    def compile_either(tags: LaunchTag) -> Program:
        """Compiles a draft or a modern file, so that a tree can be migrated a file at a time."""
        is_modern = tags is not root and likeliest(tags, ["ros2", "ros2-draft"]) == ["ros2"]
        return compile_program(tags, GRAMMAR) if is_modern else compile_program(_with_root_as_group(tags), DRAFT)

    run_tree(Context(journal, HANDLERS | _HANDLERS, compile_either), root, args)


def _with_root_as_group(root: LaunchTag) -> LaunchTag:
    """The root with its condition and ``ns`` moved to a group. The draft allows them on ``<launch>`` too."""
    attributes = {name: value for name, value in root.attributes.items() if name in ("if", "unless", "ns")}
    group = root._replace(name="group", attributes={**attributes, "scoped": "false"})
    return root._replace(children=(group,)) if attributes else root


def _arg(context: Context, action: Action) -> None:
    name = action.literals["name"]
    if "value" not in action.templates:
        includes.declare(context, action)
    elif "default" in action.templates:
        raise RosxmlError("<arg> takes 'value' or 'default', not both")
    elif name in context.configuration.variables:
        hint = "write default= in place of value= to let callers set it"
        raise RosxmlError(f"the argument '{name}' has a fixed value, and cannot be given another", hint=hint)
    else:
        context.set_variable(name, context.need(action, "value"))


def _include(context: Context, action: Action) -> None:
    """Runs an included file in a scope of its own, in which it sees its arguments and the namespace."""
    path, file = context.need(action, "file"), context.file
    passed: dict[str, Place] = {}
    values = {}
    for child in context.each(action, "arg"):
        name, values[name] = context.pair(child)
        passed[name] = child.place
    with context.scope(), _in_namespace(context, action):
        variables = context.configuration.variables
        context.configuration.variables = {NAMESPACE: variables[NAMESPACE]} if NAMESPACE in variables else {}
        for name, value in values.items():
            context.set_variable(name, value, passed[name])
        context.file = context.own_file = context.absolute(path)
        includes.enter(context, path, passed)
    context.file = context.own_file = file


def _group(context: Context, action: Action) -> None:
    with context.scope() if action.is_on("scoped") else nullcontext(), _in_namespace(context, action):
        context.run(action.children)


@contextmanager
def _in_namespace(context: Context, action: Action) -> Iterator[None]:
    """Works in a tag's ``ns``, which ends with the tag even if its variables do not."""
    outer = context.configuration.variables.get(NAMESPACE)
    if namespace := context.get(action, "ns"):
        names.push_namespace(context, namespace)
    yield
    context.configuration.variables.pop(NAMESPACE, None)
    if outer:
        context.configuration.variables[NAMESPACE] = outer


def _executable(context: Context, action: Action) -> None:
    lines = _without_empty_words(action).command_lines
    processes.executable(context, action._replace(command_lines={"cmd": lines["cmd"] + lines.get("args", ())}))


def _node(context: Context, action: Action) -> None:
    node = processes.describe_node(context, _without_empty_words(action), ())
    parameters = tuple(parameters_of(context, action, node.full_name or "/"))
    context.journal.entries.append(node._replace(parameters=node.parameters + parameters))


def _without_empty_words(action: Action) -> Action:
    """The action without the words that today's launch makes of mere blanks. The draft does not ask for them."""
    lines = {name: tuple(filter(None, words)) for name, words in action.command_lines.items()}
    return action._replace(command_lines=lines)


_HANDLERS = {
    "draft_arg": _arg,
    "draft_include": _include,
    "draft_group": _group,
    "draft_executable": _executable,
    "draft_node": _node,
}
