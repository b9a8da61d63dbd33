"""Rules about the URDF itself: what urdfdom refuses, and what it accepts though no robot can be like that."""
