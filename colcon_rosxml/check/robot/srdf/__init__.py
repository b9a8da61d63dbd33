"""Rules about the SRDF, taken from srdfdom and from the robot model of MoveIt."""
