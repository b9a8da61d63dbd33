"""The description of a map, whose image map_server must find."""

import os
import re
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.examine.failures import MISSING_FILE
from colcon_rosxml.check.launch.mentions.records import is_for_tests
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place, Severity

_IMAGE = r"""(?m)^image:[ \t]*["']?([^"'#$\n]*[^"'#$\s])["']?[ \t]*(?:#.*)?$"""


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.kind != "yaml" or "occupied_thresh" not in file.text or not (image := re.search(_IMAGE, file.text)):
        return
    folder, own_name = os.path.dirname(file.path), os.path.basename(image[1])
    is_beside = file.inputs.kind_of(os.path.join(folder, own_name))
    # An absolute path may be right on the robot, unless the image lies here.
    if not file.inputs.kind_of(os.path.join(folder, image[1])) and (is_beside or not os.path.isabs(image[1])):
        place = Place(file.path, file.text.count("\n", 0, image.start()) + 1)
        hint = f"write '{own_name}': the path starts beside this file" if is_beside else None
        severity: Severity = "note" if is_for_tests(file.name) else "warning"
        yield MISSING_FILE.at(place, f"the map's image {image[1]} does not exist", hint, severity=severity)
