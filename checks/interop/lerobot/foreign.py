"""Has lerobot itself write a small dataset, in whichever version is installed. Usage: foreign.py DIR"""

import sys
from pathlib import Path

import numpy as np
from lerobot.datasets.lerobot_dataset import CODEBASE_VERSION, LeRobotDataset

LENGTHS = [9, 14, 11]
MOTORS = ["shoulder.pos", "gripper.pos"]


def write(directory: Path) -> None:
    features = {
        "observation.images.front": {"dtype": "video", "shape": (64, 96, 3), "names": ["height", "width", "channels"]},
        "observation.state": {"dtype": "float32", "shape": (2,), "names": MOTORS},
        "action": {"dtype": "float32", "shape": (2,), "names": MOTORS},
    }
    dataset = LeRobotDataset.create("local/foreign", 30, features=features, root=directory, robot_type="so101")
    for episode, length in enumerate(LENGTHS):
        task = ["Öffne die Tür", "wave"][episode % 2]
        for frame in range(length):
            counter = 50 * episode + frame
            bars = np.repeat([255 * (counter >> bit & 1) for bit in range(8)], 12).astype(np.uint8)
            values = {
                "observation.images.front": np.ascontiguousarray(np.broadcast_to(bars[None, :, None], (64, 96, 3))),
                "observation.state": np.array([counter - 1, episode], np.float32),
                "action": np.array([counter, episode], np.float32),
            }
            if CODEBASE_VERSION == "v3.0":
                dataset.add_frame({**values, "task": task})
            else:
                dataset.add_frame(values, task)
        dataset.save_episode()
    if CODEBASE_VERSION == "v3.0":
        dataset.finalize()


if __name__ == "__main__":
    write(Path(sys.argv[1]))
