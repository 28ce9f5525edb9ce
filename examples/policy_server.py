#!/usr/bin/env python3
"""A policy server for `teleopd serve --policy tcp://127.0.0.1:5555`, in the protocol of GR00T N1.7.

It replays an episode of a dataset that teleopd recorded, or serves a LeRobot checkpoint that was trained on one.
Replaying needs `pip install pyzmq msgpack-numpy pyarrow`; a checkpoint needs `lerobot` too.
"""

import argparse
import json
import time
from collections import Counter
from itertools import groupby
from pathlib import Path
from typing import Any, Protocol

import msgpack
import msgpack_numpy
import numpy as np
import pyarrow.dataset
import zmq
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Observation = dict[str, dict[str, Any]]
CAMERA_PREFIX = "observation.images."
LANGUAGE_KEY = "annotation.human.task_description"
REPLAY_HORIZON = 16


class Layout:
    """The dataset's cameras, and where each group of numbers lies in a state and in an action."""

    def __init__(self, dataset: Path) -> None:
        info = json.loads((dataset / "meta/info.json").read_text(encoding="utf-8"))
        features = info["features"]
        self.fps: int = info["fps"]
        self.cameras = [key.removeprefix(CAMERA_PREFIX) for key in features if key.startswith(CAMERA_PREFIX)]
        self.state = self.groups(features["observation.state"]["names"])
        self.action = self.groups(features["action"]["names"])

    @staticmethod
    def groups(names: list[str]) -> dict[str, list[int]]:
        columns: dict[str, list[int]] = {}
        runs: Counter[str] = Counter()
        for group, run in groupby(range(len(names)), lambda column: Layout.group_of(names[column])):
            runs[group] += 1
            columns[group if runs[group] == 1 else f"{group}_{runs[group]}"] = list(run)
        return columns

    @staticmethod
    def group_of(name: str) -> str:
        if name in ("x.vel", "y.vel", "theta.vel"):
            return "base_velocity"
        if name.endswith(".pos") and "gripper" not in name:
            side = name.split("_")[0]
            return f"{side}_arm" if side in ("left", "right") else "single_arm"
        return name.split(".")[0]


class Policy(Protocol):
    horizon: int

    def reset(self) -> None: ...

    def act(self, observation: Observation) -> Floats:
        """The actions from now on, one in each row."""


class Replay:
    """Plays an episode by the clock. While it is not asked, as during a takeover, its clock stands still."""

    horizon = REPLAY_HORIZON

    def __init__(self, dataset: Path, episode: int, fps: int) -> None:
        rows = pyarrow.dataset.dataset(dataset / "data").to_table(
            columns=["frame_index", "action"], filter=pyarrow.dataset.field("episode_index") == episode
        )
        if rows.num_rows == 0:
            raise SystemExit(f"{dataset} has no episode {episode}")
        self.actions = np.array(rows.sort_by("frame_index")["action"].to_pylist(), dtype=np.float32)
        self.fps = fps
        self.reset()

    def reset(self) -> None:
        self.frame = 0.0
        self.asked_at: float | None = None

    def act(self, observation: Observation) -> Floats:
        now = time.monotonic()
        if self.asked_at is not None and (frames := (now - self.asked_at) * self.fps) < self.horizon:
            self.frame += frames
        self.asked_at = now
        chunk: Floats = self.actions.take(round(self.frame) + np.arange(self.horizon), axis=0, mode="clip")
        return chunk


class Checkpoint:
    """A LeRobot policy that predicts chunks from one observation, as ACT does."""

    def __init__(self, directory: Path, layout: Layout) -> None:
        from lerobot.configs import PreTrainedConfig
        from lerobot.policies.factory import get_policy_class, make_pre_post_processors

        config = PreTrainedConfig.from_pretrained(directory)
        self.model = get_policy_class(config.type).from_pretrained(directory).eval()
        self.before, self.after = make_pre_post_processors(
            config,
            pretrained_path=str(directory),
            preprocessor_overrides={"device_processor": {"device": config.device}},
        )
        self.horizon: int = config.chunk_size
        self.layout = layout

    def reset(self) -> None:
        self.model.reset()

    def act(self, observation: Observation) -> Floats:
        import torch

        state = np.concatenate([observation["state"][group][:, -1] for group in self.layout.state], axis=-1)
        batch = {"observation.state": torch.from_numpy(state), "task": observation["language"][LANGUAGE_KEY][0]}
        for camera in self.layout.cameras:
            batch[CAMERA_PREFIX + camera] = torch.tensor(observation["video"][camera][:, -1]).permute(0, 3, 1, 2) / 255
        with torch.inference_mode():
            chunk: Floats = self.after(self.model.predict_action_chunk(self.before(batch)))[0].cpu().numpy()
        return chunk


def answer(request: dict[str, Any], policy: Policy, layout: Layout) -> object:
    def config(keys: list[str], steps: int = 1) -> dict[str, object]:
        return {"__ModalityConfig__": True, "as_json": {"modality_keys": keys, "delta_indices": list(range(steps))}}

    match request.get("endpoint", "get_action"):
        case "ping":
            return {"status": "ok"}
        case "get_modality_config":
            return {
                "video": config(layout.cameras),
                "state": config(list(layout.state)),
                "language": config([LANGUAGE_KEY]),
                "action": config(list(layout.action), policy.horizon),
            }
        case "reset":
            policy.reset()
            return {}
        case "get_action":
            actions = policy.act(request["data"]["observation"])
            return [{group: actions[np.newaxis, :, columns] for group, columns in layout.action.items()}, {}]
        case other:
            return {"error": f"There is no endpoint {other}"}


def decode(node: dict[Any, Any]) -> object:
    # msgpack-numpy would unpickle these, which runs whatever the sender likes.
    if node.get(b"kind") == b"O":
        raise ValueError("arrays of objects are refused")
    return msgpack_numpy.decode(node)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("dataset", type=Path)
    parser.add_argument("--episode", type=int, default=0, help="the one to replay; default 0")
    parser.add_argument("--checkpoint", type=Path, help="a pretrained_model directory to serve instead")
    parser.add_argument("--port", type=int, default=5555, help="on 127.0.0.1; default 5555")
    parser.add_argument("--delay", type=float, default=0, help="seconds to add to each inference")
    options = parser.parse_args()
    if not (options.dataset / "meta/info.json").is_file():
        raise SystemExit(f"{options.dataset} is no dataset: it lacks meta/info.json")

    layout = Layout(options.dataset)
    policy: Policy = (
        Checkpoint(options.checkpoint, layout)
        if options.checkpoint
        else Replay(options.dataset, options.episode, layout.fps)
    )
    socket = zmq.Context().socket(zmq.REP)
    socket.bind(f"tcp://127.0.0.1:{options.port}")
    print("Serving on", socket.getsockopt_string(zmq.LAST_ENDPOINT), flush=True)
    while True:
        message = socket.recv()
        try:
            reply = answer(msgpack.unpackb(message, object_hook=decode), policy, layout)
            time.sleep(options.delay if isinstance(reply, list) else 0)
        except Exception as error:
            reply = {"error": f"{type(error).__name__}: {error}"}
        socket.send(msgpack.packb(reply, default=msgpack_numpy.encode))


if __name__ == "__main__":
    main()
