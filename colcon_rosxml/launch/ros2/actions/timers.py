"""``<timer>`` and ``<ros_timer>``."""

import math
from collections.abc import Callable

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.plan import Gate, Pairs
from colcon_rosxml.launch.ros2.context import Context, Definitions
from colcon_rosxml.launch.ros2.syntax.grammar import Shape
from colcon_rosxml.launch.ros2.syntax.program import Action
from colcon_rosxml.launch.ros2.syntax.values import typed


def start_timer(context: Context, tag: str, period: str, options: Pairs, fire: Callable[[], None]) -> None:
    delay = typed(period, "float") if context.is_known(period) else 0.0
    if not math.isfinite(delay):
        raise RosxmlError(f"a timer cannot have the period {period}")
    context.schedule(max(delay, 0.0), Gate(tag, (("period", period), *options)), fire)


def _timer(context: Context, action: Action) -> None:
    period, options = context.need(action, "period"), context.given(action, ["cancel_on_shutdown"])
    start_timer(context, action.tag, period, options, lambda: context.run(action.children))


_TIMER = Shape(
    "period",
    "cancel_on_shutdown",
    holds_actions=True,
    kind="timer",
    typed="period cancel_on_shutdown",
    changes="nothing",
)

TAGS: Definitions = {"timer": (_TIMER, _timer), "ros_timer": (_TIMER, _timer)}
