"""``<timer>`` and ``<ros_timer>``."""

import math

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.plan import Gate
from colcon_rosxml.launch.ros2.context import Context, Definitions
from colcon_rosxml.launch.ros2.syntax.grammar import Shape
from colcon_rosxml.launch.ros2.syntax.program import Action
from colcon_rosxml.launch.ros2.syntax.values import typed


def _timer(context: Context, action: Action) -> None:
    period = context.need(action, "period")
    delay = typed(period, "float") if context.is_known(period) else 0.0
    if not math.isfinite(delay):
        raise RosxmlError(f"a timer cannot have the period {period}")
    gate = Gate(action.tag, (("period", period), *context.given(action, ["cancel_on_shutdown"])))
    context.schedule(max(delay, 0.0), gate, action.children)


_TIMER = Shape("period", "cancel_on_shutdown", holds_actions=True, kind="timer", self_contained=True)

TAGS: Definitions = {"timer": (_TIMER, _timer), "ros_timer": (_TIMER, _timer)}
