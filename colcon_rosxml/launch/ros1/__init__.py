"""ROS 1 launch files, by the rules of roslaunch."""
