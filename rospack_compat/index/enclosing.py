"""Tells which package and which workspace a file belongs to, with nothing sourced."""

from __future__ import annotations

import os
from stat import S_ISVTX

from rospack_compat.index.cache import Cache
from rospack_compat.index.crawl import MANIFESTS
from rospack_compat.index.package import Package

# What colcon, catkin_make and catkin_tools leave at the root of a workspace.
_BUILD_TRACES = ("build/.built_by", "install/.colcon_install_layout", ".catkin_workspace", ".catkin_tools")
_SYSTEM_FOLDERS = ("/", "/home", "/mnt", "/opt", "/usr", "/usr/local", "/usr/share", "/var")


def enclosing_package(path: str) -> Package | None:
    """Return the nearest package at or above a file or folder."""
    for folder in _upwards(path):
        if manifest := manifest_in(folder):
            return Package(folder, manifest, Cache())
    return None


def enclosing_workspace(path: str) -> str | None:
    """Return the workspace folder around a file or folder. It is the first of these that exists:

    1. the nearest folder that colcon or catkin has built in;
    2. the folder whose ``src`` holds the path;
    3. the repository, unless it is a single package;
    4. the folder that holds the package and its siblings.

    It is never a home, system or shared temporary folder, whose crawl would be slow and find unrelated packages.
    """
    upwards = _upwards(path)
    packages = [folder for folder in upwards if manifest_in(folder)]
    candidates = [folder for folder in upwards if folder not in packages and not is_too_wide(folder)]
    for folder in candidates:
        if is_built_in(folder):
            return folder
    with_sources = [folder for folder in candidates if _is_in_sources_of(folder, upwards, bool(packages))]
    if with_sources:
        # A repository in a workspace may have a src of its own.
        return min(with_sources, key=_is_repository)
    for folder in candidates:
        if _is_repository(folder):
            return folder
    parent = os.path.dirname(packages[0]) if packages else upwards[0]
    if parent in candidates and any(manifest_in(child) for child in subfolders(parent) if child not in packages):
        return parent
    return packages[0] if packages else None


def is_built_in(folder: str) -> bool:
    """Return whether colcon or catkin has built a workspace in this folder."""
    return any(os.path.exists(os.path.join(folder, trace)) for trace in _BUILD_TRACES)


def source_roots(workspace: str) -> list[str]:
    """Return where to crawl a workspace, so that its sources win over any copy."""
    return [workspace] if manifest_in(workspace) else [os.path.join(workspace, "src"), workspace]


def subfolders(folder: str) -> list[str]:
    try:
        return sorted(entry.path for entry in os.scandir(folder) if os.path.isdir(entry.path))
    except OSError:
        return []


def _upwards(path: str) -> list[str]:
    """Return the folder at the path, or the one that holds it, and all those above."""
    path = os.path.abspath(path)
    folders = [path if os.path.isdir(path) else os.path.dirname(path)]
    while (parent := os.path.dirname(folders[-1])) != folders[-1]:
        folders.append(parent)
    return folders


def manifest_in(folder: str) -> str | None:
    return next(filter(os.path.isfile, (os.path.join(folder, name) for name in MANIFESTS)), None)


def _is_in_sources_of(folder: str, upwards: list[str], in_package: bool) -> bool:
    sources = os.path.join(folder, "src")
    return sources in upwards or (folder == upwards[0] and not in_package and os.path.isdir(sources))


def _is_repository(folder: str) -> bool:
    return os.path.exists(os.path.join(folder, ".git"))


def is_too_wide(folder: str) -> bool:
    """Return whether this is a home, system or shared temporary folder."""
    try:
        shared = bool(os.stat(folder).st_mode & S_ISVTX)
    except OSError:
        return True
    home = os.path.realpath(os.path.expanduser("~"))
    holds_home = os.path.join(home, "").startswith(os.path.join(os.path.realpath(folder), ""))
    return shared or holds_home or folder in _SYSTEM_FOLDERS
