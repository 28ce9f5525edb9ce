# The robot profile of Astra. Copy it, with its URDF, to describe another robot.
# Units are metres, radians and seconds. The base frame has x forward, y left and z up.
version: 1
name: Astra

# Relative to this file.
urdf: astra.urdf

arms:
  left:
    # The link whose pose the goals and the robot's state describe.
    tool: link_lee_teleop
    # In a home pose this joint takes the present lift.
    lift_joint: joint_l1
    # Values of the moving joints from the base to the tool: `ready` for work, `tucked` for driving.
    home:
      ready: [0.8, 0.785398, -0.785398, 0, 0, 0]
      tucked: [0.8, 1.413717, -1.413717, 0, 0, 0]
    # Goals stay inside this box.
    workspace:
      min: [-0.45, -0.5, 0.05]
      max: [0.75, 0.95, 1.55]
    gripper:
      # Each finger's travel from closed to open.
      open: 0.055
      # For the simulator: the finger's joint, and the link between the fingertips.
      joint: joint_l7r
      grasp_link: link_lee
  right:
    tool: link_ree_teleop
    lift_joint: joint_r1
    home:
      ready: [0.8, -0.785398, 0.785398, 0, 0, 0]
      tucked: [0.8, -1.413717, 1.413717, 0, 0, 0]
    workspace:
      min: [-0.45, -0.95, 0.05]
      max: [0.75, 0.5, 1.55]
    gripper:
      open: 0.055
      joint: joint_r7r
      grasp_link: link_ree

lift:
  min: 0
  max: 1.2
  # At the start, and after a reset.
  start: 0.8
  speed: 0.5

head:
  pan_joint: joint_head_pan
  tilt_joint: joint_head_tilt
  # The head looks at the hands: tilt = tilt_at_zero_lift + tilt_per_lift * lift.
  tilt_at_zero_lift: 1.36
  tilt_per_lift: -0.375
  # With the arms tucked.
  tilt_ahead: 0.26

# At a fully pressed pedal.
base:
  linear_speed: 1
  angular_speed: 1

# The links from which the simulator renders each camera: x along the view, z up.
cameras:
  head: link_head_camera
  wrist_left: link_l_camera
  wrist_right: link_r_camera

# docs/safety.md says what each one guards. A limit that is left out has the value shown here.
limits:
  speed: 1
  turn_speed: 4
  homing_speed: 0.3
  lead: 0.15
  turn_lead: 0.6
  input_timeout: 0.25
  handle_timeout: 0.25
  operator_timeout: 1
  robot_timeout: 0.5
  control_timeout: 0.25
  homing_timeout: 20
