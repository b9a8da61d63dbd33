"""What the Python expression in a ``${}`` or a ``$(eval)`` reads and compares, from its syntax tree."""

import ast
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from colcon_rosxml.workspace.facts.markup import pieces_of
from colcon_rosxml.workspace.facts.records import COMPUTED
from colcon_rosxml.workspace.install_rules.python_text import called_name, parse_python

_HOLE = "rosxml_hole_"
"""xacro puts in the value of a ``$()`` before it parses. We put in a name, which fits within quotes and outside."""


class Expression(NamedTuple):
    names: tuple[str, ...] = ()
    """Those that it reads and does not bind itself."""
    arguments: tuple[str, ...] = ()
    """Those that it reads by calling ``arg()``."""
    comparisons: tuple[tuple[str, str | float], ...] = ()
    """Pairs of an operand and a value, as in a :class:`~.records.Comparison`."""
    operand: str = ""
    """The operand that is all of it, if there is one."""


@lru_cache(maxsize=4096)
def read_hole(hole: str) -> Expression:
    """Return what a ``${}`` or a ``$()`` says. One that Python refuses says nothing."""
    inside = hole[2:-1].strip()
    if hole[1] == "(":
        command, *rest = inside.split(None, 1) or [""]
        if command != "eval" or not rest:
            return Expression(operand=f"$(arg {rest[0]})" if command == "arg" and rest else "")
        inside = rest[0]
    pieces = pieces_of(inside)
    holes = {f"{_HOLE}{number}": it for number, it in enumerate(pieces[1::2])}
    pieces[1::2] = holes
    try:
        statements = parse_python(f"({''.join(pieces)})").body
    except SyntaxError:
        return Expression()
    return _Reader(holes).read(statements[0])


class _Reader:
    def __init__(self, holes: dict[str, str]) -> None:
        self._holes = holes

    def read(self, statement: ast.stmt) -> Expression:
        names, bound, arguments = [], set(), []
        comparisons: list[tuple[str, str | float]] = []
        for node in ast.walk(statement):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
                names.append((node.lineno, node.col_offset, node.id))
            elif isinstance(node, ast.Name | ast.arg):
                bound.add(node.id if isinstance(node, ast.Name) else node.arg)
            elif isinstance(node, ast.Compare):
                comparisons += self._comparisons_in(node)
            elif argument := _argument_read_by(node):
                arguments.append(argument)
        free = {name: None for _, _, name in sorted(names) if name not in bound and _HOLE not in name}
        whole = self._operand(getattr(statement, "value", statement))
        return Expression(tuple(free), tuple(arguments), tuple(comparisons), whole)

    def _comparisons_in(self, node: ast.Compare) -> Iterator[tuple[str, str | float]]:
        for left, sign, right in zip([node.left, *node.comparators], node.ops, node.comparators, strict=False):
            if isinstance(sign, ast.In | ast.NotIn):
                pairs = [(self._operand(left), item) for item in getattr(right, "elts", ())] or [("", left)]
            else:
                pairs = [(self._operand(left), right), (self._operand(right), left)]
            yield from ((operand, value) for operand, item in pairs if (value := _literal(item)) is not None)

    def _operand(self, node: ast.AST) -> str:
        match node:
            case ast.Name(id=name) | ast.Constant(value=str(name)) if name in self._holes:
                return read_hole(self._holes[name]).operand if self._holes[name].count("$") == 1 else ""
            case ast.Name(id=name):
                return name
        return f"$(arg {argument})" if (argument := _argument_read_by(node)) else ""


def _argument_read_by(node: ast.AST) -> str | None:
    if not (isinstance(node, ast.Call) and called_name(node) == "arg" and node.args):
        return None
    return name if isinstance(name := _literal(node.args[0]), str) else COMPUTED


def _literal(node: ast.expr) -> str | float | None:
    match node:
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant() as inner):
            return -value if isinstance(value := _literal(inner), int | float) else None
        case ast.Constant(value=str(text)):
            return None if _HOLE in text else text
        case ast.Constant(value=int(number) | float(number)) if not isinstance(number, bool) and number < 2**64:
            return number
    return None
