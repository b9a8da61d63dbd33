<?xml version="1.0"?>
<!-- xacro writes out the loop. What only launch knows, such as $(var tyres), is passed on to it. -->
<launch xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="rovers" default="3"/>
  <arg name="tyres" default="road"/>
  <arg name="wheels" default="4"/>

  <xacro:macro name="rovers" params="count">
    <xacro:if value="${count}">
      <xacro:rovers count="${count - 1}"/>
      <group>
        <push-ros-namespace namespace="rover_${count}"/>
        <include file="$(find-pkg-share rover_description)/launch/rover.launch.xml">
          <arg name="tyres" value="$(var tyres)"/>
          <arg name="wheels" value="$(var wheels)"/>
        </include>
      </group>
    </xacro:if>
  </xacro:macro>

  <xacro:rovers count="$(arg rovers)"/>
</launch>
