length: 0.6
width: 0.3
height: 0.1
mass: 6.0
