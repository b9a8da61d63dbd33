road: {radius: 0.08, width: 0.03, mass: 0.4}
sand: {radius: 0.12, width: 0.07, mass: 0.9}
