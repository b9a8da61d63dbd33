"""Python expressions in users' files: checked before they run, and bounded while they do.

This guards against accidents. It is no sandbox.
"""

import math
import re
from collections.abc import Iterator
from types import CodeType
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError, UndefinedNameError, did_you_mean
from colcon_rosxml.core.sizes import bounded, check_size

MATH = {name: bounded(value) for name, value in vars(math).items() if not name.startswith("_")}
"""The names of the ``math`` module."""

# With double underscores refused, only generators and coroutines lead to frames and code.
_WAYS_TO_FRAMES = frozenset(["gi_frame", "gi_code", "cr_frame", "cr_code", "ag_frame", "ag_code"])
_MAY_GROW = re.compile(r"[*%!:]|<<|\bfor\b|\.\s*(?:[lr]just|center|zfill|expandtabs|format|join|replace)").search
_ARITHMETIC = r"(?:[\w\s.+/()-]|\*(?!\*)|(?<=\w)\*\*\s*\d(?![\w.]|\s*\*\*))*"
_NOT_ARITHMETIC = r"[\w)]\s*\(|\.\s*[^\W\d]|\b(?:if|for|and|or)\b"
_NUMBERS = frozenset([float, int, bool])
_NO_BUILTINS: dict[str, Any] = {}


class Expression:
    """A compiled expression. It holds no state of a run, so threads may share it."""

    __slots__ = ("_code", "_guarded", "_on_numbers", "source")

    def __init__(self, source: str) -> None:
        self.source = source = source.strip()
        try:
            self._code = compile(source, "<expression>", "eval", dont_inherit=True)
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            reason = getattr(error, "msg", None) or str(error) or "it is nested too deeply"
            raise RosxmlError(f"'{source}' is not a valid expression: {reason}") from None
        if "__" in source or "_frame" in source or "_code" in source or not source.isascii():
            _refuse_internals(self._code)
        self._guarded = None if _MAY_GROW(source.replace("!=", "")) else self._code
        # Adding guards costs ten times as much as compiling, and plain arithmetic on numbers needs none.
        self._on_numbers = self._guarded is None and _is_arithmetic(source)

    def evaluate(self, names: dict[str, Any]) -> Any:
        """Run with ``names`` as globals, which comprehensions see too. A subclass may supply ``__missing__``."""
        try:
            if self._on_numbers:
                operands = {name: names[name] for name in self._code.co_names}
                if _NUMBERS.issuperset(map(type, operands.values())):
                    value = eval(self._code, {"__builtins__": _NO_BUILTINS}, operands)
                    return value if type(value) is float else check_size(value)
            names["__builtins__"] = _NO_BUILTINS
            if self._guarded is not self._code:
                return self._evaluate_guarded(names)
            return check_size(eval(self._code, names))
        except RosxmlError:
            raise
        except Exception as error:
            raise self._explained(error, names) from None

    @property
    def names(self) -> list[str]:
        """The names and attributes that the expression mentions."""
        return list(dict.fromkeys(_names_in(self._code)))

    def _evaluate_guarded(self, names: dict[str, Any]) -> Any:
        from colcon_rosxml.core import guards

        if self._guarded is None:
            self._guarded = guards.compile_guarded(self.source)
        names[guards.NAME] = guards.Guard()
        return check_size(eval(self._guarded, names))

    def _explained(self, error: Exception, names: dict[str, Any]) -> RosxmlError:
        missing = error.name if isinstance(error, NameError) else None
        if isinstance(error, KeyError) and self._on_numbers:
            missing = error.args[0]
        if missing:
            return UndefinedNameError("name", missing, hint=did_you_mean(missing, names))
        if isinstance(error, KeyError):
            return RosxmlError(f"cannot evaluate '{self.source}': there is no key {error}")
        hint = getattr(error, "hint", None)
        return RosxmlError(f"cannot evaluate '{self.source}': {str(error) or type(error).__name__}", hint=hint)


def _is_arithmetic(source: str) -> bool:
    """Whether it has only names, numbers and operators, with no power but a digit's. Then it reads every name."""
    return bool(re.fullmatch(_ARITHMETIC, source)) and not re.search(_NOT_ARITHMETIC, source)


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    yield from code.co_varnames
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _refuse_internals(code: CodeType) -> None:
    for name in _names_in(code):
        if name.startswith("__") or name in _WAYS_TO_FRAMES:
            raise RosxmlError(f"the name '{name}' is not allowed in an expression")
