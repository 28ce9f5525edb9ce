# Two SO-100 side by side. so101-pair.yaml explains how to place them.
version: 2
extends: so101-pair
name: SO-100 pair

arms:
  left:
    profile: so100
    position: [0, 0.18, 0]
  right:
    profile: so100
    position: [0, -0.18, 0]
