"""The reader of the YAML files from which generate_parameter_library makes the parameters of a node."""

from __future__ import annotations

from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, NamedTuple

from colcon_rosxml.workspace.facts.controllers import entries_of, entry_of, settings_in

if TYPE_CHECKING:
    import yaml


class DeclaredParameter(NamedTuple):
    """A parameter of a node. A ``*`` in its name stands for a value of another one, such as a joint."""

    name: str
    type: str
    """As ``double`` or ``string_array``. One of type ``none`` is left to other code, with all below it."""
    is_needed: bool = False
    """Whether it has no default that the node accepts."""

    def fits(self, name: str) -> bool:
        return fnmatchcase(name, self.name) or (self.type == "none" and fnmatchcase(name, f"{self.name}.*"))


class DeclaredParameters(NamedTuple):
    """The parameters of one node, under the top key of their file."""

    name: str
    parameters: tuple[DeclaredParameter, ...]


def declared_in(data: bytes) -> DeclaredParameters | None:
    """Return what a file declares, or None if it is not of this form."""
    match entries_of(settings_in(data.decode("utf-8-sig", "replace"))):
        case [(name, setting)] if parameters := tuple(_parameters(setting.value, ())):
            return DeclaredParameters(name, parameters)
    return None


def _parameters(node: yaml.Node, above: tuple[str, ...]) -> Iterator[DeclaredParameter]:
    if above and (kind := entry_of(node, "type")) and kind.text:
        name, kind_name = ".".join(above), kind.text.partition("_fixed_")[0]
        yield DeclaredParameter(name, kind_name, kind_name != "none" and "*" not in name and _is_needed(node))
        return
    for key, setting in entries_of(node):
        yield from _parameters(setting.value, (*above, "*" if key.startswith("__map_") else key))


def _is_needed(node: yaml.Node) -> bool:
    default, validation = entry_of(node, "default_value"), entry_of(node, "validation")
    validators = (name.removesuffix("<>") for name, _ in entries_of(validation and validation.value))
    return default is None or (not default.value.value and not {"not_empty", "size_gt"}.isdisjoint(validators))
