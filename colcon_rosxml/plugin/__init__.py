"""colcon's extension points. They hold no logic."""

CMAKE_FREE_TYPE = "ros.rosxml"
BUILD_ATTRIBUTE = "rosxml_build"
"""Where colcon's arguments hold what the steps of this build share."""
