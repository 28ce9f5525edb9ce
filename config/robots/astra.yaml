# The robot profile of Astra. Copy it, with its URDF, to describe another robot.
# Units are metres, radians and seconds. The base frame has x forward, y left and z up.
# Another robot may leave out `lift`, `head`, `base`, one arm, `lift_joint`, `tucked`, `grasp_link` and `ros`: see so101.yaml.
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
      # The finger's joint, as the robot reports it and as a ROS command names it.
      joint: joint_l7r
      # For the simulator: the link between the fingertips.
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

# For --robot ws://HOST:9090. docs/integrating.md lists every key and message type.
ros:
  # A webcam's rate. rosbridge and the inverse kinematics are Python, and fall behind a flood.
  rate: 30
  arms:
    left:
      goal: /left/goal_pose
      # For RViz: a copy of the goal, and where the operator's webcam stands.
      inactive_goal: /left/goal_pose_inactive
      camera_pose: /left/cam_pose
      gripper: {topic: /left/arm/gripper_joint_command, type: JointCommand}
    right:
      goal: /right/goal_pose
      inactive_goal: /right/goal_pose_inactive
      camera_pose: /right/cam_pose
      gripper: {topic: /right/arm/gripper_joint_command, type: JointCommand}
  head: {topic: /head/joint_command, type: JointCommand}
  # Astra's base adds 0.1 s of travel for each message, so any other rate drives it at the wrong speed.
  base: {topic: /cmd_vel, type: Twist, rate: 10}
  reset: /reset
  done: /done
  tf:
    moving: /tf
    fixed: /tf_static
    # Astra's TF has these joints 5 mm longer than its inverse kinematics. Taken from TF, they would move the hands by
    # that much at each engagement.
    fixed_by_urdf: [joint_lee_teleop, joint_ree_teleop]
  joint_states: /joint_states
  odometry: /odom
  # Texts for the operator, each under its label.
  errors:
    IK Left: /left/ik_error
    IK Right: /right/ik_error
    Arm Left: /left/arm/error
    Arm Right: /right/arm/error
    Lift Left: /left/lift/error
    Lift Right: /right/lift/error
  # What the camera source `auto` stands for.
  cameras:
    head: /cam_head/image_raw
    wrist_left: /left/cam_wrist/image_raw
    wrist_right: /right/cam_wrist/image_raw
