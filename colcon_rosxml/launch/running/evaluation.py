"""What ``$(eval)`` may use. Both launch systems offer all of Python; we offer the part that only computes."""

import builtins
from typing import Any

from colcon_rosxml.core.expressions import Expression
from colcon_rosxml.core.sizes import bounded
from colcon_rosxml.launch.running.journal import Journal

_PURE = """
    abs all any ascii bin bool chr complex dict divmod enumerate filter float frozenset hex int isinstance iter len
    list map max min next oct ord repr reversed round set slice sorted str sum tuple type zip"""
_BUILTINS = {name: getattr(builtins, name) for name in _PURE.split()}
_STEPS_FOR_AN_EXPRESSION = 60


def prepare(source: str, journal: Journal) -> tuple[Expression, dict[str, Any]]:
    """An expression and the builtins for it. Both count towards the limit on work."""

    def charged_range(*bounds: int) -> range:
        numbers: range = bounded(range)(*bounds)
        journal.spend(len(numbers))
        return numbers

    journal.spend(_STEPS_FOR_AN_EXPRESSION + len(source))
    return Expression(source), _BUILTINS | {"range": charged_range}
