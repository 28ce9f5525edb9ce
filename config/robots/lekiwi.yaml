# LeKiwi: an SO-101 on three omnidirectional wheels. so101-pair.yaml explains how an arm is mounted.
version: 2
name: LeKiwi
urdf: lekiwi.urdf
commands: joints

arms:
  left:
    profile: so101
    prefix: arm_
    # Measured on the maker's model.
    position: [0.0283, 0, 0.091]
    # These keys replace the mounted arm's own, and are in its frame.
    home:
      # The gripper hangs in front of the base.
      tucked: [0, -1.74, 1.68, 1.35, -1.52]
    # Down to the floor.
    workspace:
      min: [-0.1, -0.4, -0.091]

# LeRobot limits a wheel's rim to 0.23 m/s. That gives 0.266 m/s forward, and 0.23 m/s sideways.
base:
  linear_speed: 0.25
  # Only for a base that can move sideways.
  lateral_speed: 0.22
  angular_speed: 1.5

cameras:
  front: front_camera
  wrist: arm_wrist_camera

# On the floor, clear of the table.
sim_position: [-1.2, 0, 0]

lerobot:
  # LeRobot writes lekiwi_client when it records over the network, and merges only equal types. Put yours first.
  robot_type: [lekiwi, lekiwi_client]
  features:
    arm_shoulder_pan.pos: degrees
    arm_shoulder_lift.pos: degrees
    arm_elbow_flex.pos: degrees
    arm_wrist_flex.pos: degrees
    arm_wrist_roll.pos: degrees
    arm_gripper.pos: percent
    # The base's velocities, in these units a second.
    x.vel: metres
    y.vel: metres
    theta.vel: degrees

feetech:
  lerobot_name: lekiwi
  servos:
    arm_shoulder_pan: {id: 1}
    arm_shoulder_lift: {id: 2}
    arm_elbow_flex: {id: 3}
    arm_wrist_flex: {id: 4}
    arm_wrist_roll: {id: 5, full_turn: true}
    arm_gripper: {id: 6}
  # On the arm's bus. Each is `distance` from the centre, and `rolls` the base that way (forward, left) when its servo turns forward.
  wheels:
    radius: 0.05
    distance: 0.125
    servos:
      base_left_wheel: {id: 7, rolls: [-0.866025, 0.5]}
      base_back_wheel: {id: 8, rolls: [0, -1]}
      base_right_wheel: {id: 9, rolls: [0.866025, 0.5]}

limits:
  speed: 0.5
  homing_speed: 0.15
  lead: 0.08
