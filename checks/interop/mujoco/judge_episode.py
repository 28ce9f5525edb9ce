"""usage: judge_episode.py DATASET TASK   Loads a pick-and-place with lerobot, and checks its numbers and video."""

import sys
from typing import Any

import numpy as np
from lerobot.datasets import LeRobotDataset

# In metres, of half the distance between the fingertips.
SQUEEZING = 0.002
CUBE_BETWEEN_FINGERS = 0.01


def red(picture: Any) -> Any:
    r, g, b = picture.numpy()
    return (r > 0.35) & (r > 2.3 * g) & (g < 1.5 * b)


def blue(picture: Any) -> Any:
    r, _, b = picture.numpy()
    return (b > 0.2) & (b > 1.4 * r) & (b > r + 0.1)


def shows_cube_in_bin(picture: Any) -> bool:
    cube, bin_ = np.argwhere(red(picture)), np.argwhere(blue(picture))
    assert len(cube) > 30 and len(bin_) > 300, "the front camera must show the cube and the bin"
    low, high = np.quantile(bin_, [0.02, 0.98], axis=0)
    middle = np.median(cube, axis=0)
    return bool(((low < middle) & (middle < high)).all())


dataset = LeRobotDataset("local/check", root=sys.argv[1], video_backend="pyav")
assert dataset.num_episodes == 1
assert dataset.meta.video_keys == ["observation.images.front", "observation.images.wrist"], dataset.meta.video_keys


def column(feature: str, name: str) -> Any:
    return np.array(dataset.hf_dataset[feature][:])[:, dataset.features[feature]["names"].index(name)]


squeezing = np.flatnonzero(column("action", "left_gripper.opening") < SQUEEZING)
assert len(squeezing) > 0 and (np.diff(squeezing) == 1).all(), "the squeeze must last from the grasp to the bin"
assert column("observation.state", "left_gripper.opening").min() > CUBE_BETWEEN_FINGERS, "the jaws closed on nothing"
lift = np.ptp(column("observation.state", "left_tool.z")[squeezing])
assert lift > 0.05, lift

first, last = dataset[0], dataset[len(dataset) - 1]
assert first["task"] == sys.argv[2]
assert not shows_cube_in_bin(first["observation.images.front"])
assert shows_cube_in_bin(last["observation.images.front"])
for index in squeezing[:: dataset.fps]:
    assert red(dataset[int(index)]["observation.images.wrist"]).mean() > 0.02, f"no cube in the hand in frame {index}"

print(f"lerobot read {len(dataset)} frames; the cube was held for {len(squeezing)} and lifted {1000 * lift:.0f} mm")
