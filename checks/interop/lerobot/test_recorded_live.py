"""lerobot reads what an operator has recorded through the console, in a real browser."""

import json
import os
import subprocess
import sys
import unittest

import numpy as np
from lerobot.datasets.language_render import active_at
from PIL import Image
from support import ROOT, TASK, assert_true_statistics, counter_in, dataset_command, load, new_directory

BITS = 13
STEPS = ['fermer "à fond"', "élever l'outil"]
OPEN_METRES = 0.055


def record(scene, **variables):
    """Runs one test of lerobot.spec.ts. Returns the dataset, and what that test has seen."""
    directory = new_directory()
    done = subprocess.run(
        ["npx", "playwright", "test", "--project=interop", "lerobot.spec", "--grep", scene],
        cwd=ROOT / "checks",
        env={**os.environ, "RECORDING": str(directory), "TASK": TASK, **variables},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return directory, json.loads(directory.with_suffix(".json").read_text())


def every_frame(dataset):
    return [dataset[index] for index in range(len(dataset))]


def tool(pose):
    """A pose of the wire protocol as XYZ_ROT6D."""
    w, x, y, z = pose["q"]
    first = [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)]
    second = [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)]
    return [*pose["p"], *first, *second]


class RecordedLive(unittest.TestCase):
    def test_the_simulated_robot_and_a_kill_9(self):
        directory, seen = record("simulated robot", STEPS=json.dumps(STEPS))
        killed = directory.with_name("set-killed")
        dataset = load(killed)
        samples = every_frame(dataset)
        self.assertEqual((dataset.num_episodes, len(dataset.meta.video_keys)), (2, 3))
        self.assertEqual({sample["task"] for sample in samples}, {TASK})
        assert_true_statistics(dataset, samples, ["action", "observation.state"])
        for episode, end in enumerate(seen["ends"]):
            own = [sample for sample in samples if sample["episode_index"] == episode]
            steps = [
                active_at(s["timestamp"].item(), persistent=s["language_persistent"], style="subtask") for s in own
            ]
            texts = [step["content"] for step in steps]
            self.assertEqual(list(dict.fromkeys(texts)), STEPS)
            # The second step was called when the gripper had closed, and before the arm moved.
            at_change = own[texts.index(STEPS[1])]["action"]
            self.assertLess(at_change[9], 0.3 * OPEN_METRES)
            np.testing.assert_allclose(at_change[:3], own[0]["action"][:3], atol=0.01)
            for key in ("action", "observation.state"):
                np.testing.assert_allclose(
                    own[-1][key][:10], [*tool(end["pose"]), end["gripper"] * OPEN_METRES], atol=0.002
                )

        self.assertIn("0 errors", dataset_command("check", directory))
        self.assertEqual(len(load(directory)), len(samples))
        self.assertGreater(len(every_frame(load(directory / ".teleopd/set-aside"))), 30)

    def test_video_and_action_agree_within_one_frame(self):
        pictures = new_directory().parent
        for counter in range(1 << BITS):
            bars = np.repeat([255 * (counter >> bit & 1) for bit in range(BITS)], 16).astype(np.uint8)
            Image.fromarray(np.tile(bars, (64, 1))).convert("RGB").save(pictures / f"{counter}.jpg")
        directory, seen = record("counting camera", PICTURES=str(pictures))
        samples = every_frame(load(directory))
        goals = np.array([tool(goal) for goal in seen["goals"]])
        heights = np.array(seen["heights"], dtype=float)

        misses, offsets, unexplained = [], [], []
        for sample in samples:
            action = sample["action"].numpy()[:9]
            misses.append(np.abs(goals - action).max(axis=1).min())
            counter = counter_in(sample["observation.images.head"], BITS)
            around = heights[counter - 3 : counter + 4]
            rising = np.sign(around[-1] - around[0])
            # Only steady motion tells the time from a height.
            if (rising * np.diff(around) > 1e-4).all():
                offsets.append(np.interp(rising * action[2], rising * around, np.arange(-3, 4)))
                unexplained.append(offsets[-1] + 30 * (sample["capture_time"][0] - sample["timestamp"]).item())
        print(
            f"action minus picture, in {len(offsets)} frames: median {np.median(offsets):+.2f},"
            f" worst {np.abs(offsets).max():.2f}; less the stored capture times, median {np.median(unexplained):+.2f}",
            file=sys.__stderr__,
        )
        # A goal that a newer one has overtaken on its way to the driver never arrives.
        self.assertLess(np.quantile(misses, 0.95), 1e-4)
        self.assertLess(max(misses), 0.005)
        self.assertGreater(len(offsets), 45)
        # The camera's frame that saw the row's action is the row's own, or its neighbour.
        self.assertLessEqual(np.abs(np.rint(offsets)).max(), 1, np.round(offsets, 2))
        # A camera runs out of phase with the grid by up to a frame, and capture_time must say by how much.
        self.assertLess(abs(np.median(unexplained)), 0.4)
