"""Joint-space datasets are lerobot's own: it merges and resumes them, and teleopd appends to those that it wrote."""

import json
import shutil
import unittest

import numpy as np
from lerobot.cameras.opencv import OpenCVCameraConfig
from lerobot.datasets import LeRobotDataset
from lerobot.datasets.aggregate import aggregate_datasets
from lerobot.robots import make_robot_from_config
from lerobot.robots.bi_so_follower import BiSOFollowerConfig
from lerobot.robots.lekiwi import LeKiwiConfig
from lerobot.robots.so_follower import SO101FollowerConfig, SOFollowerConfig
from lerobot.scripts.convert_dataset_v21_to_v30 import convert_dataset
from lerobot.utils.feature_utils import hw_to_dataset_features
from support import SCRATCH, TASK, counter_in, dataset_command, joint_recordings, load, new_directory, trained_on
from test_recorded_live import record

CAMERA = "observation.images.front"
DEGREES_PER_STEP = 360 / 4095


def robot(profile):
    """lerobot's own class, which is not connected: it only names its features."""
    common = {"calibration_dir": SCRATCH / "calibration", "id": "check"}
    if profile == "so101-pair":
        arm = SOFollowerConfig(port="unused")
        return make_robot_from_config(BiSOFollowerConfig(left_arm_config=arm, right_arm_config=arm, **common))
    config = {"so101": SO101FollowerConfig, "lekiwi": LeKiwiConfig}[profile]
    cameras = {"front": OpenCVCameraConfig(index_or_path=0, fps=30, width=96, height=64)}
    return make_robot_from_config(config(port="unused", cameras=cameras, **common))


def add_episode(dataset, frames, unit=DEGREES_PER_STEP):
    size = dataset.features["action"]["shape"][0]
    for frame in range(frames):
        bars = np.repeat([255 * (frame >> bit & 1) for bit in range(8)], 12).astype(np.uint8)
        values = np.full(size, (frame + 0.5) * unit, np.float32)
        picture = np.ascontiguousarray(np.broadcast_to(bars[None, :, None], (64, 96, 3)))
        dataset.add_frame({CAMERA: picture, "observation.state": values, "action": values, "task": "theirs"})
    dataset.save_episode()


def theirs(profile, *lengths, unit=DEGREES_PER_STEP):
    follower, directory = robot(profile), new_directory()
    features = {
        **hw_to_dataset_features(follower.action_features, "action"),
        **hw_to_dataset_features({**follower.observation_features, "front": (64, 96, 3)}, "observation"),
    }
    dataset = LeRobotDataset.create("local/theirs", 30, features=features, root=directory, robot_type=follower.name)
    for frames in lengths:
        add_episode(dataset, frames, unit)
    dataset.finalize()
    return directory


def ours(profile, *lengths, directory=None):
    directory = directory or new_directory()
    refusal = joint_recordings(profile, directory, *lengths)
    assert not refusal, refusal
    return directory


def merged(*directories):
    output = new_directory()
    aggregate_datasets(["local/part"] * len(directories), "local/merged", list(directories), output)
    return output


def episodes_in(directory):
    """Who recorded each episode and its length, once every frame was compared."""
    dataset, episodes = load(directory), {}
    for sample in (dataset[index] for index in range(len(dataset))):
        frame, by_us = int(sample["frame_index"]), sample["task"] == TASK
        assert counter_in(sample[CAMERA]) == frame
        action = dict(zip(dataset.features["action"]["names"], sample["action"].tolist(), strict=True))
        for name, value in action.items():
            motor = name.removeprefix("left_").removeprefix("right_").removeprefix("arm_").removesuffix(".pos")
            joints = ["shoulder_pan", "shoulder_lift", "elbow_flex", "wrist_flex", "wrist_roll"]
            sent = {"gripper": 25, "x.vel": 0.1, "y.vel": 0.05, "theta.vel": 30}
            sent |= {joint: frame + index for index, joint in enumerate(joints)}
            assert abs(value - (sent[motor] if by_us else (frame + 0.5) * DEGREES_PER_STEP)) < 1e-4, (name, value)
        episodes[int(sample["episode_index"])] = ("ours" if by_us else "theirs", frame + 1)
    return list(episodes.values())


class JointSpace(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.theirs, cls.ours = theirs("so101", 9, 14), ours("so101", 23, 12)

    def test_lerobot_merges_them_in_either_order(self):
        mine, other = [("ours", 23), ("ours", 12)], [("theirs", 9), ("theirs", 14)]
        self.assertEqual(episodes_in(merged(self.ours, self.theirs)), mine + other)
        both = merged(self.theirs, self.ours)
        self.assertEqual(episodes_in(both), other + mine)
        self.assertIn("0 errors", dataset_command("check", both))
        self.assertEqual(episodes_in(ours("so101", 11, directory=both)), [*other, *mine, ("ours", 11)])

    def test_a_merge_of_many_episodes_can_be_merged_again(self):
        both = merged(merged(self.theirs, ours("so101", *[3] * 27)), self.theirs)
        self.assertEqual(len(episodes_in(both)), 31)

    def test_pairs_and_lekiwi_merge_too(self):
        for profile in ("so101-pair", "lekiwi"):
            both = merged(theirs(profile, 5), ours(profile, 11))
            self.assertEqual(episodes_in(both), [("theirs", 5), ("ours", 11)])

    def test_each_appends_to_the_others(self):
        copy = ours("so101", 11, directory=shutil.copytree(self.theirs, new_directory()))
        self.assertEqual(episodes_in(copy), [("theirs", 9), ("theirs", 14), ("ours", 11)])
        resumed = LeRobotDataset.resume("local/resumed", root=copy)
        add_episode(resumed, 6)
        resumed.finalize()
        self.assertEqual(episodes_in(ours("so101", 7, directory=copy))[2:], [("ours", 11), ("theirs", 6), ("ours", 7)])

    def test_another_unit_or_robot_is_refused_and_left_as_it_was(self):
        for profile, directory, reason in [
            ("so101", theirs("so101", 9, unit=200 / 2650), "-100 to 100"),
            ("lekiwi", shutil.copytree(self.theirs, new_directory()), "so_follower"),
        ]:
            before = {path: path.read_bytes() for path in directory.glob("[!.]*/**/*.*") if path.is_file()}
            self.assertIn(reason, joint_recordings(profile, directory, 5))
            self.assertEqual({path: path.read_bytes() for path in before}, before)

    def test_a_live_recording_merges_and_trains(self):
        directory, seen = record("joint space")
        dataset = load(directory)
        last = dataset[len(dataset) - 1]
        degrees = [np.degrees(seen["joints"][name.removesuffix(".pos")]) for name in dataset.meta.names["action"][:5]]
        for key in ("action", "observation.state"):
            np.testing.assert_allclose(last[key][:5], degrees, atol=0.1)
        config = trained_on(merged(self.theirs, directory))
        self.assertEqual(config["output_features"]["action"]["shape"], [6])

    def test_the_commands_read_them(self):
        self.assertIn("single_arm (5), gripper", dataset_command("info", self.ours))
        self.assertIn("35 frames: 0 errors, 0 warnings", dataset_command("check", self.ours))
        export = new_directory()
        dataset_command("export", self.ours, "--format", "gr00t", export)
        modality = json.loads((export / "meta/modality.json").read_text())
        self.assertEqual(modality["action"], {"single_arm": {"start": 0, "end": 5}, "gripper": {"start": 5, "end": 6}})
        convert_dataset("local/export", root=export, push_to_hub=False)
        self.assertEqual(episodes_in(export), [("ours", 23), ("ours", 12)])
