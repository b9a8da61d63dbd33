"""The packages of a snapshot. They may have been added, moved, renamed or removed since."""

import contextlib
import os
import tempfile
from collections.abc import Iterator, Sequence

from colcon_rosxml.core.folders import upwards
from colcon_rosxml.revision.snapshot import Snapshot
from rospack_compat import ManifestError, Package
from rospack_compat.index.cache import Cache
from rospack_compat.index.crawl import MANIFESTS


def packages_of(snapshot: Snapshot, paths: Sequence[str], workspace: str) -> list[Package]:
    """Those around and under the paths come first, so that they win over others of the same name."""
    by_folder: dict[str, str] = {}
    for manifest in _manifests(snapshot, paths, workspace):
        by_folder.setdefault(snapshot.real_path(os.path.dirname(manifest)), manifest)
    return [_package(snapshot, manifest) for manifest in by_folder.values()]


def _manifests(snapshot: Snapshot, paths: Sequence[str], workspace: str) -> Iterator[str]:
    for path in paths:
        around = (os.path.join(folder, name) for folder in upwards(path) for name in MANIFESTS)
        yield from [it for it in around if snapshot.kind_of(it)][:1]
    for root in (*paths, workspace):
        for folder, files in snapshot.walk(root, stops=lambda files: any(name in files for name in MANIFESTS)):
            yield from [os.path.join(folder, name) for name in MANIFESTS if name in files][:1]


def _package(snapshot: Snapshot, manifest: str) -> Package:
    folder, name = os.path.split(manifest)
    if not snapshot.is_turned_back(manifest) or not (content := snapshot.content(manifest)):
        return Package(folder, manifest, Cache())
    with tempfile.TemporaryDirectory() as scratch:  # the index reads manifests only from files
        with open(copy := os.path.join(scratch, name), "wb") as file:
            file.write(content.data)
        package = Package(folder, copy, Cache())
        with contextlib.suppress(ManifestError):
            package.manifest  # noqa: B018  (it is kept from now on)
    return package
