<?xml version="1.0"?>
<robot name="rover" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="tyres" default="road"/>
  <xacro:arg name="wheels" default="4"/>

  <xacro:include filename="$(find rover_parts)/urdf/wheel.xacro"/>
  <xacro:property name="chassis" value="${xacro.load_yaml('../config/chassis.yaml')}"/>

  <xacro:macro name="axle" params="name x">
    <xacro:wheel name="${name}_left" parent="base_link" kind="$(arg tyres)" x="${x}" y="${chassis.width / 2 + 0.05}"/>
    <xacro:wheel name="${name}_right" parent="base_link" kind="$(arg tyres)" x="${x}" y="${-chassis.width / 2 - 0.05}"/>
  </xacro:macro>

  <xacro:solid_box name="base_link" mass="${chassis.mass}"
                   x="${chassis.length}" y="${chassis.width}" z="${chassis.height}"/>
  <xacro:axle name="front" x="${chassis.length / 2}"/>
  <xacro:if value="${$(arg wheels) == 6}">
    <xacro:axle name="middle" x="0"/>
  </xacro:if>
  <xacro:axle name="rear" x="${-chassis.length / 2}"/>
</robot>
