"""Where releases of ROS 2 launch differ on a file. The engine finds this as it reads one."""

from colcon_rosxml.check.rule import Rule

DIRNAME_AFTER_INCLUDE = Rule(
    "dirname-after-include",
    "warning",
    """$(dirname) or $(filename) after an include gives another answer in older releases of launch.

    Older releases still name the included file there, and later ones the file that has the line. Keep the value in a
    <let> before the first include, or use $(find-pkg-share).
    """,
    in_build=True,
)
