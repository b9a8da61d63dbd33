"""Writes a dependency graph as DOT, Mermaid, JSON or SVG. The output is sorted, so it can be compared."""

from __future__ import annotations

import json
import re

import networkx

from rospack_compat.errors import printable
from rospack_compat.graph.network import cycles, cyclic_edges, is_passed_on, layer_count
from rospack_compat.graph.svg import svg_of_dot

_RED, _PALE_RED, _GOLD = "#c62828", "#ffe3e3", "#ffe08a"
_WIDEST_ROW = 3
_DOT_DEFAULTS = (
    "graph [ranksep=0.4, nodesep=0.2, outputorder=edgesfirst, pad=0.2]",
    'node [shape=box, style="rounded,filled", fillcolor="#e8f0fb", color="#5b7db1", fontname=Helvetica, fontsize=12, '
    "height=0.3]",
    'edge [color="#556677bb", arrowsize=0.6]',
)


def as_dot(graph: networkx.DiGraph[str], subject: str | None) -> str:
    cyclic = cyclic_edges(graph)
    on_cycles = {name for name, _ in cyclic}
    statements = [f"rankdir={_direction(graph)}", *_DOT_DEFAULTS]
    quoted = {name: _dot_name(name) for name in sorted(graph)}
    for name in quoted:
        styles = {
            f'color="{_RED}", fillcolor="{_PALE_RED}"': name in on_cycles,
            f'fillcolor="{_GOLD}", penwidth=2': name == subject,
            'style="rounded,filled,dashed"': "error" in graph.nodes[name],
        }
        statements.append(quoted[name] + _dot_attributes(styles))
    for name, needed, kinds in _edges(graph):
        styles = {f'color="{_RED}", penwidth=2': (name, needed) in cyclic, "style=dashed": not is_passed_on(kinds)}
        statements.append(f"{quoted[name]} -> {quoted[needed]}{_dot_attributes(styles)}")
    return "digraph packages {\n" + "".join(f"  {statement};\n" for statement in statements) + "}\n"


def as_svg(graph: networkx.DiGraph[str], subject: str | None) -> str:
    return svg_of_dot(as_dot(graph, subject))


def as_mermaid(graph: networkx.DiGraph[str], subject: str | None) -> str:
    # Nodes go by number, since a name such as "end" or "graph" is a keyword.
    ids = {name: f"n{number}" for number, name in enumerate(sorted(graph))}
    edges, cyclic = _edges(graph), cyclic_edges(graph)
    lines = [f'{ids[name]}["{_mermaid_text(name)}"]' for name in ids]
    lines += [f"{ids[name]} {'-->' if is_passed_on(kinds) else '-.->'} {ids[needed]}" for name, needed, kinds in edges]
    if cyclic:
        lines += [
            f"classDef cycle fill:{_PALE_RED},stroke:{_RED},color:#000",
            f"class {','.join(ids[name] for name in sorted({name for name, _ in cyclic}))} cycle",
            f"linkStyle {','.join(str(n) for n, edge in enumerate(edges) if edge[:2] in cyclic)} stroke:{_RED}",
        ]
    if subject:
        lines.append(f"style {ids[subject]} fill:{_GOLD},color:#000")
    return f"flowchart {_direction(graph)}\n" + "".join(f"  {line}\n" for line in lines)


def as_json(graph: networkx.DiGraph[str], subject: str | None) -> str:
    cyclic = cyclic_edges(graph)
    document = {
        "nodes": [{"name": name, "path": graph.nodes[name]["package"].folder} for name in sorted(graph)],
        "edges": [
            {"from": name, "to": needed, "kinds": kinds, "cycle": (name, needed) in cyclic}
            for name, needed, kinds in _edges(graph)
        ],
        "cycles": cycles(graph),
    }
    return json.dumps(document, indent=2) + "\n"


FORMATS = {"dot": as_dot, "mermaid": as_mermaid, "json": as_json, "svg": as_svg}


def _edges(graph: networkx.DiGraph[str]) -> list[tuple[str, str, tuple[str, ...]]]:
    return sorted(graph.edges(data="kinds"))


def _direction(graph: networkx.DiGraph[str]) -> str:
    """Names are wide: only a few fit side by side, but many fit in a column."""
    return "TB" if len(graph) <= _WIDEST_ROW * layer_count(graph) else "LR"


def _dot_name(name: str) -> str:
    return '"' + re.sub(r'[\\"]', r"\\\g<0>", printable(name)).replace("&", "&amp;") + '"'


def _dot_attributes(styles: dict[str, bool]) -> str:
    chosen = ", ".join(style for style, applies in styles.items() if applies)
    return f" [{chosen}]" if chosen else ""


def _mermaid_text(name: str) -> str:
    return re.sub(r"[^\w .-]", lambda character: f"#{ord(character[0])};", name)
