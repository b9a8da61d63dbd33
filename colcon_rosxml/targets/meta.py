"""The key ``rosxml`` in colcon's meta files.

They are read again here, because colcon keeps no lines, and has turned ``0042`` into 34 and ``1.10`` into 1.1.
"""

import contextlib
import os
from collections.abc import Iterable

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.targets.values import Value, read_value

FILE_NAME = "colcon.meta"
_KEY = "rosxml"


class Metas:
    """What some meta files say about each package. A file that colcon would pass over is passed over here too."""

    def __init__(self, paths: Iterable[str]) -> None:
        self._by_name: dict[str, list[Value]] = {}
        self._by_folder: dict[str, list[Value]] = {}
        for path in paths:
            with contextlib.suppress(RosxmlError):
                self._add(path)

    def _add(self, path: str) -> None:
        sections = _entries(read_value(path))
        for name, value in _settings(sections.get("names")):
            self._by_name.setdefault(name, []).append(value)
        for folder, value in _settings(sections.get("paths")):
            folder = os.path.realpath(os.path.join(os.path.dirname(path), folder))
            self._by_folder.setdefault(folder, []).append(value)

    def about(self, name: str, folder: str) -> list[Value]:
        """The mappings for one package, the weakest first."""
        by_folder = self._by_folder.get(os.path.realpath(folder), []) if self._by_folder else []
        return [*self._by_name.get(name, []), *by_folder]


def _settings(section: Value | None) -> list[tuple[str, Value]]:
    packages = ((package, _entries(value).get(_KEY)) for package, value in _entries(section).items())
    return [(package, value) for package, value in packages if value]


def _entries(value: Value | None) -> dict[str, Value]:
    """The rest of the file is colcon's, which lets the last of two equal keys win."""
    return value.mapping(strict=False) if value and value.is_mapping else {}
