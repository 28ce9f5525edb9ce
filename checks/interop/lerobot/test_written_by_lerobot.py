"""teleopd's commands read what lerobot writes: AV1, with many episodes in a file."""

import shutil
import unittest

import foreign
from lerobot.scripts.convert_dataset_v21_to_v30 import convert_dataset
from support import assert_true_statistics, counter_in, dataset_command, load, new_directory


def episodes_in(directory, statistics=True):
    """The number that each episode had when lerobot wrote it, once all its frames were compared."""
    dataset = load(directory)
    samples = [dataset[index] for index in range(len(dataset))]
    for sample in samples:
        counter, episode = (int(value) for value in sample["action"])
        assert counter_in(sample["observation.images.front"]) == counter == 50 * episode + sample["frame_index"]
        assert sample["task"] == ["Öffne die Tür", "wave"][episode % 2]
    if statistics:
        assert_true_statistics(dataset, samples, ["action", "observation.state", "index"])
    return [int(sample["action"][1]) for sample in samples if sample["frame_index"] == 0]


class WrittenByLerobot(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.directory = new_directory()
        foreign.write(cls.directory)
        assert len(list(cls.directory.glob("**/*.mp4"))) == len(list(cls.directory.glob("data/*/*"))) == 1

    def test_info_and_check(self):
        info = dataset_command("info", self.directory, "--episodes")
        for fact in ("3 episodes, 34 frames at 30 fps", "so101", "av1", "2 episodes  Öffne die Tür"):
            self.assertIn(fact, info)
        self.assertIn("34 frames: 0 errors", dataset_command("check", self.directory))

    def test_delete_undo_and_merge(self):
        copy, merged = shutil.copytree(self.directory, new_directory()), new_directory()
        dataset_command("delete", copy, 1)
        self.assertEqual(episodes_in(copy), [0, 2])
        dataset_command("merge", copy, self.directory, "--output", merged)
        self.assertEqual(episodes_in(merged), [0, 2, 0, 1, 2])
        dataset_command("delete", copy, "--undo")
        self.assertEqual(episodes_in(copy), [0, 1, 2])

    def test_the_export_cuts_the_shared_video(self):
        export = new_directory()
        dataset_command("export", self.directory, "--format", "gr00t", export)
        self.assertIn("0 errors, 0 warnings", dataset_command("check", export))
        convert_dataset("local/export", root=export, push_to_hub=False)
        self.assertEqual(episodes_in(export, statistics=False), [0, 1, 2])
