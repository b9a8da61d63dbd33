"""Rules about <ros2_control> and <transmission>, taken from the parsers of ros2_control and ros_control."""
