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

limits:
  speed: 0.5
  homing_speed: 0.15
  lead: 0.08
