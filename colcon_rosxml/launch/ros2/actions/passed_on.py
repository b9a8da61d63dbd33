"""The actions that start nothing and change nothing that we follow. They go into the plan as they are."""

from colcon_rosxml.launch.plan import Directive
from colcon_rosxml.launch.ros2.context import Context, Definitions
from colcon_rosxml.launch.ros2.syntax.grammar import Shape
from colcon_rosxml.launch.ros2.syntax.program import Action


def _pass_on(context: Context, action: Action) -> None:
    attributes = context.given(action, [name for name in action.templates if name not in ("if", "unless")])
    context.journal.entries.append(Directive(context.journal.origin, action.tag, attributes))


_LOG = Shape("message", self_contained=True)

TAGS: Definitions = {
    "set_use_sim_time": (Shape("value", self_contained=True), _pass_on),
    "shutdown": (Shape(optional="reason", self_contained=True), _pass_on),
    "log": (_LOG._replace(optional="level"), _pass_on),
    **{f"log_{level}": (_LOG, _pass_on) for level in ("debug", "info", "warning", "error")},
}
