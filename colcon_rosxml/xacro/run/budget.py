"""The limit on the work and the output of one expansion."""

from colcon_rosxml.core import limits
from colcon_rosxml.core.diagnostics import LimitError


class Budget:
    """Nodes add to ``steps`` directly. The sum is checked at each call and at each large value."""

    __slots__ = ("limit", "steps")

    def __init__(self) -> None:
        self.steps = 0
        self.limit = limits.STEPS

    def allow_for(self, template: str) -> None:
        """Raise the limit in proportion to the tags in a file's text."""
        self.limit += limits.STEPS_PER_TAG * template.count("<")

    def spend_memory(self, size: int) -> None:
        self.steps += 1 + size // limits.BYTES_PER_STEP
        if self.steps > self.limit:
            raise self.exceeded()

    def exceeded(self) -> LimitError:
        message = f"the expansion is larger than the limit of {self.limit:,} steps"
        return LimitError(message, hint="does a macro call itself more than once, or a value keep growing?")
