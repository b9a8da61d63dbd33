"""ROS 2 launch files in XML and YAML, by the rules of launch and launch_ros."""
