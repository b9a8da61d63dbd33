"""Rules about URDF and SRDF, and about what refers to a robot."""
