"""``launch_ros``."""
