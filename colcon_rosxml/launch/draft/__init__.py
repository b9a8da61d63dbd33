"""The XML format of the first ROS 2 design article, which runs on the ROS 2 engine with scoping of its own."""
