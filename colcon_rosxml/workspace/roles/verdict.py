"""What came of looking at a file. The build keeps this in its record, so it imports no engine."""

from typing import Literal, NamedTuple

VerdictKind = Literal[
    "whole",
    "part",
    "broken",
    "needs-argument",
    "needs-variable",
    "needs-package",
    "needs-file",
    "needs-python",
    "needs-launch",
]


class Verdict(NamedTuple):
    kind: VerdictKind
    reason: str = ""
    needs: str = ""
    """The name of the argument, variable or package, if one is needed."""

    @property
    def needs_something(self) -> bool:
        return self.kind.startswith("needs-")
