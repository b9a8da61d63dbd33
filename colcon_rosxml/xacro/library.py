"""The one owner of caches."""

from typing import Any

from colcon_rosxml.xacro.attributes import AttributeLists
from colcon_rosxml.xacro.compiler import Era, Program
from colcon_rosxml.xacro.symbols import CONSTANTS
from colcon_rosxml.xacro.text import Texts
from colcon_rosxml.xacro.yaml_values import parse_yaml


class Library:
    """Compiled templates and parsed YAML, for expansions to share, in any number of threads.

    It reads no file. Callers hand in the bytes, and an entry serves only the same bytes, so it cannot be stale.
    """

    def __init__(self) -> None:
        self.texts = Texts()
        self._attribute_lists = AttributeLists(self.texts)
        self._programs: dict[tuple[str, str, Era], tuple[bytes | str, Program]] = {}
        self._yaml: dict[str, tuple[bytes, Any]] = {}

    def program(self, content: bytes | str, path: str, name: str, era: Era) -> Program:
        known = self._programs.get((path, name, era))
        if known is None or known[0] != content:
            known = content, Program(content, path, name, self._attribute_lists, era)
            self._programs[path, name, era] = known
        return known[1]

    def clear(self) -> None:
        """Free everything while no expansion runs. Left to the cycle collector, that costs several times more."""
        for _, program in self._programs.values():
            program.dismantle()
        for cache in (self._programs, self._yaml, self._attribute_lists, self.texts):
            cache.clear()

    def yaml(self, content: bytes, path: str) -> Any:
        """Shared data, which the caller must not change."""
        known = self._yaml.get(path)
        if known is None or known[0] != content:
            known = self._yaml[path] = content, parse_yaml(content, path, CONSTANTS)
        return known[1]
