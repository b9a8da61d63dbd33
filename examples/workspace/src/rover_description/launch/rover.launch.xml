<launch>
  <arg name="tyres" default="road" description="Kind of tyres">
    <choice value="road"/>
    <choice value="sand"/>
  </arg>
  <arg name="wheels" default="4" description="Number of wheels">
    <choice value="4"/>
    <choice value="6"/>
  </arg>

  <!-- The build has made a URDF for each variant in rosxml.yaml, so xacro does not run here. -->
  <let name="urdf" value="$(find-pkg-share rover_description)/urdf/rover_$(var tyres)_$(var wheels).urdf"/>

  <node pkg="robot_state_publisher" exec="robot_state_publisher" name="robot_state_publisher">
    <param name="robot_description" type="str" value="$(file-content $(var urdf))"/>
  </node>
  <node pkg="joint_state_publisher" exec="joint_state_publisher" name="joint_state_publisher"/>
</launch>
