"""What ``$(eval)`` may use. Both launch systems offer all of Python; we offer the part that only computes."""

import builtins
from typing import Any

from colcon_rosxml.core.sizes import bounded

_PURE = """
    abs all any ascii bin bool chr complex dict divmod enumerate filter float frozenset hex int isinstance iter len
    list map max min next oct ord range repr reversed round set slice sorted str sum tuple type zip"""

BUILTINS: dict[str, Any] = {name: bounded(getattr(builtins, name)) for name in _PURE.split()}

STEPS_FOR_AN_EXPRESSION = 60
