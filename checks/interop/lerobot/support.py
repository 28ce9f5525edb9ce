"""Runs teleopd, and knows what the Java tests' Recordings put into each frame."""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from lerobot.datasets import LeRobotDataset

ROOT = Path(__file__).resolve().parents[3]
JAR = ROOT / "target/teleopd.jar"
SCRATCH = Path(os.environ["SCRATCH"])
TASK = 'Mets le "cube" bleu dans l\'étui 箱'
STEPS = [("reach", 0), ("saisir « à fond »", 7)]


def new_directory() -> Path:
    return Path(tempfile.mkdtemp(dir=SCRATCH)) / "set"


def run(*command: object, status: int = 0) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == status, f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr[-4000:]}"
    return done.stdout


def dataset_command(*arguments: object, status: int = 0) -> str:
    return run(
        "java", "-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8", "-jar", JAR, "dataset", *arguments, status=status
    )


def java_main(name: str, *arguments: object, status: int = 0) -> str:
    classes = f"{JAR}:{SCRATCH / 'classes'}"
    return run("java", "-XX:TieredStopAtLevel=1", "-cp", classes, name, *arguments, status=status)


def recordings(*arguments: object, status: int = 0) -> str:
    return java_main("dev.teleopd.learning.dataset.Recordings", *arguments, status=status)


def joint_recordings(*arguments: object) -> str:
    return java_main("dev.teleopd.learning.recording.JointRecordings", *arguments)


def recorded(*episodes: str) -> Path:
    directory = new_directory()
    recordings("record", directory, *episodes)
    return directory


def load(directory: Path, **options: Any) -> Any:
    return LeRobotDataset("local/check", root=directory, **{"video_backend": "pyav", **options})


def sent(size: int, seed: int, frame: int) -> Any:
    dimensions = np.arange(size)
    return (seed + np.sin(frame / (5.0 + dimensions) + dimensions)).astype(np.float32)


def counter_in(picture: Any, bits: int = 8) -> int:
    """The number in the bars across the top of a picture, lowest bit first."""
    _, height, width = picture.shape
    return sum(int(picture[:, height // 4, int((bit + 0.5) * width / bits)].mean() > 0.5) << bit for bit in range(bits))


def assert_true_statistics(dataset: Any, samples: list[dict[str, Any]], keys: list[str]) -> None:
    for key in keys:
        values = np.stack([sample[key].numpy() for sample in samples]).astype(np.float64).reshape(len(samples), -1)
        stats = dataset.meta.stats[key]
        assert stats["count"].tolist() == [len(samples)], key
        for name in ("min", "max", "mean", "std"):
            np.testing.assert_allclose(stats[name], getattr(values, name)(axis=0), atol=1e-9, err_msg=f"{key} {name}")
        if samples[0][key].is_floating_point():
            for percent in (1, 10, 50, 90, 99):
                error = np.abs(stats[f"q{percent:02d}"] - np.quantile(values, percent / 100, axis=0))
                assert (error <= np.ptp(values, axis=0) / 1000 + 1e-6).all(), (key, percent, error)
    for key in dataset.meta.video_keys:
        stats = dataset.meta.stats[key]
        assert all(value.shape == (3, 1, 1) for name, value in stats.items() if name != "count"), key
        pixels = np.stack([sample[key].numpy()[:, 1::3, 1::3] for sample in samples]).astype(np.float64)
        for name in ("mean", "std"):
            np.testing.assert_allclose(
                stats[name].ravel(), getattr(pixels, name)(axis=(0, 2, 3)), atol=0.03, err_msg=key
            )


def trained_on(directory: Path) -> Any:
    """Trains a small ACT for six steps, and returns its configuration."""
    output = new_directory()
    options = {
        "dataset.repo_id": "local/check",
        "dataset.root": directory,
        "dataset.video_backend": "pyav",
        "policy.type": "act",
        "policy.device": "cpu",
        "policy.push_to_hub": "false",
        "policy.pretrained_backbone_weights": "null",
        "policy.chunk_size": 10,
        "policy.n_action_steps": 10,
        "policy.dim_model": 64,
        "policy.dim_feedforward": 128,
        "output_dir": output,
        "steps": 6,
        "batch_size": 4,
        "num_workers": 0,
        "log_freq": 1,
    }
    command = [sys.executable, "-m", "lerobot.scripts.lerobot_train", *(f"--{k}={v}" for k, v in options.items())]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    assert done.returncode == 0, done.stdout[-4000:]
    losses = [float(loss) for loss in re.findall(r" loss:(\S+)", done.stdout)]
    assert len(losses) == 6, done.stdout[-4000:]
    assert np.isfinite(losses).all(), losses
    return json.loads((output / "checkpoints/last/pretrained_model/config.json").read_text())
