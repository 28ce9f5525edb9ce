<?xml version="1.0"?>
<!-- The frame in which a pair of arms stands: on the desk, midway between them. The camera is for the simulators. -->
<robot name="desk">
  <link name="base_link"/>

  <joint name="camera_stand" type="fixed">
    <parent link="base_link"/><child link="front_camera"/><origin xyz="-0.2 0 0.5" rpy="0 0.8 0"/>
  </joint>
  <link name="front_camera"/>
</robot>
