# urdf/rover.urdf needs no declaring: each template gives the file of its name.
version: 1
targets:
  - template: urdf/rover.urdf.xacro
    output: urdf/rover_{tyres}_{wheels}.urdf
    args: {tyres: [road, sand], wheels: [4, 6]}
