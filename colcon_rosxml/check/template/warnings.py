"""What xacro itself would print."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.template.log import Expanded
from colcon_rosxml.core.diagnostics import Diagnostic
from colcon_rosxml.xacro.predefined.symbols import DEPRECATED

XACRO_WARNING = Rule(
    "xacro-warning",
    "warning",
    """xacro itself warns of this.

    Any output on stderr stops a ROS 2 launch file that runs xacro with $(command). A message that the template
    asks for with xacro.warning() is only a note. So is a deprecated function, unless a launch file names the
    template.
    """,
    in_build=True,
)


@hooks.expansion
def check_expansion(expanded: Expanded) -> Iterator[Diagnostic]:
    own, file = set(expanded.document.own_messages), expanded.file
    for warning in expanded.document.warnings:
        if warning not in own:
            # MoveIt's generated templates have a deprecated function, and MoveIt expands them without minding stderr.
            is_harmless = warning.cause in DEPRECATED and not file.workspace.uses_of(file.path).is_loaded
            yield XACRO_WARNING.given(warning, "note" if is_harmless else None)
        elif warning.severity != "note":
            yield XACRO_WARNING.given(warning, "note" if warning.severity == "warning" else None)
