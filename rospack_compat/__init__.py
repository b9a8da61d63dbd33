"""An index of ROS packages, and the rospack command."""
