"""Where a flat launch file may not do what its source does. The engine finds these as it writes one."""

from colcon_rosxml.check.rule import Rule

PYTHON_NOT_FOLLOWED = Rule(
    "python-not-followed",
    "warning",
    """A flattened launch file includes a Python one that was not run, or a plan leaves out an event handler.

    The included file may set variables and parameters, such as use_sim_time. The tags after the include were worked out
    without them, so the flat file may start the robot otherwise than its source. Allow Python launch files to run.
    """,
    in_build=True,
)
PYTHON_KEPT = Rule(
    "python-kept",
    "note",
    """A Python launch file stays an include in a flat file, because XML cannot say what it does.

    An event handler is such a thing. launch runs that file at start-up, as it did before.
    The build writes this note into the package's log.
    """,
    in_build=True,
    in_check=False,
)
