"""Asks colcon which new dependencies would keep it from ordering the packages."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence

import colcon_rosxml
from colcon_rosxml.core.diagnostics import Edit, Place, RosxmlError
from colcon_rosxml.core.folders import upwards
from rospack_compat.index.enclosing import enclosing_workspace, is_built_in, is_too_wide, manifest_in
from rospack_compat.manifest import KINDS_OF_TAG

_OF_A_WORKSPACE = ("colcon.meta", "colcon_defaults.yaml")
_MOST_SECONDS = 300


def closing_cycles(edits: Sequence[Edit], paths: Sequence[str]) -> dict[Edit, str]:
    """Return the edits that close a cycle, alone or with earlier ones, each with the reason.

    All others can be made together, in each workspace around them and under each value of ``ROS_VERSION``.
    """
    refused: dict[Edit, str] = {}
    edits = [edit for edit in edits if edit.tag in KINDS_OF_TAG]
    for workspace in _workspaces({os.path.dirname(edit.file) for edit in edits}, paths) if edits else ():
        for version in dict.fromkeys([os.environ.get("ROS_VERSION", ""), "2", "1"]):
            reason = "colcon could then not order the packages" + (f" with ROS_VERSION={version}" if version else "")
            refused |= dict.fromkeys(_ask(workspace, version, [it for it in edits if it not in refused]), reason)
    return refused


def _workspaces(packages: set[str], paths: Sequence[str]) -> list[str]:
    """Return each folder in which colcon may be run on some packages. A repository in a workspace may look like one.

    Only the shell remembers the link through which the working directory was reached.
    """
    here = os.environ.get("PWD", "")
    here = here if os.path.isdir(here) and os.path.samefile(here, os.curdir) else os.getcwd()
    found = set(_marked_around([here]))
    for package in packages:
        marked = _marked_around([package, os.path.realpath(package)])
        given = (it for it in map(os.path.abspath, (*paths, here)) if it in upwards(package) and not is_too_wide(it))
        outermost = min([*marked, *given, enclosing_workspace(package) or package], key=len)
        found.update(marked, [outermost])
    return sorted({os.path.realpath(folder) for folder in found})


def _marked_around(starts: Iterable[str]) -> list[str]:
    """Return the folders at or above some others that were built in, have colcon's files, or hold those in ``src``."""
    around = {folder for start in starts for folder in upwards(start)}

    def is_marked(folder: str) -> bool:
        has_sources = os.path.join(folder, "src") in around and not manifest_in(folder)
        if is_too_wide(folder):
            return has_sources and is_built_in(folder)
        return has_sources or is_built_in(folder) or any(os.path.exists(f"{folder}/{it}") for it in _OF_A_WORKSPACE)

    return list(filter(is_marked, around))


def _ask(workspace: str, version: str, edits: list[Edit]) -> list[Edit]:
    """Return the edits that colcon refuses. It gets a process of its own, since it keeps what it has read."""
    if not edits:
        return []
    question = [workspace, ["--base-paths", "src"] if is_too_wide(workspace) else []]
    additions = [(edit.file, KINDS_OF_TAG[edit.tag], edit.value) for edit in edits]
    environ = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1", **({"ROS_VERSION": version} if version else {})}
    try:
        done = subprocess.run(
            [sys.executable, "-m", f"{__package__}.colcon_answer"],
            input=json.dumps([*question, additions]),
            cwd=os.path.dirname(colcon_rosxml.__path__[0]),  # Python imports from there
            env=environ,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_MOST_SECONDS,
        )
        if not done.returncode:
            return [edits[number] for number in json.loads(done.stdout.splitlines()[-1])]
        complaint = done.stderr.strip().rpartition("\n")[2] or f"it ended with status {done.returncode}"
    except subprocess.TimeoutExpired:
        complaint = f"it gave no answer in {_MOST_SECONDS} seconds"
    message = f"nothing is changed, because colcon cannot list the packages: {complaint}"
    raise RosxmlError(message, Place(workspace), hint="run colcon list in that folder to see more")
