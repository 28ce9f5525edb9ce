# teleopd's settings, with their defaults. Your own file, given with --config, needs only what it changes.
# A flag overrides its TELEOPD_* variable, which overrides the file. Paths are relative to the file that names them.
version: 1

server:
  # The address to listen on, or `all`.
  bind: all
  port: 9443
  # With `false`, anyone who reaches the port can drive the robot.
  auth: true
  # Holds certs/ and access-codes.json. Unset: systemd's state directory, else the checkout, else the working directory.
  state_dir:
  # A directory to serve instead of the built-in page.
  static_dir:
  # Further host names or addresses by which browsers reach the daemon. They go into the certificate.
  names: []
  # Addresses or networks of reverse proxies. Their X-Forwarded-For and -Host are believed, and they may use plain HTTP.
  trusted_proxies: []
  # Your own PEM files. Unset: a self-signed certificate is made.
  certificate:
  private_key:

# For operators on another network. A local one needs none of it.
webrtc:
  # Such as stun:relay.example.org:3478. The daemon and the page both use them.
  stun: []
  # Such as turn:relay.example.org:3478, turn:relay.example.org:3478?transport=tcp or turns:relay.example.org:443.
  turn: []
  # coturn's static-auth-secret, from which each connection gets a credential that lasts a day. Or TELEOPD_TURN_SECRET.
  turn_secret:
  # Instead of the secret, a fixed account. Everyone who signs in can read its password.
  turn_username:
  turn_password:
  # The daemon's ports for video and control: any, or a range such as 50000-50039.
  udp_ports: any

robot:
  # sim, log (sim that prints its commands), mujoco (a simulation with physics), tcp://HOST:PORT, ws://HOST:PORT
  # (rosbridge), or a plug-in's name. For servo arms on USB: so101, so100, so101-pair, so100-pair, lekiwi or feetech.
  driver: sim
  # Holds the jars of plug-ins. Unset: none are looked for.
  plugin_dir:
  # Handed to the plug-in, which says what keys it takes.
  plugin_settings:
  # astra, so101, so100, so101-pair, so100-pair, lekiwi, or the path of a profile like robots/astra.yaml.
  profile: astra
  # What the actions of new datasets, of policies and of clips are: poses or joints. Unset: joints for servo arms, else poses.
  actions:
  # For the drivers sim and log: any of sag, lag, stick and lie, which real robots do. Or TELEOPD_SIM_FLAWS=sag,lag.
  sim_flaws: []
  # For the driver mujoco: your own libmujoco, or the directory or conda environment that holds it. Or TELEOPD_MUJOCO_LIBRARY.
  mujoco_library:
  # Multiplies the stiffness of its servos, from 0.1 to 10. Or TELEOPD_MUJOCO_STIFFNESS.
  mujoco_stiffness: 1
  # The rest is for servo arms on USB. `teleopd setup` finds these values for you. Each has a variable, such as
  # TELEOPD_LEADER_PORT; that of `port` is TELEOPD_ROBOT_PORT.
  # The port of the arm, or of a pair's left and right arm. Unset: the only servo board that is plugged in.
  port:
  right_port:
  # Looked through in place of the USB adapters, such as /dev/ttyAMA*.
  port_pattern:
  # LeRobot's --robot.id. With it, an arm whose servos disagree with that file is refused.
  calibration_id:
  # Holds LeRobot's calibration files. Unset: where LeRobot looks.
  calibration_dir:
  # Joints that turn the other way than the profile says.
  reversed_joints: []
  # hold: the arm keeps its torque when teleopd ends. park: it folds up first, and then goes limp.
  on_shutdown: hold
  # Leader arms on this machine, for any driver, with the same keys.
  leader_port:
  right_leader_port:
  leader_calibration_id:
  leader_reversed_joints: []
  # How far the tool moves for the leader's move, on a robot that does not follow it joint for joint.
  leader_scale: 2

# `teleopd setup` writes setup.yaml in the state directory. That lies over these defaults, and under your own file.
setup:
  # The cameras that it offers. Or TELEOPD_CAMERA_PATTERN.
  camera_pattern: /dev/v4l/by-path/*usb*-video-index0

tracking:
  # astra, or the path of a file like handles/astra.yaml.
  handle: astra

recording:
  # A LeRobot dataset to make or to append to. Unset: nothing is recorded.
  directory:
  # What is demonstrated, or asked of the policy. The operator can change it, and its steps, in the console.
  task:
  steps: []
  # Begin each episode with its first movement.
  trim_idle: false
  # Record each taking over from the policy as an episode, and nothing else.
  corrections_only: false
  # Give a new dataset in LeRobot's layout the columns for subtasks, takeovers and capture times. lerobot then no longer merges it
  # with its own recordings. The other layouts always have them.
  extra_columns: false
  # Of a new dataset: h264 or av1. Unset: av1 in LeRobot's layout, as lerobot merges only equal codecs; else h264, which is cheaper.
  codec:

policy:
  # A GR00T policy server, as tcp://HOST:PORT.
  server:
  # Its API token. It travels unencrypted. Or TELEOPD_POLICY_TOKEN.
  token:
  # Seconds to wait for an answer. The first, which checks the policy, may take six times as long.
  timeout: 5
  # The rate of the dataset that the policy was trained on.
  fps: 30

motions:
  # Holds the clips. Unset: motions/ in the state directory.
  directory:
  # Episodes to offer as motions, such as `pick: { dataset: data/blocks, episode: 3 }`.
  episodes:
  # Listen for motions' names, without any access code. `teleopd motion` expects 9444. Unset: off.
  udp_port:
  udp_bind: 127.0.0.1

# What a camera has unless its own entry says otherwise.
camera_defaults:
  # A device index or path, an http:// MJPEG stream, a picture or .mjpeg file, ros:TOPIC, mock, sim, feed, or auto.
  # auto is sim for the simulated robot, the profile's topic for a ROS robot, and /dev/video_NAME for any other.
  source: auto
  # Asked of the source, before rotation. A picture of another size is scaled to fit.
  width: 640
  height: 360
  fps: 30
  # Clockwise: 0, 90, 180 or 270.
  rotation: 0
  # The most that this camera's video may use, in kilobits a second.
  max_kbps: 1300

# In track order. Your list replaces this one. An entry is a source, or any of the keys of camera_defaults.
# Without a list of yours, a simulated robot that lacks these cameras shows those of its profile, and a USB arm has none.
cameras:
  head:
  wrist_left:
  wrist_right:
