"""What xacro itself would print."""

from collections.abc import Iterator

from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.template.log import Expanded
from colcon_rosxml.core.diagnostics import Diagnostic

XACRO_WARNING = Rule(
    "xacro-warning",
    "warning",
    """xacro itself warns of this.

    Any output on stderr stops a ROS 2 launch file that runs xacro with $(command). A message that the template
    asks for with xacro.warning() is only a note.
    """,
    in_build=True,
)


def check_expansion(expanded: Expanded) -> Iterator[Diagnostic]:
    own = set(expanded.document.own_messages)
    for warning in expanded.document.warnings:
        if warning.severity != "note":
            yield XACRO_WARNING.given(warning, "note" if warning in own and warning.severity == "warning" else None)
