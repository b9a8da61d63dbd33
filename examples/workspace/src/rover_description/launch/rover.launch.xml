<launch>
  <arg name="tyres" default="road"/>
  <arg name="wheels" default="4"/>
  <let name="template" value="$(find-pkg-share rover_description)/urdf/rover.urdf.xacro"/>

  <node pkg="robot_state_publisher" exec="robot_state_publisher" name="robot_state_publisher">
    <param name="robot_description" type="str"
           value="$(command 'xacro $(var template) tyres:=$(var tyres) wheels:=$(var wheels)')"/>
  </node>
  <node pkg="joint_state_publisher" exec="joint_state_publisher" name="joint_state_publisher"/>
</launch>
