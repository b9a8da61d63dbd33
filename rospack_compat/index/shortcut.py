"""The short cut past a crawl: what the last one looked at, in order, and where it met each name.

If nothing on the trail has changed up to a package, a crawl would find that package again. Checking
that takes one ``stat`` for each step and little else, where a crawl takes two for a package.
"""

from __future__ import annotations

from rospack_compat.index.cache import MISSING, stamps_match
from rospack_compat.index.crawl import ABSENT
from rospack_compat.index.package import Package, folder_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from rospack_compat.index.cache import Cache

# A step is stored as a path, its stamp, and the name of the package there. No path is empty.
_END = ["", MISSING, ""]


class Trail:
    """The trail that a cache holds. It reaches only as far as that crawl went."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._paths, self._stamps, names = (cache.trail[column::3] for column in range(3))
        self._step_of = dict(zip(reversed(names), range(len(names) - 1, -1, -1), strict=True))
        self._step_of.pop("", None)
        self._checked = 0

    def leads_to(self, name: str) -> Package | None:
        """The first package of this name, if the trail can vouch for it."""
        step = self._step_of.get(name)
        if step is None or not self._holds_until(step + 1):
            return None
        manifest = self._paths[step]
        folder, _, file = manifest.rpartition("/")
        if self._cache.recall(folder) == file and self._cache.recall(manifest, self._stamps[step]):
            return Package(folder, manifest, self._cache)
        return None

    def rules_out(self, name: str) -> bool:
        """Whether a whole crawl would find no package of this name."""
        return name not in self._step_of and self._paths[-1:] == _END[:1] and self._holds_until(len(self._paths))

    def _holds_until(self, end: int) -> bool:
        if end > self._checked:
            if not stamps_match(self._paths[self._checked : end], self._stamps[self._checked : end]):
                return False
            self._checked = end
        return True


def recording(stops: Iterator[tuple[str, Package | str]], cache: Cache, trail: list[str]) -> Iterator[Package]:
    """Pass on the packages of a walk, and extend the trail until the walk meets something that is not cached."""
    unbroken = True
    for folder, found in stops:
        if unbroken:
            steps = _steps(folder, found, cache)
            unbroken = steps is not None
            trail += steps or ()
        if isinstance(found, Package):
            yield found
    if unbroken:
        trail += _END


def _steps(folder: str, found: Package | str, cache: Cache) -> list[str] | None:
    folder_stamp = MISSING if found == ABSENT else cache.stamp(folder)
    if not isinstance(found, Package):
        return None if folder_stamp is None else [folder, folder_stamp, ""]
    manifest_stamp = cache.stamp(found.manifest_path)
    if folder_stamp is None or manifest_stamp is None or folder.endswith("/"):
        return None
    name = "" if found.is_metapackage else found.name
    # A new manifest.xml would make the folder's name the package's. No other new file affects another name.
    guard = [] if name == folder_name(folder) else [folder, folder_stamp, ""]
    return [*guard, found.manifest_path, manifest_stamp, name]
