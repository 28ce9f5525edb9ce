<?xml version="1.0"?>
<!--
  Astra's kinematics, from the dimensions published in hilookas/astra_description. The shapes, the camera mounts and the
  joint speeds are teleopd's own estimates, and only the simulator uses them.
-->
<robot name="astra">
  <material name="shell"><color rgba="0.93 0.94 0.96 1"/></material>
  <material name="frame"><color rgba="0.55 0.58 0.63 1"/></material>
  <material name="dark"><color rgba="0.2 0.22 0.26 1"/></material>
  <material name="left"><color rgba="0.25 0.6 0.96 1"/></material>
  <material name="right"><color rgba="0.98 0.58 0.2 1"/></material>

  <link name="base_link">
    <visual><origin xyz="-0.04 0 0.11"/><geometry><box size="0.42 0.38 0.12"/></geometry><material name="frame"/></visual>
    <visual><origin xyz="0 0.22 0.0695" rpy="1.5708 0 0"/><geometry><cylinder radius="0.0695" length="0.045"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 -0.22 0.0695" rpy="1.5708 0 0"/><geometry><cylinder radius="0.0695" length="0.045"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="-0.06 0 0.81"/><geometry><box size="0.04 0.08 1.3"/></geometry><material name="frame"/></visual>
    <visual><origin xyz="-0.01 0 1.47"/><geometry><box size="0.14 0.04 0.02"/></geometry><material name="frame"/></visual>
  </link>

  <!-- The left arm -->
  <joint name="joint_l1" type="prismatic">
    <parent link="base_link"/><child link="link_l1"/><origin xyz="-0.0405 0.065 0.227" rpy="0 0 1.5708"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="1.2" velocity="0.6" effort="0"/>
  </joint>
  <link name="link_l1">
    <visual><origin xyz="0.02 0 0"/><geometry><box size="0.09 0.08 0.12"/></geometry><material name="dark"/></visual>
  </link>
  <joint name="joint_l2" type="revolute">
    <parent link="link_l1"/><child link="link_l2"/><origin xyz="0.068 0 0" rpy="0 0 -0.18555"/>
    <axis xyz="0 0 1"/><limit lower="-1.57" upper="1.57" velocity="3" effort="0"/>
  </joint>
  <link name="link_l2">
    <visual><origin xyz="0 0 0.02"/><geometry><cylinder radius="0.035" length="0.07"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.149 0 0.025"/><geometry><box size="0.298 0.05 0.035"/></geometry><material name="shell"/></visual>
  </link>
  <joint name="joint_l3" type="revolute">
    <parent link="link_l2"/><child link="link_l3"/><origin xyz="0.29812 0 0" rpy="0 0 -1.3852"/>
    <axis xyz="0 0 1"/><limit lower="-1.57" upper="1.57" velocity="3" effort="0"/>
  </joint>
  <link name="link_l3">
    <visual><origin xyz="0 0 0"/><geometry><cylinder radius="0.032" length="0.1"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.1325 0 -0.02"/><geometry><box size="0.265 0.045 0.03"/></geometry><material name="shell"/></visual>
  </link>
  <joint name="joint_l4" type="revolute">
    <parent link="link_l3"/><child link="link_l4"/><origin xyz="0.265 0 -0.087" rpy="3.1416 0 3.1416"/>
    <axis xyz="0 0 1"/><limit lower="-3.14" upper="3.14" velocity="4" effort="0"/>
  </joint>
  <link name="link_l4">
    <visual><origin xyz="0 0 -0.05"/><geometry><cylinder radius="0.026" length="0.075"/></geometry><material name="dark"/></visual>
  </link>
  <joint name="joint_l5" type="revolute">
    <parent link="link_l4"/><child link="link_l5"/><origin xyz="0 0 0" rpy="1.5708 -1.5708 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.57" upper="1.57" velocity="4" effort="0"/>
  </joint>
  <link name="link_l5">
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.032"/></geometry><material name="frame"/></visual>
  </link>
  <joint name="joint_l6" type="revolute">
    <parent link="link_l5"/><child link="link_l6"/><origin xyz="0 0 0" rpy="-1.5708 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.57" upper="1.57" velocity="4" effort="0"/>
  </joint>
  <link name="link_l6">
    <visual><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.022" length="0.1"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.03 0 0.095"/><geometry><box size="0.07 0.04 0.025"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.063 0 0.11"/><geometry><box size="0.028 0.135 0.02"/></geometry><material name="dark"/></visual>
  </link>
  <joint name="joint_l7r" type="prismatic">
    <parent link="link_l6"/><child link="link_l7r"/><origin xyz="0.078 0 0.195" rpy="1.5708 -1.5708 0"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="0.06" velocity="0.15" effort="0"/>
  </joint>
  <link name="link_l7r">
    <visual><origin xyz="-0.03 0.015 0.004"/><geometry><box size="0.1 0.022 0.008"/></geometry><material name="left"/></visual>
  </link>
  <joint name="joint_l7l" type="prismatic">
    <parent link="link_l6"/><child link="link_l7l"/><origin xyz="0.078 0 0.195" rpy="1.5708 -1.5708 0"/>
    <axis xyz="0 0 1"/><limit lower="-0.06" upper="0" velocity="0.15" effort="0"/>
    <mimic joint="joint_l7r" multiplier="-1"/>
  </joint>
  <link name="link_l7l">
    <visual><origin xyz="-0.03 0.015 -0.004"/><geometry><box size="0.1 0.022 0.008"/></geometry><material name="left"/></visual>
  </link>
  <joint name="joint_lee" type="fixed">
    <parent link="link_l6"/><child link="link_lee"/><origin xyz="0.063 0 0.195" rpy="0 -1.5708 0"/>
  </joint>
  <link name="link_lee"/>
  <joint name="joint_lee_teleop" type="fixed">
    <parent link="link_l6"/><child link="link_lee_teleop"/><origin xyz="0.020 0 0.195" rpy="0 -1.5708 0"/>
  </joint>
  <link name="link_lee_teleop"/>
  <joint name="joint_l_camera" type="fixed">
    <parent link="link_lee"/><child link="link_l_camera"/><origin xyz="-0.085 0 0.115" rpy="0 0.68 0"/>
  </joint>
  <link name="link_l_camera"/>

  <!-- The right arm -->
  <joint name="joint_r1" type="prismatic">
    <parent link="base_link"/><child link="link_r1"/><origin xyz="-0.0405 -0.065 0.227" rpy="0 0 -1.5708"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="1.2" velocity="0.6" effort="0"/>
  </joint>
  <link name="link_r1">
    <visual><origin xyz="0.02 0 0"/><geometry><box size="0.09 0.08 0.12"/></geometry><material name="dark"/></visual>
  </link>
  <joint name="joint_r2" type="revolute">
    <parent link="link_r1"/><child link="link_r2"/><origin xyz="0.068 0 0" rpy="0 0 0.18555"/>
    <axis xyz="0 0 1"/><limit lower="-1.57" upper="1.57" velocity="3" effort="0"/>
  </joint>
  <link name="link_r2">
    <visual><origin xyz="0 0 0.02"/><geometry><cylinder radius="0.035" length="0.07"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.149 0 0.025"/><geometry><box size="0.298 0.05 0.035"/></geometry><material name="shell"/></visual>
  </link>
  <joint name="joint_r3" type="revolute">
    <parent link="link_r2"/><child link="link_r3"/><origin xyz="0.29812 0 0" rpy="0 0 1.3852"/>
    <axis xyz="0 0 1"/><limit lower="-1.57" upper="1.57" velocity="3" effort="0"/>
  </joint>
  <link name="link_r3">
    <visual><origin xyz="0 0 0"/><geometry><cylinder radius="0.032" length="0.1"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.1325 0 -0.02"/><geometry><box size="0.265 0.045 0.03"/></geometry><material name="shell"/></visual>
  </link>
  <joint name="joint_r4" type="revolute">
    <parent link="link_r3"/><child link="link_r4"/><origin xyz="0.265 0 -0.087" rpy="3.1416 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-3.14" upper="3.14" velocity="4" effort="0"/>
  </joint>
  <link name="link_r4">
    <visual><origin xyz="0 0 -0.05"/><geometry><cylinder radius="0.026" length="0.075"/></geometry><material name="dark"/></visual>
  </link>
  <joint name="joint_r5" type="revolute">
    <parent link="link_r4"/><child link="link_r5"/><origin xyz="0 0 0" rpy="1.5708 -1.5708 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.57" upper="1.57" velocity="4" effort="0"/>
  </joint>
  <link name="link_r5">
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.032"/></geometry><material name="frame"/></visual>
  </link>
  <joint name="joint_r6" type="revolute">
    <parent link="link_r5"/><child link="link_r6"/><origin xyz="0 0 0" rpy="1.5708 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.57" upper="1.57" velocity="4" effort="0"/>
  </joint>
  <link name="link_r6">
    <visual><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.022" length="0.1"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.03 0 0.095"/><geometry><box size="0.07 0.04 0.025"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.063 0 0.11"/><geometry><box size="0.028 0.135 0.02"/></geometry><material name="dark"/></visual>
  </link>
  <joint name="joint_r7r" type="prismatic">
    <parent link="link_r6"/><child link="link_r7r"/><origin xyz="0.078 0 0.195" rpy="1.5708 -1.5708 0"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="0.06" velocity="0.15" effort="0"/>
  </joint>
  <link name="link_r7r">
    <visual><origin xyz="-0.03 0.015 0.004"/><geometry><box size="0.1 0.022 0.008"/></geometry><material name="right"/></visual>
  </link>
  <joint name="joint_r7l" type="prismatic">
    <parent link="link_r6"/><child link="link_r7l"/><origin xyz="0.078 0 0.195" rpy="1.5708 -1.5708 0"/>
    <axis xyz="0 0 1"/><limit lower="-0.06" upper="0" velocity="0.15" effort="0"/>
    <mimic joint="joint_r7r" multiplier="-1"/>
  </joint>
  <link name="link_r7l">
    <visual><origin xyz="-0.03 0.015 -0.004"/><geometry><box size="0.1 0.022 0.008"/></geometry><material name="right"/></visual>
  </link>
  <joint name="joint_ree" type="fixed">
    <parent link="link_r6"/><child link="link_ree"/><origin xyz="0.063 0 0.195" rpy="0 -1.5708 0"/>
  </joint>
  <link name="link_ree"/>
  <joint name="joint_ree_teleop" type="fixed">
    <parent link="link_r6"/><child link="link_ree_teleop"/><origin xyz="0.020 0 0.195" rpy="0 -1.5708 0"/>
  </joint>
  <link name="link_ree_teleop"/>
  <joint name="joint_r_camera" type="fixed">
    <parent link="link_ree"/><child link="link_r_camera"/><origin xyz="-0.085 0 0.115" rpy="0 0.68 0"/>
  </joint>
  <link name="link_r_camera"/>

  <!-- The head -->
  <joint name="joint_head_pan" type="revolute">
    <parent link="base_link"/><child link="link_head_pan"/><origin xyz="0.05 0 1.429" rpy="-3.1416 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.57" upper="1.57" velocity="2" effort="0"/>
  </joint>
  <link name="link_head_pan"/>
  <joint name="joint_head_tilt" type="revolute">
    <parent link="link_head_pan"/><child link="link_head_tilt"/><origin xyz="0 0 0" rpy="1.5708 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-3.14" upper="3.14" velocity="2" effort="0"/>
  </joint>
  <link name="link_head_tilt">
    <visual><origin xyz="0 0 0"/><geometry><box size="0.04 0.04 0.1"/></geometry><material name="dark"/></visual>
  </link>
  <joint name="joint_head_camera" type="fixed">
    <parent link="link_head_tilt"/><child link="link_head_camera"/><origin xyz="0.025 0 0" rpy="1.5708 0 0"/>
  </joint>
  <link name="link_head_camera"/>
</robot>
