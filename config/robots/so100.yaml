# The SO-100. Its joints and links have the SO-101's names.
version: 2
# A built-in profile, or a file. This file's keys replace its keys, one by one; an empty key removes one.
extends: so101
name: SO-100
urdf: so100.urdf

arms:
  left:
    gripper:
      joint_closed: -0.2
      joint_open: 0.82
