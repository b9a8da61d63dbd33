"""Where releases of ROS 2 launch differ on a file. The engine finds this as it runs one."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place
from colcon_rosxml.core.releases import release_of
from colcon_rosxml.launch.ros2.syntax.python_names import names_in
from colcon_rosxml.launch.ros2.syntax.spellings import complaint
from colcon_rosxml.workspace.install_rules.python_text import parse_python

NOT_IN_RELEASE = Rule(
    "not-in-release",
    "error",
    """A launch file uses a tag, attribute, substitution or Python name that your ROS 2 release does not have.

    launch refuses the file. Use a spelling of your release, or name the right one with --ros-distro or ros_distro.
    It is a warning where the line may never run, and where a flat file has to leave something out.
    """,
    in_build=True,
)
DIRNAME_AFTER_INCLUDE = Rule(
    "dirname-after-include",
    "warning",
    """$(dirname) or $(filename) after an include gives another answer before ROS 2 Lyrical.

    Older releases still name the included file there, and later ones the file that has the line. Keep the value in a
    <let> before the first include, or use $(find-pkg-share).
    """,
    in_build=True,
)


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    """Yield the names that the release lacks in a Python launch file, which need not be allowed to run."""
    if file.kind != "python-launch" or not (release := release_of(file.inputs)).name:
        return
    try:
        module = parse_python(file.text)
    except SyntaxError:
        return
    for use in names_in(module):
        if message := complaint(use.spelling, release):
            yield NOT_IN_RELEASE.at(
                Place(file.path, use.line), message, severity=None if use.always_runs else "warning"
            )
