"""Runs the real lerobot-record or lerobot-replay on an emulated SO-101 follower that somebody else has started.

    python lerobot_arm.py record --port PORT --calibration FILE --root DATASET --camera front=320x240
    python lerobot_arm.py replay --port PORT --calibration FILE --root DATASET --episode 0

FILE is the follower's calibration, ROOT/robots/so_follower/ID.json. If it differs from the servos, LeRobot's question
about that is an error. The arm keeps its torque at the end. Further flags go to LeRobot as they are.
"""

import argparse
import json
import math
import os
import sys
import tempfile
import threading
import time
from pathlib import Path

import lerobot_camera_pattern  # noqa: F401
from servo_bus import MOTORS, Bus, servo_buses

# Above the table throughout.
CENTRE = [0, -0.4, 0.2, 0.9, -1.0, 0.5]
SWING = [0.5, 0.2, 0.2, 0.3, 0.4, 0.4]
RADIANS_PER_SECOND = 2


def wave(leader: Bus, done: threading.Event) -> None:
    while not done.wait(0.02):
        phase = RADIANS_PER_SECOND * time.monotonic()
        leader.move({name: CENTRE[i] + SWING[i] * math.sin(phase + i) for i, name in enumerate(MOTORS)})


def record(arguments: argparse.Namespace, flags: list[str]) -> None:
    from lerobot.scripts import lerobot_record

    cameras = {}
    for camera in arguments.camera:
        name, size = camera.split("=")
        width, height = map(int, size.split("x"))
        cameras[name] = {"type": "pattern", "width": width, "height": height, "fps": arguments.fps}
    with servo_buses("leader:calibrated") as [leader], tempfile.TemporaryDirectory() as directory:
        leader.save_calibration(Path(directory, "leader.json"))
        sys.argv[1:] = [
            f"--robot.cameras={json.dumps(cameras)}",
            "--teleop.type=so101_leader",
            f"--teleop.port={leader.port}",
            "--teleop.id=leader",
            f"--teleop.calibration_dir={directory}",
            f"--dataset.fps={arguments.fps}",
            f"--dataset.single_task={arguments.task}",
            f"--dataset.num_episodes={arguments.episodes}",
            f"--dataset.episode_time_s={arguments.seconds}",
            "--dataset.reset_time_s=0",
            "--dataset.push_to_hub=false",
            *flags,
        ]
        done = threading.Event()
        hand = threading.Thread(target=wave, args=(leader, done))
        hand.start()
        try:
            lerobot_record.main()
        finally:
            done.set()
            hand.join()


def replay(arguments: argparse.Namespace, flags: list[str]) -> None:
    from lerobot.scripts import lerobot_replay

    sys.argv[1:] = [f"--dataset.episode={arguments.episode}", *flags]
    lerobot_replay.main()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("command", choices=["record", "replay"])
    parser.add_argument("--port", required=True)
    parser.add_argument("--calibration", type=Path, required=True)
    parser.add_argument("--root", required=True)
    parser.add_argument("--camera", action="append", default=[], metavar="NAME=WIDTHxHEIGHT")
    parser.add_argument("--fps", type=int, default=30)
    parser.add_argument("--seconds", type=int, default=2)
    parser.add_argument("--episodes", type=int, default=1)
    parser.add_argument("--task", default="Wave")
    parser.add_argument("--episode", type=int, default=0)
    arguments, others = parser.parse_known_args()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    flags = [
        "--robot.type=so101_follower",
        f"--robot.port={arguments.port}",
        f"--robot.id={arguments.calibration.stem}",
        f"--robot.calibration_dir={arguments.calibration.parent}",
        "--robot.disable_torque_on_disconnect=false",
        "--dataset.repo_id=local/emulated",
        f"--dataset.root={arguments.root}",
        "--play_sounds=false",
        *others,
    ]
    (record if arguments.command == "record" else replay)(arguments, flags)


if __name__ == "__main__":
    main()
