"""Rules about the parameter files of ros2_control and ros_control, and about the spawners that rely on them."""
