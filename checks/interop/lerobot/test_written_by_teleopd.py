"""lerobot reads, edits and trains on what teleopd writes."""

import json
import unittest

import numpy as np
import pandas as pd
from lerobot.datasets import aggregate_datasets, delete_episodes
from lerobot.datasets.language_render import active_at
from lerobot.scripts.convert_dataset_v21_to_v30 import convert_dataset
from support import (
    STEPS,
    TASK,
    assert_true_statistics,
    counter_in,
    dataset_command,
    load,
    new_directory,
    recorded,
    recordings,
    sent,
    trained_on,
)

KILLED = -9


def episodes_in(directory, statistics=True, subtasks=True):
    """Loads and compares every frame. Returns each episode as SEED:FRAMES."""
    dataset = load(directory)
    samples = [dataset[index] for index in range(len(dataset))]
    names = pd.read_parquet(directory / "meta/subtasks.parquet") if subtasks else None
    found = []
    for index, sample in enumerate(samples):
        frame = sample["frame_index"].item()
        if frame == 0:
            seed = round(sample["action"][0].item())
            found.append("")
        found[-1] = f"{seed}:{frame + 1}"
        assert (sample["index"], sample["episode_index"]) == (index, len(found) - 1)
        np.testing.assert_allclose(sample["action"], sent(13, seed, frame), atol=1e-6)
        np.testing.assert_allclose(sample["observation.state"], sent(14, seed, frame - 3), atol=1e-6)
        np.testing.assert_allclose(sample["capture_time"], frame / 30 - np.array([0.001, 0.002, 0]), atol=1e-6)
        assert sample["intervention"].item() is (frame % 5 == 4)
        assert sample["task"] == ("wave" if seed % 2 else TASK)
        for camera, colour in (("head", [1, 0, 0]), ("wrist", [0, 0, 1])):
            picture = sample[f"observation.images.{camera}"]
            assert counter_in(picture) == frame
            np.testing.assert_allclose(picture[:, 56, 48], colour, atol=0.05)
        if subtasks:
            step = "" if seed % 2 else [text for text, start in STEPS if start <= frame][-1]
            assert names.iloc[sample["subtask_index"].item()].name == step
            active = active_at(sample["timestamp"].item(), persistent=sample["language_persistent"], style="subtask")
            assert (active["content"] if active else "") == step
    if statistics:
        keys = ["action", "observation.state", "capture_time", "timestamp", "index", "episode_index", "task_index"]
        assert_true_statistics(dataset, samples, keys)
    return found


class WrittenByTeleopd(unittest.TestCase):
    def test_every_frame_loads_also_after_appending(self):
        directory = recorded("1:20", "0:45")
        recordings("record", directory, "2:1", *[f"{seed}:3" for seed in range(3, 28)])
        self.assertEqual(episodes_in(directory), ["1:20", "0:45", "2:1", *[f"{seed}:3" for seed in range(3, 28)]])
        chunk = load(directory, episodes=[1], delta_timestamps={"action": [0, 1 / 30]})[44]
        self.assertEqual(chunk["action_is_pad"].tolist(), [False, True])

    def test_it_loads_between_any_two_steps_of_a_save_a_correction_and_a_redo(self):
        directory, copies = recorded("0:9"), new_directory()
        recordings("steps", directory, copies)
        seen = [episodes_in(copy, statistics=False, subtasks=False) for copy in sorted(copies.iterdir())]
        self.assertGreater(len(seen), 30)
        changes = [now for before, now in zip([None, *seen], seen, strict=False) if now != before]
        self.assertEqual(changes, [["0:9"], ["0:9", "9:12"], ["0:9"]])

    def test_it_loads_after_kill_9_and_after_the_recovery(self):
        for step in (0, 1, 8):
            directory = recorded("1:9")
            recordings("kill", directory, step, status=KILLED)
            self.assertEqual(episodes_in(directory, statistics=False), ["1:9"])
            recordings("record", directory)
            self.assertEqual(episodes_in(directory), ["1:9", "8:25"] if step else ["1:9"])
            if step == 0:
                self.assertEqual(episodes_in(directory / ".teleopd/set-aside", subtasks=False), ["8:20"])

    def test_it_loads_after_delete_undo_and_merge(self):
        directory, merged = recorded("0:12", "1:13", "2:14", "3:15"), new_directory()
        dataset_command("delete", directory, 0, 2)
        self.assertEqual(episodes_in(directory), ["1:13", "3:15"])
        dataset_command("merge", recorded("4:10"), directory, "--output", merged)
        self.assertEqual(episodes_in(merged), ["4:10", "1:13", "3:15"])
        dataset_command("delete", directory, "--undo")
        self.assertEqual(episodes_in(directory), ["0:12", "1:13", "2:14", "3:15"])

    def test_lerobots_tools_edit_it_and_teleopd_records_on(self):
        first, fewer, joined = recorded("0:12", "1:13", "2:14"), new_directory(), new_directory()
        delete_episodes(load(first), [1], output_dir=fewer, repo_id="local/fewer")
        self.assertEqual(episodes_in(fewer, statistics=False, subtasks=False), ["0:12", "2:14"])
        aggregate_datasets(["a/a", "b/b"], "local/joined", roots=[first, recorded("4:10")], aggr_root=joined)
        self.assertEqual(recordings("record", joined, "6:11"), "")
        self.assertEqual(episodes_in(joined), ["0:12", "1:13", "2:14", "4:10", "6:11"])

    def test_lerobots_converter_accepts_the_gr00t_export(self):
        export = new_directory()
        dataset_command("export", recorded("1:13", "0:12", "2:14"), "--format", "gr00t", export)
        compile((export / "modality_config.py").read_text(), "modality_config.py", "exec")
        lines = (export / "meta/episodes.jsonl").read_text(encoding="utf-8").splitlines()
        self.assertEqual([(step["text"], step["start"]) for step in json.loads(lines[1])["sub_tasks"]], STEPS)
        convert_dataset("local/export", root=export, push_to_hub=False)
        self.assertEqual(episodes_in(export, statistics=False, subtasks=False), ["1:13", "0:12", "2:14"])
        self.assertIn("0 errors", dataset_command("check", export))

    def test_act_trains_on_it(self):
        config = trained_on(recorded("0:40", "1:40"))
        cameras = {"observation.images.head", "observation.images.wrist"}
        self.assertEqual(set(config["input_features"]), {"observation.state", *cameras})
