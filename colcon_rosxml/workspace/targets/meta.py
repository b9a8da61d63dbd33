"""The key ``rosxml`` in colcon's meta files.

They are read again here, because colcon keeps no lines, and has turned ``0042`` into 34 and ``1.10`` into 1.1.
"""

import os
from collections.abc import Iterable

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.core.inputs import Disk
from colcon_rosxml.workspace.targets.values import Value

FILE_NAME = "colcon.meta"
_KEY = "rosxml"


class Metas:
    """What some meta files say about each package."""

    def __init__(self, paths: Iterable[str], disk: Disk | None = None) -> None:
        self.faults: list[RosxmlError] = []
        """An error for each file that seems to hold settings of ours, and cannot be read."""
        self._disk = disk or Disk()
        self._by_name: dict[str, list[Value]] = {}
        self._by_folder: dict[str, list[Value]] = {}
        for path in paths:
            try:
                self._add(path)
            except RosxmlError as error:
                error.locate(Place(path, 1))
                error.notes.append(f"so the settings under '{_KEY}' in this file are not used")
                self.faults.append(error)

    def _add(self, path: str) -> None:
        content = self._disk.content(path)
        if content is None or _KEY.encode() not in content.data.replace(b"\0", b""):
            return
        from colcon_rosxml.core.yaml_reader import compose_yaml

        node = compose_yaml(content.data, path, as_colcon=True)
        sections = _entries(Value(node, path, "the file") if node else None)
        for name, value in _settings(sections.get("names")):
            self._by_name.setdefault(name, []).append(value)
        for folder, value in _settings(sections.get("paths")):
            folder = os.path.realpath(os.path.join(os.path.dirname(path), folder))
            self._by_folder.setdefault(folder, []).append(value)

    def about(self, name: str, folder: str) -> list[Value]:
        """Return the mappings for one package, the weakest first."""
        by_folder = self._by_folder.get(os.path.realpath(folder), []) if self._by_folder else []
        return [*self._by_name.get(name, []), *by_folder]


def _settings(section: Value | None) -> list[tuple[str, Value]]:
    packages = ((package, _entries(value).get(_KEY)) for package, value in _entries(section).items())
    return [(package, value) for package, value in packages if value]


def _entries(value: Value | None) -> dict[str, Value]:
    """Return the values of a mapping by key, or none. As in colcon, the last of two equal keys wins."""
    return value.mapping(strict=False) if value and value.is_mapping else {}
