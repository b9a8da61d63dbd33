"""A launch tree: its files, their namespaces, and what starts in them."""

import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.launch.plan import Directive, Entered, OpaqueInclude, Origin, ParameterFile, Plan, Process
from colcon_rosxml.picture.drawing import BLUE, GOLD, GREEN, GREY, PURPLE, RED, Arrow, Box, Drawing

_LOOKS = {
    "file": GOLD,
    "opaque include": GOLD._replace(dashed=True),
    "opaque tag": BLUE._replace(dashed=True),
    "namespace": GREY,
    "container": PURPLE,
    "composable": PURPLE,
    "executable": GREEN,
}
_LONGEST_LINE = 60


class Part(NamedTuple):
    """A file, a namespace, a process, or a tag that failed. ``parent`` is a position in the list of parts."""

    kind: str
    name: str
    parent: int | None
    place: Place
    details: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()


class LaunchTree:
    """The parts of a plan, each under its file or namespace. ``packages`` has the folders whose names are shown."""

    def __init__(self, plan: Plan, packages: Mapping[str, str | None]) -> None:
        self._plan = plan
        self._folders = sorted(((folder, name) for name, folder in packages.items() if folder), reverse=True)
        self._namespaces: dict[tuple[int, str], int] = {}
        self.parts: list[Part] = []
        files: dict[int | None, int] = {None: self._add_file("file", plan.path, None, Origin(Place(plan.path)))}
        for entry in plan.entries:
            numbers = [None, *(include.number for include in entry.origin.includes)]
            if isinstance(entry, Entered):
                include = entry.origin.includes[-1]
                origin = entry.origin._replace(place=include.place)
                files[include.number] = self._add_file("file", include.file, files[numbers[-2]], origin)
            elif isinstance(entry, OpaqueInclude):
                parent = self._namespace(files[numbers[-1]], entry.namespace, entry.origin)
                self._add_file("opaque include", entry.file, parent, entry.origin)
            elif isinstance(entry, Process):
                self._add_process(entry, self._namespace(files[numbers[-1]], entry.namespace, entry.origin), None)
            elif (
                isinstance(entry, Directive) and entry.surroundings
            ):  # a tag of another package, which may start things
                parent = self._namespace(files[numbers[-1]], entry.surroundings.namespace, entry.origin)
                self._add(Part("opaque tag", f"<{entry.tag}>", parent, entry.origin.place, ("not followed",)))
        within = {origin.place: origin.includes[-1].number for origin in plan.skipped if origin.includes}
        for error in plan.errors:
            place = error.place or Place(plan.path)
            name = str(place._replace(file=os.path.basename(place.file)))
            self._add(Part("error", name, files.get(within.get(place), 0), place, faults=(error.message,)))

    def as_data(self) -> dict[str, Any]:
        """The JSON form. docs/diff.md lists its keys, which are public."""
        nodes = [
            {"id": number, "kind": kind, "name": name, "details": details, **place._asdict(), "faults": faults}
            for number, (kind, name, _, place, details, faults) in enumerate(self.parts)
        ]
        edges = [{"from": part.parent, "to": number} for number, part in enumerate(self.parts) if number]
        return {"kind": "launch", "name": self.parts[0].name, "nodes": nodes, "edges": edges}

    def _add(self, part: Part) -> int:
        shown = self._plan.launch_time.shown
        self.parts.append(part._replace(name=shown(part.name), details=tuple(map(shown, filter(None, part.details)))))
        return len(self.parts) - 1

    def _add_file(self, kind: str, path: str, parent: int | None, origin: Origin) -> int:
        package = next((name for folder, name in self._folders if path.startswith(f"{folder}/")), "")
        details = package, "not followed" if kind == "opaque include" else "", *(gate.label for gate in origin.gates)
        return self._add(Part(kind, os.path.basename(path), parent, origin.place, details))

    def _namespace(self, file: int, namespace: str | None, origin: Origin) -> int:
        if not namespace or namespace == "/":
            return file
        if (file, namespace) not in self._namespaces:
            self._namespaces[file, namespace] = self._add(Part("namespace", namespace, file, origin.place))
        return self._namespaces[file, namespace]

    def _add_process(self, process: Process, parent: int, container: Process | None) -> None:
        if process.kind == "executable":
            words = [re.sub(r"(?<!\S)/\S*/(?=\S)", "", word) for word in process.arguments or [""]]  # without folders
            name, runs = words[0], " ".join(words)
        elif process.kind == "composable":
            name = runs = process.executable or ""
        else:
            name, runs = process.executable or "", "/".join(filter(None, [process.package, process.executable]))
        is_elsewhere = container is not None and container.namespace != process.namespace
        name = (process.full_name if is_elsewhere else process.name) or name
        machine = dict(process.options).get("machine")
        details = (
            runs.removesuffix(f"/{name}"),
            f"in {process.container}" if process.container and not container else "",
            f"on {machine}" if machine else "",
            *(gate.label for gate in process.origin.gates),
        )
        files = [file for file in process.parameters if isinstance(file, ParameterFile) and file.missing]
        faults = tuple(f"no such parameter file: {os.path.basename(file.path)}" for file in files)
        position = self._add(Part(process.kind, name, parent, process.origin.place, details, faults))
        for component in process.components:
            self._add_process(component, position, process)


def draw_launch(tree: LaunchTree) -> Drawing:
    drawing = Drawing("launch", [], [])
    for part in tree.parts:
        look = RED if part.faults else _LOOKS.get(part.kind, BLUE)
        details, faults = (tuple(map(_clipped, lines)) for lines in (part.details, part.faults))
        position = drawing.add(Box(_clipped(part.name), look, details, faults))
        if part.parent is not None:
            drawing.arrows.append(Arrow(part.parent, position, GREY))
    return drawing


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_LINE else f"{text[: _LONGEST_LINE - 3]}..."
