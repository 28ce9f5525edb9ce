"""usage: merge_and_train.py MERGED DATASET...   Merges with lerobot, and trains a small ACT on that for a few steps."""

import subprocess
import sys
from pathlib import Path

from lerobot.datasets.dataset_tools import merge_datasets
from lerobot.datasets.lerobot_dataset import LeRobotDataset


def main() -> None:
    target, *sources = map(Path, sys.argv[1:])
    parts = [LeRobotDataset(f"local/{source.name}", root=source) for source in sources]
    merged = merge_datasets(parts, "local/merged", target)
    start = 0
    for part in parts:
        for index in [0, len(part) - 1]:
            before, after = part[index], merged[start + index]
            for key in ["action", "observation.state", *part.meta.video_keys]:
                assert before[key].equal(after[key]), f"{key} of {part.root} changed in frame {index}"
        start += len(part)
    assert start == len(merged)

    output = target.with_name("training")
    options = {
        "dataset.repo_id": "local/merged",
        "dataset.root": target,
        "policy.type": "act",
        "policy.device": "cpu",
        "policy.push_to_hub": "false",
        "policy.pretrained_backbone_weights": "null",
        "policy.dim_model": 64,
        "policy.dim_feedforward": 128,
        "policy.chunk_size": 10,
        "policy.n_action_steps": 10,
        "steps": 4,
        "batch_size": 2,
        "num_workers": 0,
        "output_dir": output,
    }
    flags = [f"--{key}={value}" for key, value in options.items()]
    subprocess.run([sys.executable, "-m", "lerobot.scripts.lerobot_train", *flags], check=True)
    assert (output / "checkpoints/last/pretrained_model/model.safetensors").is_file()
    print(f"lerobot merged {[len(part) for part in parts]} frames, and trained ACT for {options['steps']} steps")


if __name__ == "__main__":
    main()
