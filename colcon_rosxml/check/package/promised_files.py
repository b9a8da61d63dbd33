"""The files that a package promises: those in its install rules, and the plugin files that it exports."""

import glob
import os
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.examine.failures import MISSING_FILE
from colcon_rosxml.check.package.installs import not_installed
from colcon_rosxml.check.package.manifests import is_manifest, manifest_of
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place, did_you_mean
from colcon_rosxml.core.folders import upwards
from colcon_rosxml.workspace.install_rules.reading import Installation


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if not (file.package and is_manifest(file) and (manifest := manifest_of(file))):
        return
    installation = Installation(file.package, file.inputs)
    rules = installation.rules
    for name, line in rules.needed_files:
        if not _exists(name, file) and not rules.may_handle(name) and not _is_in_empty_folder(name, file):
            place = Place(os.path.join(file.package.source, rules.script), line)
            yield _missing(name, f"{name} is to be installed, but does not exist, so the build fails", place, file)
    for export in manifest.exports:
        if not (written := export.attributes.get("plugin", "")).startswith("${prefix}/"):
            continue
        name, place = os.path.normpath(written.removeprefix("${prefix}/").lstrip("/")), Place(file.path, export.line)
        if rules.script and installation.may_share(name):
            continue
        # In ROS 2 only rqt reads these exports. Others are left from ROS 1, and harmless once CMake has its own.
        is_left_over = rules.framework == "ament" and export.tag not in ("rqt_gui", "qt_gui")
        if not _exists(name, file):
            finding = _missing(name, f"the plugin file {name} is exported, but does not exist", place, file)
            yield finding._replace(severity="note") if is_left_over else finding
        elif rules.script and not is_left_over:
            finding = not_installed(name, installation, place, "so its plugins are not found")
            yield finding._replace(severity="warning")
        elif rules.script and not rules.plugin_files:
            hint = f"add pluginlib_export_plugin_description_file({export.tag} {name}) to {rules.script}"
            yield not_installed(name, installation, place, "so its plugins are not found")._replace(hint=hint)


def _exists(name: str, file: CheckedFile) -> bool:
    return file.inputs.kind_of(os.path.join(os.path.dirname(file.path), name)) is not None


def _is_in_empty_folder(name: str, file: CheckedFile) -> bool:
    """Return whether a file would lie in an empty folder, as in a git submodule that is not fetched."""
    folder = next(filter(file.inputs.kind_of, upwards(os.path.join(os.path.dirname(file.path), name))))
    return not file.inputs.glob(os.path.join(glob.escape(folder), "*"))


def _missing(name: str, message: str, place: Place, file: CheckedFile) -> Diagnostic:
    folder = os.path.dirname(os.path.join(os.path.dirname(file.path), name))
    beside = map(os.path.basename, file.inputs.glob(os.path.join(glob.escape(folder), "*")))
    hint = did_you_mean(os.path.basename(name), beside)
    return MISSING_FILE.at(place, message, hint, severity="warning")
