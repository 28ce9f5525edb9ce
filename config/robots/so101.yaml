# The SO-101, a fixed desk arm. astra.yaml explains the keys that are not explained here.
# A robot without a second arm, a lift, a head or a base leaves that section out.
version: 1
name: SO-101
urdf: so101.urdf

# poses, or joints: teleopd then solves the inverse kinematics, within the URDF's joint ranges and speeds.
commands: joints

arms:
  # A single arm is called left or right after the hand and the keys that drive it.
  left:
    tool: gripper_frame_link
    # A link with x along the fingers, which close along y. Unset: the tool's own axes are these.
    hand_link: hand_link
    # A leader arm of this kind is followed joint for joint. Any other is followed by its tip.
    leader_kind: so
    # The fingers point steeply down and close sideways, with the wrist camera on top.
    home:
      ready: [0, -0.3, 0.1, 1.4, -1.52]
    # Down to the table on which it stands.
    workspace:
      min: [-0.1, -0.4, 0]
      max: [0.42, 0.4, 0.45]
    gripper:
      # Half of the 80 mm between the fingertips at joint_open.
      open: 0.04
      joint: gripper
      # The joint's values at both ends. Unset: 0 and `open`, as for a sliding finger.
      # The fingertips must meet at joint_closed, or the gripper cannot squeeze a thin object.
      joint_closed: -0.174533
      joint_open: 0.85
      grasp_link: hand_link

cameras:
  front: front_camera
  wrist: wrist_camera

# Where the simulator stands the robot: on the edge of its table.
sim_position: [0.34, 0, 0.75]

# For --robot ws://HOST:9090, with the usual controllers of ros2_control.
ros:
  arms:
    left:
      joints: {topic: /arm_controller/joint_trajectory, type: JointTrajectory}
      gripper: {topic: /gripper_controller/joint_trajectory, type: JointTrajectory}
  joint_states: /joint_states
  cameras:
    front: /front/image_raw

limits:
  speed: 0.5
  homing_speed: 0.15
  lead: 0.08
