"""The names of launch that a Python file uses. They are found in its syntax tree, so the file need not run."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

_PACKAGES = ("launch", "launch_ros")
_ASKS_FOR_THE_RELEASE = ("ROS_DISTRO", "hasattr", "TYPE_CHECKING")


class NameUse(NamedTuple):
    spelling: str
    line: int
    always_runs: bool = False


def names_in(module: ast.Module) -> Iterator[NameUse]:
    """Yield the imported names, attributes and keywords, but for those that the code is ready to do without."""
    nodes = list(ast.walk(module))
    optional, imported = _optional_nodes(nodes), dict(_imports(nodes))

    def full_name(node: ast.expr) -> str:
        """Return the dotted name of something of launch, and nothing for all else."""
        attributes: list[str] = []
        while isinstance(node, ast.Attribute):
            attributes.insert(0, node.attr)
            node = node.value
        return ".".join([imported[node.id], *attributes]) if isinstance(node, ast.Name) and node.id in imported else ""

    for node in (it for it in nodes if it not in optional):
        match node:
            case ast.ImportFrom(str(source), names, 0) if source.partition(".")[0] in _PACKAGES:
                for name in names:
                    yield from _uses(f"{source}.{name.name}", name.lineno, node in module.body)
            case ast.Attribute() if dotted := full_name(node):
                yield from _uses(dotted, node.lineno)
            case ast.Call(function) if called := full_name(function).rpartition(".")[2]:
                for keyword in node.keywords:
                    yield NameUse(f"{keyword.arg}=", keyword.lineno)
                    yield NameUse(f"{keyword.arg}= of {called}", keyword.lineno)


def _uses(dotted: str, line: int, always_runs: bool = False) -> Iterator[NameUse]:
    """Yield a name alone, and with the module that it is taken from."""
    return (NameUse(".".join(dotted.split(".")[-count:]), line, always_runs) for count in (1, 2))


def _imports(nodes: list[ast.AST]) -> Iterator[tuple[str, str]]:
    """Yield each local name for something of launch, with what it stands for."""
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for name in node.names:
                target = prefix + (name.name if name.asname else name.name.partition(".")[0])
                if target.partition(".")[0] in _PACKAGES:
                    yield name.asname or name.name.partition(".")[0], target


def _optional_nodes(nodes: list[ast.AST]) -> set[ast.AST]:
    """Return what lies in a ``try``, and in each branch of a file that asks what its release has."""
    asks = any(getattr(it, field, None) in _ASKS_FOR_THE_RELEASE for it in nodes for field in ("value", "id", "attr"))
    guards = (it for it in nodes if getattr(it, "handlers", None) or (asks and isinstance(it, ast.If | ast.IfExp)))
    return {node for guard in guards for node in ast.walk(guard)}
