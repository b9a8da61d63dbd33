"""Rules about <gazebo>, taken from the way in which sdformat turns a URDF into a model."""
