# urdf/rover.urdf and launch/fleet.launch.xml need no declaring: each template gives the file of its name.
version: 1
targets:
  - template: urdf/rover.urdf.xacro
    output: urdf/rover_{tyres}_{wheels}.urdf
    args: {tyres: [road, sand], wheels: [4, 6]}

  # A launch file is flattened. This one is itself generated, from fleet.launch.xml.xacro.
  - template: launch/fleet.launch.xml
    output: launch/fleet_on_sand.launch.xml
    args: {tyres: sand, wheels: 6}
