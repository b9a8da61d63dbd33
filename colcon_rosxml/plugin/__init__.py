"""colcon's extension points. They hold no logic."""

CMAKE_FREE_TYPE = "ros.rosxml"
