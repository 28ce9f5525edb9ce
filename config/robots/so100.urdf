<?xml version="1.0"?>
<!--
  The SO-100, with the joint zeros and directions of a LeRobot calibration, which are the SO-101's: at zero the upper arm
  stands upright and the rest points forward. The maker's so100.urdf (TheRobotStudio/SO-ARM100) has other zeros, and its
  shoulder_pan turns the other way.

  From the maker's file: the distances between the joints, the gripper's range, and the moving links' masses and inertias.
  Measured on its meshes: the servos' places and the fingertips.
  Taken from the SO-101, as estimates: the arm's ranges, the zero of wrist_roll, the base's mass, speeds and torques.
  The other shapes, the tool's and the hand's frames and the cameras are teleopd's own.
-->
<robot name="so100">
  <material name="shell"><color rgba="0.95 0.8 0.25 1"/></material>
  <material name="servo"><color rgba="0.16 0.17 0.2 1"/></material>
  <material name="finger"><color rgba="0.95 0.55 0.15 1"/></material>

  <link name="base_link">
    <inertial>
      <origin xyz="0.02 0 0.036"/><mass value="0.147"/>
      <inertia ixx="1.15e-4" iyy="1.36e-4" izz="1.3e-4" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.023 0 0.007"/><geometry><box size="0.096 0.11 0.014"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.001 0 0.042"/><geometry><box size="0.036 0.05 0.06"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.0327 0 0.0465"/><geometry><box size="0.045 0.025 0.036"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="shoulder_pan" type="revolute">
    <parent link="base_link"/><child link="shoulder_link"/><origin xyz="0.0452 0 0.0165"/>
    <axis xyz="0 0 -1"/><limit lower="-1.91986" upper="1.91986" velocity="3" effort="2.9"/>
  </joint>
  <link name="shoulder_link">
    <inertial>
      <origin xyz="0.0311 0 0.0591"/><mass value="0.119"/>
      <inertia ixx="3.137e-5" iyy="5.943e-5" izz="5.9e-5" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.016 0 0.057"/><geometry><box size="0.058 0.044 0.018"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.034 0 0.028"/><geometry><box size="0.022 0.044 0.046"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.0306 0 0.09"/><geometry><box size="0.025 0.036 0.045"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="shoulder_lift" type="revolute">
    <parent link="shoulder_link"/><child link="upper_arm_link"/><origin xyz="0.0306 0 0.1025"/>
    <axis xyz="0 1 0"/><limit lower="-1.74533" upper="1.74533" velocity="3" effort="2.9"/>
  </joint>
  <link name="upper_arm_link">
    <inertial>
      <origin xyz="0.0031 0 0.0702"/><mass value="0.162"/>
      <inertia ixx="7.015e-5" iyy="2.133e-4" izz="1.672e-4" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 -0.023 0.02"/><geometry><box size="0.024 0.008 0.064"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.023 0.02"/><geometry><box size="0.024 0.008 0.064"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 0.07"/><geometry><box size="0.023 0.046 0.062"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.0155 0 0.1126"/><geometry><box size="0.045 0.036 0.025"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="elbow_flex" type="revolute">
    <parent link="upper_arm_link"/><child link="lower_arm_link"/><origin xyz="0.028 0 0.11257"/>
    <axis xyz="0 1 0"/><limit lower="-1.69" upper="1.69" velocity="3" effort="2.9"/>
  </joint>
  <link name="lower_arm_link">
    <inertial>
      <origin xyz="0.0768 -0.0034 0.0014"/><mass value="0.148"/>
      <inertia ixx="4.842e-5" iyy="1.388e-4" izz="1.077e-4" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.02 -0.023 0"/><geometry><box size="0.064 0.008 0.024"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.02 0.023 0"/><geometry><box size="0.064 0.008 0.024"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.07 0 0.002"/><geometry><box size="0.062 0.046 0.026"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.1224 0 0.0052"/><geometry><box size="0.045 0.036 0.025"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="wrist_flex" type="revolute">
    <parent link="lower_arm_link"/><child link="wrist_link"/><origin xyz="0.1349 0 0.0052"/>
    <axis xyz="0 1 0"/><limit lower="-1.65806" upper="1.65806" velocity="3" effort="2.9"/>
  </joint>
  <link name="wrist_link">
    <inertial>
      <origin xyz="0.0352 -0.0085 0"/><mass value="0.066"/>
      <inertia ixx="2.39e-5" iyy="3.454e-5" izz="1.947e-5" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.009 -0.023 0"/><geometry><box size="0.042 0.008 0.024"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.009 0.023 0"/><geometry><box size="0.042 0.008 0.024"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.025 -0.0036 0"/><geometry><box size="0.01 0.063 0.03"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.0428 -0.0125 0"/><geometry><box size="0.032 0.045 0.025"/></geometry><material name="servo"/></visual>
  </link>

  <joint name="wrist_roll" type="revolute">
    <parent link="wrist_link"/><child link="gripper_link"/><origin xyz="0.0601 0 0" rpy="0.0486795 0 0"/>
    <axis xyz="-1 0 0"/><limit lower="-2.74385" upper="2.84121" velocity="3" effort="2.9"/>
  </joint>
  <link name="gripper_link">
    <inertial>
      <origin xyz="0.028 0.0005 -0.0055"/><mass value="0.093"/>
      <inertia ixx="4.641e-5" iyy="2.73e-5" izz="5.031e-5" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.005 0 -0.002"/><geometry><box size="0.01 0.044 0.056"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.0244 0 0.0077"/><geometry><box size="0.025 0.036 0.045"/></geometry><material name="servo"/></visual>
    <visual><origin xyz="0.042 0 -0.0215"/><geometry><box size="0.064 0.03 0.015"/></geometry><material name="shell"/></visual>
    <!-- The fixed jaw's pad. Its face is at the tool's frame. -->
    <visual><origin xyz="0.086 0 -0.0119"/><geometry><box size="0.04 0.018 0.008"/></geometry><material name="finger"/></visual>
  </link>

  <joint name="gripper" type="revolute">
    <parent link="gripper_link"/><child link="jaw_link"/><origin xyz="0.0244 0 0.0202"/>
    <axis xyz="0 -1 0"/><limit lower="-0.2" upper="2" velocity="3" effort="1.45"/>
  </joint>
  <link name="jaw_link">
    <inertial>
      <origin xyz="0.0303 -0.0004 -0.0016"/><mass value="0.02"/>
      <inertia ixx="9e-6" iyy="3e-6" izz="1.113e-5" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin rpy="1.5708 0 0"/><geometry><cylinder radius="0.01" length="0.046"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.028 0 0"/><geometry><box size="0.046 0.024 0.012"/></geometry><material name="shell"/></visual>
    <!-- The moving jaw's pad. Its tip meets the fixed one at the joint's lower limit. -->
    <visual><origin xyz="0.064 0 -0.008"/><geometry><box size="0.036 0.018 0.008"/></geometry><material name="finger"/></visual>
  </link>

  <!-- With z along the fingers, like the SO-101's. -->
  <joint name="gripper_frame_joint" type="fixed">
    <parent link="gripper_link"/><child link="gripper_frame_link"/><origin xyz="0.1 0 -0.0079" rpy="0 1.5708 0"/>
  </joint>
  <link name="gripper_frame_link"/>

  <!-- The middle of a 30 mm object between the pads. x is along the fingers, which close along y. -->
  <joint name="hand_joint" type="fixed">
    <parent link="gripper_link"/><child link="hand_link"/><origin xyz="0.094 0 0.0071" rpy="-1.5708 0 0"/>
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
