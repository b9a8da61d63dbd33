<?xml version="1.0"?>
<robot xmlns:xacro="http://www.ros.org/wiki/xacro">
  <!-- A link of one shape, with its principal moments of inertia. -->
  <xacro:macro name="solid" params="name mass ixx iyy izz *shape">
    <link name="${name}">
      <visual><xacro:insert_block name="shape"/></visual>
      <collision><xacro:insert_block name="shape"/></collision>
      <inertial>
        <mass value="${mass}"/>
        <inertia ixx="${round(ixx, 9)}" iyy="${round(iyy, 9)}" izz="${round(izz, 9)}" ixy="0" ixz="0" iyz="0"/>
      </inertial>
    </link>
  </xacro:macro>

  <xacro:macro name="solid_box" params="name mass x y z">
    <xacro:solid name="${name}" mass="${mass}"
                 ixx="${mass * (y*y + z*z) / 12}" iyy="${mass * (x*x + z*z) / 12}" izz="${mass * (x*x + y*y) / 12}">
      <geometry><box size="${x} ${y} ${z}"/></geometry>
    </xacro:solid>
  </xacro:macro>

  <xacro:macro name="solid_cylinder" params="name mass radius length">
    <xacro:property name="across" value="${mass * (3 * radius**2 + length**2) / 12}"/>
    <xacro:solid name="${name}" mass="${mass}" ixx="${across}" iyy="${across}" izz="${mass * radius**2 / 2}">
      <geometry><cylinder radius="${radius}" length="${length}"/></geometry>
    </xacro:solid>
  </xacro:macro>
</robot>
