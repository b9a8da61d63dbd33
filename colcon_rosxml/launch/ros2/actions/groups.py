"""Variables, and the groups that limit how long they last."""

from contextlib import nullcontext

from colcon_rosxml.launch.plan import Environment
from colcon_rosxml.launch.ros2.context import Context, Definitions
from colcon_rosxml.launch.ros2.syntax.grammar import PAIR, Shape
from colcon_rosxml.launch.ros2.syntax.program import Action


def _let(context: Context, action: Action) -> None:
    context.set_variable(context.need(action, "name"), context.need(action, "value"))


def _group(context: Context, action: Action) -> None:
    scoped, forwarding = action.is_on("scoped"), action.is_on("forwarding")
    with context.scope() if scoped else nullcontext():
        if scoped and not forwarding:
            _reset(context, action)
            context.configuration.environment = Environment()
        else:
            for keep in context.each(action, "keep"):
                context.set_variable(*context.pair(keep), keep.place)
        context.run(child for child in action.children if child.kind != "keep")


def _reset(context: Context, action: Action) -> None:
    kept = context.pairs(action, "keep")
    context.configuration.clear()
    for name, value in kept:
        context.set_variable(name, value)


_SWITCHES = "scoped forwarding"
_GROUP = Shape("", _SWITCHES, _SWITCHES, {"keep": PAIR}, holds_actions=True, typed=_SWITCHES, changes="as its children")

TAGS: Definitions = {
    "let": (PAIR._replace(changes="variable"), _let),
    "group": (_GROUP, _group),
    "reset": (Shape(children={"keep": PAIR}, changes="anything"), _reset),
}
