"""The tags, attributes, substitutions and Python names that only some releases of launch have.

They were read from the versions that ``core.releases`` names. We run all of them, whatever the user's release.
"""

from collections.abc import Iterable, Iterator

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.core.releases import Release, Span
from colcon_rosxml.launch.ros2.syntax.program import Action, calls_of
from colcon_rosxml.launch.ros2.syntax.templates import Call

NOT_IN_RELEASE = "not-in-release"

_BY_SPAN = {
    Span(gone="jazzy"): """
        SomeActionsType, SomeActionsType_types_tuple, create_future,
        push_ros_namespace.PushRosNamespace, ros_timer.RosTimer""",
    Span("jazzy"): """
        <lifecycle_node>, <set_ros_log_dir>, <let> in <include>,
        the attribute respawn_max_retries, the attribute sigkill_timeout, the attribute sigterm_timeout,
        $(eval) with two arguments, $(param) with two arguments, 'math.' in expressions,
        ComposableLifecycleNode, LifecycleEventManager, PushROSNamespace, ROSTimer, SetROSLogDir, SomeEntitiesType,
        SomeEntitiesType_types_tuple, normalize_to_list_of_entities,
        autostart=, default= of Parameter, python_modules=, respawn_max_retries=""",
    Span("kilted"): """
        <for>, <for_each>, $(for-var), $(index), ForEach, ForEachVar, ForLoop, ForLoopIndex, StringJoinSubstitution""",
    Span("lyrical"): """
        <bool_arg>, <composable_lifecycle_node>, <log_debug>, <log_error>, <log_info>, <log_warning>, <rep_env>,
        the attribute level, $(path-join), $(string-join),
        DeclareBooleanLaunchArgument, Log, LogDebug, LogError, LogWarning, ReplaceEnvironmentVariables, log.LogInfo""",
}
SPELLINGS = {name.strip(): span for span, names in _BY_SPAN.items() for name in names.split(",")}
"""Each goes by the words that a message has for it."""


def complaint(spelling: str, release: Release) -> str | None:
    """Return a message if a release lacks a spelling."""
    span = SPELLINGS.get(spelling)
    if span is None or release.accepts(span):
        return None
    when = f"it was removed in {span.gone.title()}" if span.gone else f"it exists since {span.since.title()}"
    return f"ROS 2 {str(release.name).title()} does not have {spelling}; {when}"


def can_write(spelling: str, release: Release) -> bool:
    """Return whether a flat file for a release may use a spelling."""
    return spelling not in SPELLINGS or release.surely_has(SPELLINGS[spelling])


def spellings_in(actions: Iterable[Action], parent: str = "launch") -> Iterator[tuple[str, Place]]:
    """Yield all that launch must know to read some tags, whether they run or not."""
    for action in actions:
        names = [name for call in calls_of(action) for name in _spellings_of(call)]
        if action.kind != "extension":
            names += [f"<{action.tag}>", f"<{action.tag}> in <{parent}>"]
            names += (f"the attribute {name}" for name in action.templates)
        yield from ((name, action.place) for name in names)
        yield from spellings_in(action.children, action.tag)


def _spellings_of(call: Call) -> Iterator[str]:
    yield f"$({call.name})"
    if len(call.arguments) == 2:
        yield f"$({call.name}) with two arguments"


def names_math(expression: str) -> bool:
    """Return whether a Python expression reads the name ``math``."""
    if "math" not in expression:
        return False
    import ast

    try:
        return any(isinstance(it, ast.Name) and it.id == "math" for it in ast.walk(ast.parse(expression.strip())))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
