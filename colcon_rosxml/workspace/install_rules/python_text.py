"""The texts that the expressions of a Python file stand for, as far as that is sure without running it."""

import ast
import posixpath
import re
import warnings
from collections import Counter

from colcon_rosxml.workspace.install_rules.copies import UNKNOWN

_LONGEST_TEXT = 1_000
_DEEPEST = 50


def parse_python(text: str) -> ast.Module:
    """Return the tree of a Python text. Raises SyntaxError for all that Python refuses."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(text)
    except (ValueError, RecursionError, MemoryError) as error:
        raise SyntaxError(str(error) or "the code is nested too deeply") from None


def called_name(node: ast.AST | None) -> str:
    """The last part of the name that a call uses, as ``join`` in ``os.path.join()``. Empty for what is no call."""
    function = node.func if isinstance(node, ast.Call) else None
    return function.id if isinstance(function, ast.Name) else getattr(function, "attr", "")


def argument(call: ast.Call, name: str, position: int | None = None) -> ast.expr | None:
    if position is not None and position < len(call.args):
        return call.args[position]
    return next((keyword.value for keyword in call.keywords if keyword.arg == name), None)


class PythonText:
    """The values of a file's expressions.

    A name has a value only if the whole file binds it once, so scopes and the order of running play no part.
    """

    def __init__(self, tree: ast.Module) -> None:
        self.nodes = list(ast.walk(tree))
        self.calls = [(called_name(it), it) for it in self.nodes if isinstance(it, ast.Call)]
        self.bindings: Counter[str] = Counter()
        self.reads: Counter[str] = Counter()
        self.assigned: dict[str, ast.expr] = {}
        self._texts: dict[ast.AST, str] = {}
        self._depth = 0
        for node in self.nodes:
            if isinstance(node, ast.Name):
                (self.reads if isinstance(node.ctx, ast.Load) else self.bindings)[node.id] += 1
            elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
                self.assigned[node.targets[0].id] = node.value
            elif isinstance(node, ast.alias):
                self.bindings[node.asname or node.name.partition(".")[0]] += 1
            elif isinstance(node, _NAMING) and (name := getattr(node, _NAMING_FIELDS[type(node)])):
                self.bindings[name] += 1

    def value(self, node: ast.expr | None) -> ast.expr | None:
        """The expression that a name stands for, or else the node itself."""
        if isinstance(node, ast.Name) and self.bindings[node.id] == 1:
            return self.assigned.get(node.id, node)
        return node

    def text(self, node: ast.expr | None) -> str:
        """The text of a string or a path, with ``UNKNOWN`` for each part that is not sure."""
        if node is None:
            return UNKNOWN
        if node not in self._texts:
            self._texts[node] = UNKNOWN  # for a name that is made from itself
            self._depth += 1
            text = self._text_of(node) if self._depth < _DEEPEST else UNKNOWN
            self._depth -= 1
            self._texts[node] = text if len(text) < _LONGEST_TEXT else UNKNOWN
        return self._texts[node]

    def _text_of(self, node: ast.expr) -> str:
        match node:
            case ast.Constant(value=str(text)):
                return text
            case ast.Name():
                return self.text(self.value(node))
            case ast.JoinedStr(values=parts):
                return "".join(map(self.text, parts))
            case ast.FormattedValue(value=value, conversion=-1, format_spec=None):
                return self.text(value)
            case ast.BinOp(left=left, op=ast.Add(), right=right):
                return self.text(left) + self.text(right)
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                return self._path_of([left, right])
            case ast.BinOp(left=ast.Constant(value=str(form)), op=ast.Mod(), right=right) if form.count("%") == 1:
                return form.replace("%s", self.text(right)) if "%s" in form else UNKNOWN
            case ast.Call():
                return self._text_of_call(node, called_name(node))
        return UNKNOWN

    def _text_of_call(self, call: ast.Call, name: str) -> str:
        owner = call.func.value if isinstance(call.func, ast.Attribute) else None
        is_path_join = name == "join" and (owner is None or getattr(owner, "attr", getattr(owner, "id", "")) == "path")
        if call.args and (is_path_join or name in ("Path", "str", "fspath")):
            return self._path_of(call.args)
        if name == "format" and isinstance(owner, ast.Constant) and isinstance(owner.value, str):
            values = map(self.text, call.args)
            return re.sub(r"\{[^{}]*\}", lambda it: next(values, UNKNOWN) if it[0] == "{}" else UNKNOWN, owner.value)
        return UNKNOWN

    def _path_of(self, parts: list[ast.expr]) -> str:
        return posixpath.join(*map(self.text, parts))


_NAMING_FIELDS: dict[type, str] = {
    ast.arg: "arg",
    ast.FunctionDef: "name",
    ast.AsyncFunctionDef: "name",
    ast.ClassDef: "name",
    ast.ExceptHandler: "name",
    ast.MatchAs: "name",
    ast.MatchStar: "name",
    ast.MatchMapping: "rest",
}
_NAMING = tuple(_NAMING_FIELDS)
