"""What roslaunch passes over with a warning. The engine finds these as it reads a file."""

from colcon_rosxml.check.rule import Rule

IGNORED_ARGUMENT = Rule(
    "ignored-argument",
    "warning",
    """roslaunch ignores an argument that is given with no value.

    Give it a value, or leave it out.
    """,
)
IGNORED_ATTRIBUTE = Rule(
    "ignored-attribute",
    "warning",
    """roslaunch, or launch, ignores an attribute.

    It is misspelt, or belongs to another tag. ROS 2 Humble ignores the condition of a node in <load_composable_node>.
    """,
)
IGNORED_TAG = Rule(
    "ignored-tag",
    "warning",
    """roslaunch ignores a tag where it stands.

    Move it into a tag that may hold it.
    """,
)
DEPRECATED_LAUNCH_FILE = Rule(
    "deprecated-launch-file",
    "warning",
    """A launch file is marked as deprecated.

    roslaunch prints its message on each start.
    """,
)
