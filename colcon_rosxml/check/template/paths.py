"""Files that a template names and that do not exist, also in macros that nothing calls and in branches that are off."""

import glob
import os
import re
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.check.template.text.related import own_text, place_in
from colcon_rosxml.core.diagnostics import Diagnostic, did_you_mean, listed
from colcon_rosxml.workspace.package import WorkspacePackage

DEAD_PATH = Rule(
    "dead-path",
    "warning",
    """A template writes out the path of a file that its package does not have.

    With other arguments, or in another robot, xacro stops at the include, RViz leaves the mesh out, or a plugin
    does not find its file.
    """,
    once=True,
    gives_way_to=(
        "missing-file",
        "missing-mesh",
        "missing-parameter-file",
        "mesh-not-installed",
        "not-installed",
        "missing-controller-file",
    ),
)
_PATH = re.compile(
    r"(?:package://([\w-]+)|\$\(\s*find\s+([\w-]+)\s*\))/+"
    r"""([\w./+-]*\w\.[A-Za-z]\w*)(?=\s*["<]|'\s*(?:\)|/?>|\w+=))"""
)


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    """The files that are missing from one folder get one finding."""
    text = own_text(file)
    by_folder: dict[str, dict[str, Diagnostic]] = {}
    for found in _PATH.finditer(text):
        package, name = file.workspace.package(found[1] or found[2]), os.path.normpath(found[3])
        if package and _is_missing(name, package, file) and not _is_optional(text, found.start()):
            lacking = _first_missing_part(name, package, file)
            message = f"there is no {'file' if lacking == name else 'folder'} package://{package.name}/{lacking}"
            finding = DEAD_PATH.at(place_in(file, text, found.start()), message, _hint(lacking, package, file))
            folder = os.path.join(package.name, os.path.dirname(name) if lacking == name else lacking)
            by_folder.setdefault(folder, {}).setdefault(os.path.basename(name), finding)
    for findings in by_folder.values():
        name, first = next(iter(findings.items()))
        is_all_said = len(findings) == 1 and name in first.message
        yield first if is_all_said else first._replace(notes=(f"this concerns {listed(list(findings))}",))


def _first_missing_part(name: str, package: WorkspacePackage, file: CheckedFile) -> str:
    while (folder := os.path.dirname(name)) and not file.inputs.kind_of(os.path.join(package.share, folder)):
        name = folder
    return name


def _is_missing(name: str, package: WorkspacePackage, file: CheckedFile) -> bool:
    path = os.path.join(package.share, name)
    if name.startswith("..") or file.inputs.kind_of(path) or file.workspace.is_generated(path):
        return False
    from colcon_rosxml.workspace.install_rules.reading import Installation

    installation = Installation(package, file.inputs)
    return not (installation.rules.script and installation.may_share(name))  # the build may make or rename it


def _is_optional(text: str, position: int) -> bool:
    return "optional=" in text[text.rfind("<", 0, position) : text.find(">", position)]


def _hint(name: str, package: WorkspacePackage, file: CheckedFile) -> str | None:
    folder, own_name = os.path.split(os.path.join(package.source, name))
    return did_you_mean(own_name, map(os.path.basename, file.inputs.glob(os.path.join(glob.escape(folder), "*"))))
