"""colcon's extension points. They hold no logic."""
