# Two SO-101 side by side. so101.yaml and astra.yaml explain the keys that are not explained here.
version: 2
name: SO-101 pair
urdf: desk.urdf
commands: joints

arms:
  left:
    # Mounts the URDF of a one-armed profile, built in or a file, and takes that arm's keys.
    profile: so101
    # Goes before the names of its joints and links.
    prefix: left_
    # Where its base stands. Set y to half the distance between your arms.
    position: [0, 0.18, 0]
    # How it is turned: roll, pitch and yaw. A positive yaw turns it left.
    rpy: [0, 0, 0]
  right:
    profile: so101
    prefix: right_
    position: [0, -0.18, 0]
    rpy: [0, 0, 0]

cameras:
  front: front_camera
  left_wrist: left_wrist_camera
  right_wrist: right_wrist_camera

sim_position: [0.34, 0, 0.75]

lerobot:
  robot_type: [bi_so_follower, bi_so100_follower]
  features:
    left_shoulder_pan.pos: degrees
    left_shoulder_lift.pos: degrees
    left_elbow_flex.pos: degrees
    left_wrist_flex.pos: degrees
    left_wrist_roll.pos: degrees
    left_gripper.pos: percent
    right_shoulder_pan.pos: degrees
    right_shoulder_lift.pos: degrees
    right_elbow_flex.pos: degrees
    right_wrist_flex.pos: degrees
    right_wrist_roll.pos: degrees
    right_gripper.pos: percent

# Each arm has a bus of its own, with these servos.
feetech:
  servos:
    shoulder_pan: {id: 1}
    shoulder_lift: {id: 2}
    elbow_flex: {id: 3}
    wrist_flex: {id: 4}
    wrist_roll: {id: 5, full_turn: true}
    gripper: {id: 6}

limits:
  speed: 0.5
  homing_speed: 0.15
  lead: 0.08
