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
    home:
      # The fingers point steeply down and close sideways, with the wrist camera on top.
      ready: [0, -0.3, 0.1, 1.4, -1.52]
      # Folded, with the fingertips just above the table. Without torque it stays there.
      tucked: [0, -1.74, 1.68, 0.98, -1.52]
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

# How LeRobot records this robot. With joint actions, datasets and policies get these names and units.
lerobot:
  # A new dataset gets the first. The others are older names, whose datasets may be appended to.
  robot_type: [so_follower, so101_follower, so100_follower]
  # In LeRobot's order: JOINT.pos with degrees, radians, metres, percent (0 to 100 over the URDF's range) or signed_percent
  # (-100 to 100). For another name or range: `NAME: {joint: JOINT, unit: percent, range: [0, 1.2]}`.
  features:
    shoulder_pan.pos: degrees
    shoulder_lift.pos: degrees
    elbow_flex.pos: degrees
    wrist_flex.pos: degrees
    wrist_roll.pos: degrees
    gripper.pos: percent

# For --robot so101: the servo of each joint, under its name in the URDF. Copy this for another arm of Feetech servos.
feetech:
  # sts3215, sts3250 or sm8512bl. A servo may name its own.
  model: sts3215
  # The folder of its calibration files in LeRobot.
  lerobot_name: so_follower
  # Add `reversed: true` where more ticks are a smaller angle. A joint with `full_turn` has no stops to calibrate by.
  servos:
    shoulder_pan: {id: 1}
    shoulder_lift: {id: 2}
    elbow_flex: {id: 3}
    wrist_flex: {id: 4}
    wrist_roll: {id: 5, full_turn: true}
    gripper: {id: 6}
  # The share of its servo's torque that the gripper may use. More overheats it on a long grasp.
  gripper_torque: 0.5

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
