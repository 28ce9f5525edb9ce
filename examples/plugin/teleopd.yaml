robot:
  driver: practice
  # Relative to this file.
  plugin_dir: plugins
  plugin_settings:
    joints: [shoulder_pan, shoulder_lift, elbow_flex, wrist_flex, wrist_roll]
    lag_seconds: 0.05
  profile: so101

cameras:
  front: mock
