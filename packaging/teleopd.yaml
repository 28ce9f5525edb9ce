# The service's settings. This file needs only what it changes: /usr/share/doc/teleopd/config/teleopd.yaml lists every
# key with its default. After a change run: sudo systemctl restart teleopd
version: 1

robot:
  # sim, mujoco, tcp://HOST:PORT, ws://HOST:PORT (rosbridge), or a plug-in's name. Unset: the USB arm that was set up
  # with "Set up" in the console, or else sim.
  # driver: sim
  plugin_dir: /usr/local/lib/teleopd/plugins

# The service can write only under /var/lib/teleopd. Give each robot and set of cameras a folder of its own.
# recording:
#   directory: /var/lib/teleopd/recordings/blocks
#   task: Put the block in the tray

# In track order. `sudo teleopd doctor` gives each camera's stable name.
# cameras:
#   head: /dev/v4l/by-path/pci-0000:00:14.0-usb-0:1:1.0-video-index0
