"""Emulated servo buses on pseudo-terminals. The emulator's package-info.java lists their commands."""

import json
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

MOTORS = ["shoulder_pan", "shoulder_lift", "elbow_flex", "wrist_flex", "wrist_roll", "gripper"]


@dataclass
class Bus:
    port: str
    command: Callable[[str], Any]

    def joints(self) -> dict[str, Any]:
        return dict(self.command("state")["joints"])

    def each(self, field: str) -> list[Any]:
        return [joint[field] for joint in self.joints().values()]

    def move(self, angles: dict[str, float]) -> None:
        self.command("move " + " ".join(f"{joint} {angle}" for joint, angle in angles.items()))

    def calibration(self) -> dict[str, dict[str, int]]:
        """What LeRobot's file says for these registers."""
        return {
            name: {
                "id": joint["id"],
                "drive_mode": 0,
                "homing_offset": joint["homing_offset"],
                "range_min": joint["min_position"],
                "range_max": joint["max_position"],
            }
            for name, joint in self.joints().items()
        }

    def save_calibration(self, file: Path) -> None:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(self.calibration()))


@contextmanager
def servo_buses(*kits: str) -> Iterator[list[Bus]]:
    """Each is KIT:CONDITION, such as follower:calibrated."""
    with tempfile.TemporaryDirectory() as directory:
        ports = [f"{directory}/ttyACM{index}" for index in range(len(kits))]
        program = [str(Path(__file__).with_name("servo-bus.sh")), *map("{}:{}".format, kits, ports)]
        with subprocess.Popen(
            program, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, start_new_session=True
        ) as process:
            turn = threading.Lock()

            def ask(line: str) -> Any:
                assert process.stdin and process.stdout
                with turn:
                    print(line, end="", file=process.stdin, flush=True)
                    answer = json.loads(process.stdout.readline() or '{"error": "The servo emulator ended"}')
                if "error" in answer:
                    raise RuntimeError(answer["error"])
                return answer

            def bus(index: int) -> Bus:
                return Bus(ports[index], lambda line: ask(f"{index} {line}\n"))

            ask("")
            yield [bus(index) for index in range(len(kits))]


def eventually(condition: Callable[[], object], seconds: float = 10) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"It did not happen within {seconds} s")
        time.sleep(0.02)
