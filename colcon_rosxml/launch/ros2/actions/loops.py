"""``<for>`` and ``<for_each>``."""

from collections.abc import Iterable, Iterator

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.ros2.context import Context, Definitions
from colcon_rosxml.launch.ros2.syntax.grammar import Shape
from colcon_rosxml.launch.ros2.syntax.program import Action
from colcon_rosxml.launch.ros2.syntax.values import read_yaml, typed


def _for(context: Context, action: Action) -> None:
    length = typed(context.known(context.need(action, "len"), "the length of a loop"), "int")
    _loop(context, action, ({action.literals["name"]: str(index)} for index in range(length)))


def _for_each(context: Context, action: Action) -> None:
    turns = turns_in(context, context.need(action, "values"))
    _loop(context, action, ({str(name): str(value) for name, value in turn.items()} for turn in turns))


def turns_in(context: Context, text: str) -> Iterator[dict[object, object]]:
    """Yields the YAML mappings that stand between semicolons."""
    context.journal.spend_on_yaml(context.known(text, "what a loop runs over"))
    for piece in filter(None, map(str.strip, text.split(";"))):
        turn = read_yaml(piece)
        if not isinstance(turn, dict):
            raise RosxmlError(f"each of the 'values' must be a YAML mapping, not: {piece}")
        yield turn


def _loop(context: Context, action: Action, turns: Iterable[dict[str, str]]) -> None:
    outer, file = context.loop_variables, context.file
    try:
        for turn in turns:
            context.journal.spend(10)
            context.loop_variables = outer | turn
            context.run(action.children)
            context.file = file  # each turn restores $(dirname), even where an include does not
    finally:
        context.loop_variables = outer


TAGS: Definitions = {
    "for": (Shape("len name", literal="name", typed="len", holds_actions=True, changes="as its children"), _for),
    "for_each": (Shape("values", holds_actions=True, changes="as its children"), _for_each),
}
