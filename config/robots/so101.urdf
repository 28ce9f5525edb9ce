<?xml version="1.0"?>
<!--
  The SO-101. Names, origins, axes, ranges, masses and inertias are the figures of its maker's so101_new_calib.urdf
  (TheRobotStudio/SO-ARM100). Zero is the middle of each joint's range, as in a LeRobot calibration: the upper arm stands
  upright and the rest points forward. A positive shoulder_pan turns right.

  The shapes, the hand's frame and the cameras are teleopd's own. So are speeds and torques, for which the maker gives
  only 10: these suit the STS3215 servo, with the gripper at the half torque to which LeRobot sets it.
-->
<robot name="so101">
  <material name="shell"><color rgba="0.93 0.93 0.9 1"/></material>
  <material name="servo"><color rgba="0.16 0.17 0.2 1"/></material>
  <material name="finger"><color rgba="0.95 0.55 0.15 1"/></material>

  <link name="base_link">
    <inertial>
      <origin xyz="0.01372 -0.00005 0.03348"/><mass value="0.147"/>
      <inertia ixx="1.147e-4" iyy="1.361e-4" izz="1.304e-4" ixy="-4.6e-7" ixz="4.97e-6" iyz="1e-7"/>
    </inertial>
    <visual><origin xyz="0.018 0 0.007"/><geometry><box size="0.084 0.11 0.014"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.005 0 0.04"/><geometry><box size="0.036 0.05 0.056"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.0263 0 0.043"/><geometry><box size="0.045 0.025 0.036"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="shoulder_pan" type="revolute">
    <parent link="base_link"/><child link="shoulder_link"/><origin xyz="0.0388353 0 0.0624" rpy="3.14159 0 -3.14159"/>
    <axis xyz="0 0 1"/><limit lower="-1.91986" upper="1.91986" velocity="3" effort="2.9"/>
  </joint>
  <link name="shoulder_link">
    <inertial>
      <origin xyz="-0.03076 -0.00002 -0.02527"/><mass value="0.1"/>
      <inertia ixx="8.376e-5" iyy="8.104e-5" izz="2.398e-5" ixy="8e-8" ixz="-1.16e-6" iyz="1.5e-7"/>
    </inertial>
    <visual><origin xyz="-0.016 0 -0.009"/><geometry><box size="0.058 0.044 0.018"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.034 0 0.02"/><geometry><box size="0.022 0.044 0.046"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.0304 0 -0.0417"/><geometry><box size="0.025 0.036 0.045"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="shoulder_lift" type="revolute">
    <parent link="shoulder_link"/><child link="upper_arm_link"/>
    <origin xyz="-0.0303992 -0.0182778 -0.0542" rpy="-1.5708 -1.5708 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.74533" upper="1.74533" velocity="3" effort="2.9"/>
  </joint>
  <link name="upper_arm_link">
    <inertial>
      <origin xyz="-0.08985 -0.00838 0.01841"/><mass value="0.103"/>
      <inertia ixx="4.08e-5" iyy="1.473e-4" izz="1.425e-4" ixy="-1.978e-5" ixz="-4e-8" iyz="1e-8"/>
    </inertial>
    <visual><origin xyz="-0.02 0 -0.005"/><geometry><box size="0.064 0.024 0.008"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.02 0 0.0415"/><geometry><box size="0.064 0.024 0.008"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.07 0 0.0183"/><geometry><box size="0.062 0.023 0.046"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.1126 -0.0155 0.0183"/><geometry><box size="0.025 0.045 0.036"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="elbow_flex" type="revolute">
    <parent link="upper_arm_link"/><child link="lower_arm_link"/><origin xyz="-0.11257 -0.028 0" rpy="0 0 1.5708"/>
    <axis xyz="0 0 1"/><limit lower="-1.69" upper="1.69" velocity="3" effort="2.9"/>
  </joint>
  <link name="lower_arm_link">
    <inertial>
      <origin xyz="-0.09807 0.00324 0.01828"/><mass value="0.104"/>
      <inertia ixx="2.874e-5" iyy="1.598e-4" izz="1.453e-4" ixy="7.41e-6" ixz="1.26e-6" iyz="-5e-8"/>
    </inertial>
    <visual><origin xyz="-0.02 0 -0.005"/><geometry><box size="0.064 0.024 0.008"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.02 0 0.0415"/><geometry><box size="0.064 0.024 0.008"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.07 0.002 0.0183"/><geometry><box size="0.062 0.026 0.046"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.1224 0.0052 0.0183"/><geometry><box size="0.045 0.025 0.036"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="wrist_flex" type="revolute">
    <parent link="lower_arm_link"/><child link="wrist_link"/><origin xyz="-0.1349 0.0052 0" rpy="0 0 -1.5708"/>
    <axis xyz="0 0 1"/><limit lower="-1.65806" upper="1.65806" velocity="3" effort="2.9"/>
  </joint>
  <link name="wrist_link">
    <inertial>
      <origin xyz="-0.0001 -0.03861 0.02812"/><mass value="0.079"/>
      <inertia ixx="3.683e-5" iyy="2.539e-5" izz="2.1e-5" ixy="2e-8" ixz="-5e-8" iyz="3.64e-6"/>
    </inertial>
    <visual><origin xyz="0 -0.009 -0.005"/><geometry><box size="0.024 0.042 0.008"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.009 0.0415"/><geometry><box size="0.024 0.042 0.008"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.025 0.022"/><geometry><box size="0.03 0.01 0.064"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.044 0.0306"/><geometry><box size="0.025 0.032 0.045"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="wrist_roll" type="revolute">
    <parent link="wrist_link"/><child link="gripper_link"/><origin xyz="0 -0.0611 0.0181" rpy="1.5708 0.0486795 3.14159"/>
    <axis xyz="0 0 1"/><limit lower="-2.74385" upper="2.84121" velocity="3" effort="2.9"/>
  </joint>
  <link name="gripper_link">
    <inertial>
      <origin xyz="0.00021 0.00025 -0.02519"/><mass value="0.087"/>
      <inertia ixx="2.751e-5" iyy="4.337e-5" izz="3.451e-5" ixy="-3.4e-7" ixz="-5.74e-6" iyz="-5e-8"/>
    </inertial>
    <visual><origin xyz="-0.002 0 -0.005"/><geometry><box size="0.056 0.044 0.01"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.0077 0 -0.0234"/><geometry><box size="0.045 0.036 0.025"/></geometry><material name="servo"/></visual>
    <visual><origin xyz="-0.0215 0 -0.041"/><geometry><box size="0.015 0.03 0.062"/></geometry><material name="shell"/></visual>
    <!-- The fixed jaw's pad. Its face is at the tool's frame. -->
    <visual><origin xyz="-0.0119 0 -0.082"/><geometry><box size="0.008 0.018 0.04"/></geometry><material name="finger"/></visual>
  </link>

  <joint name="gripper" type="revolute">
    <parent link="gripper_link"/><child link="moving_jaw_so101_v1_link"/><origin xyz="0.0202 0.0188 -0.0234" rpy="1.5708 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-0.174533" upper="1.74533" velocity="3" effort="1.45"/>
  </joint>
  <link name="moving_jaw_so101_v1_link">
    <inertial>
      <origin xyz="-0.00157 -0.03002 0.01928"/><mass value="0.012"/>
      <inertia ixx="6.61e-6" iyy="1.89e-6" izz="5.29e-6" ixy="-3.2e-7" ixz="-1e-8" iyz="-1.1e-7"/>
    </inertial>
    <visual><origin xyz="0 0 0.0188"/><geometry><cylinder radius="0.01" length="0.046"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.028 0.0188"/><geometry><box size="0.012 0.046 0.024"/></geometry><material name="shell"/></visual>
    <!-- The moving jaw's pad. Its tip meets the fixed one at the joint's lower limit. -->
    <visual><origin xyz="-0.0101 -0.064 0.0188"/><geometry><box size="0.008 0.036 0.018"/></geometry><material name="finger"/></visual>
  </link>

  <!-- The maker's tool frame, with z along the fingers. -->
  <joint name="gripper_frame_joint" type="fixed">
    <parent link="gripper_link"/><child link="gripper_frame_link"/><origin xyz="-0.0079 -0.000218121 -0.0981274" rpy="0 3.14159 0"/>
  </joint>
  <link name="gripper_frame_link"/>

  <!-- The middle of a 30 mm object between the pads. x is along the fingers, which close along y. -->
  <joint name="hand_joint" type="fixed">
    <parent link="gripper_link"/><child link="hand_link"/><origin xyz="0.0071 0 -0.092" rpy="0 1.5708 1.5708"/>
  </joint>
  <link name="hand_link"/>

  <joint name="camera_mount" type="fixed">
    <parent link="hand_link"/><child link="wrist_camera"/><origin xyz="-0.06 -0.01 0.06" rpy="0 0.6 0"/>
  </joint>
  <link name="wrist_camera"/>

  <joint name="camera_stand" type="fixed">
    <parent link="base_link"/><child link="front_camera"/><origin xyz="-0.07 -0.2 0.32" rpy="0 0.6 0.63"/>
  </joint>
  <link name="front_camera"/>
</robot>
