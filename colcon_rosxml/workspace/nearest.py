"""The packages around a file, for when a workspace holds two copies of its sources."""

import os

from colcon_rosxml.core.folders import upwards
from rospack_compat import Package
from rospack_compat.index.crawl import crawl
from rospack_compat.index.enclosing import enclosing_package, enclosing_workspace, subfolders


def nearest_packages(path: str) -> list[Package]:
    """Return the file's own package, and then those under each folder above it, up to its workspace.

    So a file in ``old/`` finds the packages in ``old/`` before those in ``src/``, even if a marker hides that folder.
    """
    path = os.path.abspath(path)
    own, workspace = enclosing_package(path), enclosing_workspace(path)
    packages, searched = [own] if own else [], own.folder if own else path
    for folder in upwards(os.path.dirname(searched)):
        if not workspace or not f"{folder}/".startswith(f"{workspace}/"):
            break
        roots = [it for it in subfolders(folder) if it != searched and not os.path.basename(it).startswith(".")]
        roots.sort(key=lambda root: os.path.basename(root) != "src")
        packages += sorted(crawl(roots, colcon=True), key=lambda package: package.folder.count("/"))
        searched = folder
    return packages
