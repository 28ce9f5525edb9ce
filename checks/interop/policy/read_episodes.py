"""Prints what lerobot reads of each episode of a dataset: its task, and who drove in turn."""

import itertools
import json
import sys

from lerobot.datasets import LeRobotDataset

dataset = LeRobotDataset("local/check", root=sys.argv[1], video_backend="pyav")
episodes: dict[int, list[bool]] = {}
tasks = set()
for index in range(len(dataset)):
    frame = dataset[index]
    episodes.setdefault(int(frame["episode_index"]), []).append(bool(frame["intervention"]))
    tasks.add(frame["task"])
turns = [[intervention for intervention, _ in itertools.groupby(flags)] for flags in episodes.values()]
print(json.dumps({"tasks": sorted(tasks), "interventions": turns}))
