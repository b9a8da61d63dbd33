"""Expand xacro and launch templates as a step of ``colcon build``."""

__version__ = "0.1.0"
