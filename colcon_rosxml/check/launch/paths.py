"""Files that a launch file names and that do not exist, also in branches that are off."""

import glob
import os
import re
from collections.abc import Iterator

from colcon_rosxml.check.examine.failures import MISSING_FILE
from colcon_rosxml.check.launch.mentions.reading import mentions_in
from colcon_rosxml.check.launch.mentions.records import PathMention
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place, did_you_mean
from colcon_rosxml.workspace.install_rules.reading import Installation
from colcon_rosxml.workspace.package import WorkspacePackage

_READ_BY_NODES = r"\.(?:launch|xml|py|ya?ml|xacro|urdf|srdf|sdf|world|wbt|rviz|perspective|lua|json|config|cfg|ini)$"
"""Other paths are often folders, outputs, or the start of a name."""


def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.kind not in ("launch", "python-launch"):
        return
    for path in mentions_in(file).paths:
        package = file.workspace.package(path.package)
        # The build leaves the others to the plan, which knows what is on.
        is_wanted = path.is_loaded or not file.in_build
        if package and is_wanted and not path.may_be_absent and _is_missing(path, package, file):
            whole = os.path.join(package.share, path.name)
            yield MISSING_FILE.at(
                Place(file.path, path.line), f"no such file: {whole}", _hint(path, package, file), severity="warning"
            )


def _is_missing(path: PathMention, package: WorkspacePackage, file: CheckedFile) -> bool:
    if not re.search(_READ_BY_NODES, path.name) or path.name.startswith(".."):
        return False
    whole = os.path.join(package.share, path.name)
    if any(map(file.inputs.kind_of, (whole, os.path.join(package.source, path.name)))):
        return False
    if any(os.path.normpath(it) == whole for it in file.inputs.files):
        return False  # the plan has tried to read it, and says so
    return not file.workspace.is_generated(whole) and not _may_be_made(path.name, Installation(package, file.inputs))


def _may_be_made(name: str, installation: Installation) -> bool:
    return bool(installation.rules.script) and installation.may_share(name)


def _hint(path: PathMention, package: WorkspacePackage, file: CheckedFile) -> str | None:
    folder, name = os.path.split(os.path.join(package.source, path.name))
    if similar := did_you_mean(name, map(os.path.basename, file.inputs.glob(os.path.join(glob.escape(folder), "*")))):
        return similar
    patterns = (os.path.join(glob.escape(package.source), depth, glob.escape(name)) for depth in ("*", "*/*", "*/*/*"))
    elsewhere = [match for pattern in patterns for match in file.inputs.glob(pattern)]
    return f"did you mean '{os.path.relpath(elsewhere[0], package.source)}'?" if len(elsewhere) == 1 else None
