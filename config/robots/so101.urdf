<?xml version="1.0"?>
<!--
  A five-joint desk arm with the joint names and roughly the size of an SO-101. It is not measured from one: for a real
  arm, use its maker's URDF. At zero the upper arm stands upright and the rest points forward.
-->
<robot name="so101">
  <material name="shell"><color rgba="0.93 0.93 0.9 1"/></material>
  <material name="servo"><color rgba="0.16 0.17 0.2 1"/></material>
  <material name="finger"><color rgba="0.95 0.55 0.15 1"/></material>

  <link name="base">
    <visual>
      <origin xyz="0 0 0.008"/>
      <geometry><box size="0.09 0.09 0.016"/></geometry>
      <material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.04"/>
      <geometry><cylinder radius="0.028" length="0.048"/></geometry>
      <material name="servo"/>
    </visual>
  </link>
  <link name="shoulder">
    <visual>
      <origin xyz="0.015 0 0.028"/>
      <geometry><box size="0.06 0.04 0.05"/></geometry>
      <material name="shell"/>
    </visual>
  </link>
  <link name="upper_arm">
    <visual>
      <origin xyz="0 0 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.018" length="0.046"/></geometry>
      <material name="servo"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.057"/>
      <geometry><box size="0.026 0.036 0.114"/></geometry>
      <material name="shell"/>
    </visual>
  </link>
  <link name="forearm">
    <visual>
      <origin xyz="0 0 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.018" length="0.046"/></geometry>
      <material name="servo"/>
    </visual>
    <visual>
      <origin xyz="0.068 0 0"/>
      <geometry><box size="0.136 0.034 0.024"/></geometry>
      <material name="shell"/>
    </visual>
  </link>
  <link name="wrist">
    <visual>
      <origin xyz="0 0 0" rpy="1.5708 0 0"/>
      <geometry><cylinder radius="0.018" length="0.046"/></geometry>
      <material name="servo"/>
    </visual>
    <visual>
      <origin xyz="0.03 0 0"/>
      <geometry><box size="0.06 0.03 0.03"/></geometry>
      <material name="shell"/>
    </visual>
  </link>
  <link name="palm">
    <visual>
      <origin xyz="0.015 0 0"/>
      <geometry><box size="0.03 0.06 0.03"/></geometry>
      <material name="servo"/>
    </visual>
    <visual>
      <origin xyz="0.068 -0.026 0"/>
      <geometry><box size="0.08 0.008 0.018"/></geometry>
      <material name="finger"/>
    </visual>
  </link>
  <link name="jaw">
    <visual>
      <origin xyz="0.04 0 0"/>
      <geometry><box size="0.08 0.008 0.018"/></geometry>
      <material name="finger"/>
    </visual>
  </link>
  <link name="tool"/>
  <link name="front_camera"/>

  <joint name="shoulder_pan" type="revolute">
    <parent link="base"/>
    <child link="shoulder"/>
    <origin xyz="0 0 0.062" rpy="0 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.9" upper="1.9" velocity="3" effort="2"/>
  </joint>
  <joint name="shoulder_lift" type="revolute">
    <parent link="shoulder"/>
    <child link="upper_arm"/>
    <origin xyz="0.03 0 0.054" rpy="0 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.7" upper="1.7" velocity="3" effort="2"/>
  </joint>
  <joint name="elbow_flex" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0 0 0.116" rpy="0 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.5" upper="1.5" velocity="3" effort="2"/>
  </joint>
  <joint name="wrist_flex" type="revolute">
    <parent link="forearm"/>
    <child link="wrist"/>
    <origin xyz="0.135 0 0" rpy="0 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.65" upper="1.65" velocity="3" effort="2"/>
  </joint>
  <joint name="wrist_roll" type="revolute">
    <parent link="wrist"/>
    <child link="palm"/>
    <origin xyz="0.06 0 0" rpy="0 0 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-2.7" upper="2.7" velocity="3" effort="2"/>
  </joint>
  <joint name="gripper" type="revolute">
    <parent link="palm"/>
    <child link="jaw"/>
    <origin xyz="0.028 0.022 0" rpy="0 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.55" upper="0.55" velocity="3" effort="2"/>
  </joint>
  <joint name="tool_mount" type="fixed">
    <parent link="palm"/>
    <child link="tool"/>
    <origin xyz="0.095 0 0" rpy="0 0 0"/>
  </joint>
  <joint name="camera_stand" type="fixed">
    <parent link="base"/>
    <child link="front_camera"/>
    <origin xyz="-0.14 -0.12 0.46" rpy="0 0.85 0.3"/>
  </joint>
</robot>
