"""A package as the index knows it: its place, and the little of its manifest that most queries need."""

from __future__ import annotations

import os

from rospack_compat.errors import ManifestError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from rospack_compat.index.cache import Cache
    from rospack_compat.manifest import Manifest

ROSBUILD_MANIFEST = "manifest.xml"
PACKAGE_MANIFEST = "package.xml"

# A summary is a name, a state and the dependencies, separated by characters that XML cannot hold.
_FIELD, _ITEM, _CONDITION = "\1", "\2", "\3"
_SOUND, _METAPACKAGE, _BROKEN, _ABSENT = "s", "m", "b", "a"
# rospack follows these tags, in this order.
_FOLLOWED_TAGS = ("run_depend", "exec_depend", "depend")


class Package:
    """A package's ``name``, its ``folder`` as the search reached it, and its ``manifest``."""

    # Not a NamedTuple: importing typing takes longer than a whole query.
    __slots__ = ("_manifest", "_needs", "_state", "folder", "manifest_path", "name")

    def __init__(self, folder: str, manifest_path: str, cache: Cache, name: str | None = None) -> None:
        try:
            summary = cache.recall(manifest_path) or cache.read(manifest_path, os.stat(manifest_path), _summarise)
        except OSError:
            summary = _summary("", _ABSENT)
        declared_name, self._state, self._needs = (summary or _summary("", _BROKEN)).split(_FIELD)
        self.name: str = name or declared_name or folder_name(folder)
        self.folder = folder
        self.manifest_path = manifest_path
        self._manifest: Manifest | None = None

    def __repr__(self) -> str:
        return f"<Package {self.name} at {self.folder}>"

    @property
    def manifest(self) -> Manifest:
        """Read on first use. Raises ManifestError. An ament package that installs none has an empty one."""
        if self._manifest is None:
            from rospack_compat.manifest import Manifest, read_manifest

            path = self.manifest_path
            self._manifest = Manifest(path, 3, self.name) if self._state == _ABSENT else read_manifest(path)
        return self._manifest

    @property
    def is_rosbuild(self) -> bool:
        return self.manifest_path.endswith(ROSBUILD_MANIFEST)

    @property
    def is_metapackage(self) -> bool:
        return self._state == _METAPACKAGE


def followed_dependencies(package: Package, holds: Callable[[str, Package], bool]) -> list[str]:
    """The names that rospack follows, without reading a sound manifest again. ``holds`` judges a condition."""
    needs = _followed(package.manifest) if package._state == _BROKEN else package._needs
    items = needs.split(_ITEM)[:-1]
    if _CONDITION not in needs:
        return items
    parts = (item.partition(_CONDITION) for item in items)
    return [name for name, _, condition in parts if not condition or holds(condition, package)]


def folder_name(folder: str) -> str:
    name = folder.rpartition("/")[2]
    return os.path.basename(os.path.abspath(folder)) if name in ("", ".", "..") else name


def _summary(name: str | None, state: str, needs: str = "") -> str:
    return _FIELD.join((name or "", state, needs))


def _summarise(path: str) -> str | None:
    from rospack_compat.manifest import read_manifest, salvage_name

    try:
        manifest = read_manifest(path)
    except ManifestError as error:
        if isinstance(error.__cause__, OSError):
            return None
        return _summary(None if path.endswith(ROSBUILD_MANIFEST) else salvage_name(path), _BROKEN)
    return _summary(manifest.name, _METAPACKAGE if manifest.is_metapackage else _SOUND, _followed(manifest))


def _followed(manifest: Manifest) -> str:
    return "".join(
        dependency.name + (_CONDITION + dependency.condition if dependency.condition else "") + _ITEM
        for tag in _FOLLOWED_TAGS
        for dependency in manifest.dependencies
        if dependency.tag == tag
    )
