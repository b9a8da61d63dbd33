"""``launch.actions``."""
