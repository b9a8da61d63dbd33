"""Rewriting an expression so that each operation which could explode asks first."""

import ast
import re
from collections.abc import Iterable, Iterator
from types import CodeType
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.sizes import check_bits, check_items, check_size, check_turns, count_items

NAME = "__guard__"
"""The global under which rewritten code expects a :class:`Guard`. Users cannot write such a name."""

_OPERATORS = {ast.Mult: "multiply", ast.Pow: "power", ast.LShift: "shift", ast.Mod: "modulo"}
_PADDING = ("ljust", "rjust", "center", "zfill")
_METHODS = (*_PADDING, "expandtabs", "format", "format_map", "join", "replace")
_SEQUENCES = (str, bytes, list, tuple)


def compile_guarded(source: str) -> CodeType:
    tree = _Rewriter().visit(ast.parse(source, mode="eval"))
    code: CodeType = compile(tree, "<expression>", "eval", dont_inherit=True)
    return code


class Guard:
    """The guarded operations of one evaluation."""

    _turns = 0

    def multiply(self, left: Any, right: Any) -> Any:
        if isinstance(right, int) and isinstance(left, _SEQUENCES):
            check_items(count_items(left, {}) * right)
        elif isinstance(left, int) and isinstance(right, _SEQUENCES):
            check_items(count_items(right, {}) * left)
        return self._produced(left * right)

    def power(self, base: Any, exponent: Any) -> Any:
        if isinstance(base, int) and isinstance(exponent, int):
            check_bits((abs(base).bit_length() - 1) * exponent)
        return base**exponent

    def shift(self, number: Any, places: Any) -> Any:
        if isinstance(places, int):
            check_bits(places)
        return number << places

    def modulo(self, left: Any, right: Any) -> Any:
        if isinstance(left, str):
            for width in re.findall(r"%[^a-zA-Z%]*", left):
                self.format_spec(width)
        return self._produced(left % right)

    def format_spec(self, spec: str) -> str:
        for width in re.findall(r"\d+", spec):
            check_items(float(width))
        return spec

    def loop(self, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            self._turns += 1
            check_turns(self._turns)
            yield item

    def method(self, owner: Any, name: str) -> Any:
        method = getattr(owner, name)
        if not (isinstance(owner, str) or owner is str):
            return method

        def checked(*arguments: Any, **keywords: Any) -> Any:
            text, *rest = arguments if owner is str else (owner, *arguments)
            if name == "join":
                rest = [list(*rest)]
            self._check_call(str(text), name, rest)
            return self._produced(getattr(text, name)(*rest, **keywords))

        return checked

    def _check_call(self, text: str, method: str, arguments: list[Any]) -> None:
        match method, arguments:
            case "join", [parts]:
                check_items(len(text) * len(parts) + count_items(parts, {}))
            case "replace", [str(old), str(new), *_]:
                check_items(text.count(old) * len(new))
            case "expandtabs", [int(width)]:
                check_items(text.count("\t") * width)
            case _, [int(width), *_] if method in _PADDING:
                check_items(width)
            case (("format" | "format_map"), _):
                for field, spec in re.findall(r"\{([^{}:]*)(:[^{}]*)?", text):
                    if re.search(r"\.(__|(gi|cr|ag)_)", field):
                        raise RosxmlError(f"the field '{field}' is not allowed in an expression")
                    self.format_spec(spec)

    def _produced(self, value: Any) -> Any:
        """Charge for a large value, so that a loop cannot pile up many that are each within the limit."""
        if isinstance(value, _SEQUENCES):
            self._turns += len(value) // 20
            check_turns(self._turns)
        return check_size(value)


class _Rewriter(ast.NodeTransformer):
    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        operation = _OPERATORS.get(type(node.op))
        return _guarded(operation, node.left, node.right) if operation else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        self.generic_visit(node)
        if node.attr in _METHODS and isinstance(node.ctx, ast.Load):
            return _guarded("method", node.value, ast.copy_location(ast.Constant(node.attr), node))
        return node

    def visit_comprehension(self, node: ast.comprehension) -> ast.AST:
        self.generic_visit(node)
        node.iter = _guarded("loop", node.iter)
        return node

    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.AST:
        self.generic_visit(node)
        if node.format_spec:
            spec = ast.FormattedValue(_guarded("format_spec", node.format_spec), -1, None)
            node.format_spec = ast.copy_location(ast.JoinedStr([ast.copy_location(spec, node)]), node)
        return node

    def visit_Name(self, node: ast.AST) -> ast.AST:
        return node

    visit_Constant = visit_Name


def _guarded(operation: str, *operands: ast.expr) -> ast.expr:
    at: dict[str, Any] = {"lineno": 1, "col_offset": 0}
    method = ast.Attribute(ast.Name(NAME, ast.Load(), **at), operation, ast.Load(), **at)
    return ast.Call(method, list(operands), [], **at)
