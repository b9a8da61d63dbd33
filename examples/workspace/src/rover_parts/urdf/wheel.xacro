<?xml version="1.0"?>
<robot xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:include filename="solids.xacro"/>
  <xacro:property name="wheels" value="${xacro.load_yaml('$(find rover_parts)/config/wheels.yaml')}"/>

  <xacro:macro name="wheel" params="name parent kind x y">
    <xacro:property name="size" value="${wheels[kind]}"/>
    <xacro:solid_cylinder name="${name}" mass="${size.mass}" radius="${size.radius}" length="${size.width}"/>
    <joint name="${name}_joint" type="continuous">
      <parent link="${parent}"/>
      <child link="${name}"/>
      <origin xyz="${x} ${y} 0" rpy="${-pi / 2} 0 0"/>
      <axis xyz="0 0 1"/>
    </joint>
  </xacro:macro>
</robot>
