"""A plan for people: includes, namespaces and what starts in them."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import printable
from colcon_rosxml.launch.plan import Directive, Entered, Gate, OpaqueInclude, Plan, Process, ServerParameter


class _Branch(NamedTuple):
    label: str
    children: list["_Branch"]


def write(plan: Plan) -> str:
    root = _Branch(os.path.basename(plan.path), [])
    packages = {use.name for use in plan.packages}
    files: dict[int | None, _Branch] = {None: root}
    for entry in plan.entries:
        includes = entry.origin.includes
        numbers = [None, *(include.number for include in includes[-2:])]
        if isinstance(entry, Entered):
            files[numbers[-1]] = _Branch(_file_label(includes[-1].file, packages), [])
            files[numbers[-2]].children.append(files[numbers[-1]])
        elif isinstance(entry, Process):
            branch = _process(entry, entry.namespace)
            label = branch.label + (f"  (in {entry.container})" if entry.container else "") + _gates(entry.origin.gates)
            _in_namespace(files[numbers[-1]], entry.namespace).children.append(branch._replace(label=label))
        elif isinstance(entry, OpaqueInclude):
            label = f"{_file_label(entry.file, packages)}  (opaque){_gates(entry.origin.gates)}"
            _in_namespace(files[numbers[-1]], entry.namespace).children.append(_Branch(label, []))
        elif isinstance(entry, Directive) and entry.surroundings:
            label = f"<{entry.tag}>  (opaque){_gates(entry.origin.gates)}"
            _in_namespace(files[numbers[-1]], entry.surroundings.namespace).children.append(_Branch(label, []))
    lines = [root.label, *_lines(root, ""), "", _summary(plan)]
    return "".join(f"{printable(plan.launch_time.shown(line))}\n" for line in lines)


def _file_label(path: str, packages: set[str]) -> str:
    """A file's path from its package's folder, or else its name. Names alone repeat between packages."""
    parts = path.split("/")
    start = max((index for index, part in enumerate(parts[:-1]) if part in packages), default=-1)
    return "/".join(parts[start:])


def _in_namespace(file: _Branch, namespace: str | None) -> _Branch:
    if namespace in (None, "/"):
        return file
    if not file.children or file.children[-1].label != f"{namespace}/":
        file.children.append(_Branch(f"{namespace}/", []))
    return file.children[-1]


def _process(process: Process, shown_under: str | None) -> _Branch:
    name = process.name if process.namespace == shown_under else process.full_name
    if process.kind == "executable":
        what = " ".join(process.arguments or ())
    else:
        what = "/".join(filter(None, (process.package, process.executable)))
    label = f"{process.kind} {name}: {what}" if name else f"{process.kind}: {what}"
    if machine := dict(process.options).get("machine"):
        label += f"  (on {machine})"
    return _Branch(label, [_process(component, process.namespace) for component in process.components])


def _gates(gates: tuple[Gate, ...]) -> str:
    return "".join(f"  ({gate.label})" for gate in gates)


def _lines(parent: _Branch, indent: str) -> Iterator[str]:
    for child in parent.children:
        is_last = child is parent.children[-1]
        yield f"{indent}{'└── ' if is_last else '├── '}{' '.join(child.label.splitlines())}"
        yield from _lines(child, indent + ("    " if is_last else "│   "))


def _summary(plan: Plan) -> str:
    kinds = [process.kind for process in plan.processes()]
    counts = {
        "process": len(kinds) - kinds.count("composable"),
        "composable node": kinds.count("composable"),
        "parameter": sum(isinstance(entry, ServerParameter) for entry in plan.entries),
        "opaque include": sum(isinstance(entry, OpaqueInclude) for entry in plan.entries),
        "opaque tag": sum(isinstance(entry, Directive) and bool(entry.surroundings) for entry in plan.entries),
    }
    plurals = {noun: noun + ("es" if noun == "process" else "s") for noun in counts}
    shown = [f"{count} {noun if count == 1 else plurals[noun]}" for noun, count in counts.items() if count]
    return ", ".join(shown) or "nothing starts"
