"""The log of the last crawl: which paths it looked at, in order, and where it found each package.

If no path in the log has changed up to a package, a new crawl would find that package again. Checking
that takes one ``stat`` for each step and little else, where a crawl takes two for each package.
"""

from __future__ import annotations

from rospack_compat.index.crawl import ABSENT
from rospack_compat.index.package import Package, folder_name, package_from_summary, summary_of
from rospack_compat.index.stamps import MISSING, stamp_now, stamps_match

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from rospack_compat.index.cache import Cache
    from rospack_compat.index.cache_file import CacheFile

    _Step = tuple[str, str, str, str, str]
    """A path and its stamp. For a manifest also the package's name, the stamp of its folder, and its summary."""

# The last step of a whole crawl. No real path is empty.
_END = ("", MISSING, "", "", "")


class CrawlLog:
    """Answers from the stored log, which reaches only as far as its crawl went, and records the next one."""

    def __init__(self, file: CacheFile) -> None:
        self._file = file
        self._columns = file.load() or [[] for _ in _END]
        self._paths, self._stamps, names, self._folder_stamps, self._summaries = self._columns
        self._step_of = dict(zip(reversed(names), range(len(names) - 1, -1, -1), strict=True))
        self._step_of.pop("", None)
        self._checked = 0
        self._new_steps: list[_Step] = []

    def find(self, name: str) -> Package | None:
        """Return the first package of this name, if the log still proves where it is."""
        step = self._step_of.get(name)
        if step is None or (step >= self._checked and not self._holds_until(step + 1)):
            return None
        manifest = self._paths[step]
        folder = manifest.rpartition("/")[0]
        if stamp_now(folder) != self._folder_stamps[step]:
            return None
        return package_from_summary(name, folder, manifest, self._summaries[step])

    def rules_out(self, name: str) -> bool:
        """Tell whether a whole crawl would find no package of this name."""
        return name not in self._step_of and self._paths[-1:] == [""] and self._holds_until(len(self._paths))

    def record(self, stops: Iterator[tuple[str, Package | str]], cache: Cache) -> Iterator[Package]:
        """Yield the packages of a walk, and log its steps until it meets something that is not cached."""
        unbroken = True
        for folder, found in stops:
            if unbroken:
                steps = _steps(folder, found, cache)
                unbroken = bool(steps)
                self._new_steps += steps
            if isinstance(found, Package):
                yield found
        if unbroken:
            self._new_steps.append(_END)

    def save(self) -> None:
        """Store the new log, unless the stored one starts with it."""
        columns = [list(column) for column in zip(*self._new_steps, strict=True)]
        if columns and columns != [column[: len(self._new_steps)] for column in self._columns]:
            self._columns = columns
            self._file.save(columns)

    def _holds_until(self, end: int) -> bool:
        if end > self._checked:
            if not stamps_match(self._paths[self._checked : end], self._stamps[self._checked : end]):
                return False
            self._checked = end
        return True


def _steps(folder: str, found: Package | str, cache: Cache) -> list[_Step]:
    """Return the steps for one stop of a walk, or none if it cannot be logged."""
    folder_stamp = MISSING if found == ABSENT else cache.stamp(folder)
    if folder_stamp is None:
        return []
    at_folder = (folder, folder_stamp, "", "", "")
    if not isinstance(found, Package):
        return [at_folder]
    manifest_stamp = cache.stamp(found.manifest_path)
    if manifest_stamp is None or folder.endswith("/"):
        return []
    name = "" if found.is_metapackage else found.name
    at_manifest = (found.manifest_path, manifest_stamp, name, folder_stamp, summary_of(found))
    # A new manifest.xml would make the folder's name the package's. No other new file affects another name.
    return [at_manifest] if name == folder_name(folder) else [at_folder, at_manifest]
