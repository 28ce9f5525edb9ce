<?xml version="1.0"?>
<!--
  LeKiwi's base, without its arm. The frame is on the floor, below the plates' centre.

  Measured on the maker's model (SIGRobotics-UIUC/LeKiwi): the plates, the battery, the axles' height and the camera's place.
  As LeRobot has them: the wheels' radius and their distance from the centre.
  Estimated: the wheels' width, the mass, and the camera's level view.
-->
<robot name="lekiwi">
  <material name="plate"><color rgba="0.35 0.55 0.8 1"/></material>
  <material name="dark"><color rgba="0.16 0.17 0.2 1"/></material>
  <material name="wheel"><color rgba="0.5 0.52 0.56 1"/></material>

  <link name="base_link">
    <inertial>
      <origin xyz="0 0 0.055"/><mass value="2.2"/>
      <inertia ixx="0.011" iyy="0.011" izz="0.02" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.0286"/><geometry><cylinder radius="0.108" length="0.007"/></geometry><material name="plate"/></visual>
    <visual><origin xyz="0 0 0.0856"/><geometry><cylinder radius="0.108" length="0.007"/></geometry><material name="plate"/></visual>
    <visual><origin xyz="-0.025 0.0515 0.0586"/><geometry><box size="0.066 0.07 0.04"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.112 0 0.057"/><geometry><box size="0.025 0.038 0.038"/></geometry><material name="dark"/></visual>
    <!-- The left, back and right wheels. -->
    <visual><origin xyz="0.0625 0.1083 0.05" rpy="0 1.5708 1.0472"/><geometry><cylinder radius="0.05" length="0.03"/></geometry><material name="wheel"/></visual>
    <visual><origin xyz="-0.125 0 0.05" rpy="0 1.5708 0"/><geometry><cylinder radius="0.05" length="0.03"/></geometry><material name="wheel"/></visual>
    <visual><origin xyz="0.0625 -0.1083 0.05" rpy="0 1.5708 -1.0472"/><geometry><cylinder radius="0.05" length="0.03"/></geometry><material name="wheel"/></visual>
  </link>

  <joint name="camera_mount" type="fixed">
    <parent link="base_link"/><child link="front_camera"/><origin xyz="0.13 0 0.057"/>
  </joint>
  <link name="front_camera"/>
</robot>
