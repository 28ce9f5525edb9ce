#!/usr/bin/env python3
"""A robot on teleopd's line protocol. It only pretends to move: put your SDK's calls into Robot.

python3 line_robot.py --port 7000
teleopd serve --robot tcp://127.0.0.1:7000
"""

import argparse
import asyncio
import contextlib
import json
import math
import time
from typing import Any

Message = dict[str, Any]

PERIOD = 0.02
# teleopd repeats a velocity every 0.1 s or sooner. If it dies or the network does, only this stops the base.
BASE_TIMEOUT = 0.3


class Robot:
    """Two arms that are at each goal at once, a head, and a base that integrates its velocity."""

    def __init__(self) -> None:
        self.tools: dict[str, Message] = {
            "left": {"p": [0.251, 0.379, 0.92], "q": [1, 0, 0, 0]},
            "right": {"p": [0.251, -0.379, 0.92], "q": [1, 0, 0, 0]},
        }
        self.grippers = {"left": 0.055, "right": 0.055}
        self.head = {"pan": 0.0, "tilt": 1.06}
        self.base = {"linear": 0.0, "angular": 0.0, "x": 0.0, "y": 0.0, "yaw": 0.0}
        self.driven_at = 0.0

    def obey(self, command: Message) -> None:
        match command["op"]:
            case "goal":
                self.tools[command["side"]] = {"p": command["p"], "q": command["q"]}
            case "gripper":
                self.grippers[command["side"]] = float(command["opening"])
            case "head":
                self.head = {"pan": float(command["pan"]), "tilt": float(command["tilt"])}
            case "base":
                self.base.update(linear=float(command["linear"]), angular=float(command["angular"]))
                self.driven_at = time.monotonic()
            case "reset" | "done":
                print(command["op"], flush=True)
            # A later teleopd may send other ops, which are to be ignored.

    def stop_base(self, why: str) -> None:
        if self.base["linear"] or self.base["angular"]:
            self.base.update(linear=0.0, angular=0.0)
            print(f"base stopped: {why}", flush=True)

    def step(self) -> None:
        if time.monotonic() - self.driven_at > BASE_TIMEOUT:
            self.stop_base("no command in time")
        self.base["x"] += PERIOD * self.base["linear"] * math.cos(self.base["yaw"])
        self.base["y"] += PERIOD * self.base["linear"] * math.sin(self.base["yaw"])
        self.base["yaw"] += PERIOD * self.base["angular"]

    def state(self) -> Message:
        """Report what is measured, and nothing while the hardware is silent: silence disengages the operator."""
        return {"op": "state", **self.tools, "grippers": self.grippers, "head": self.head, "base": self.base}


def send(writer: asyncio.StreamWriter, message: Message) -> None:
    # States that piled up for a daemon that does not read would be old by the time it did.
    if not writer.is_closing() and writer.transport.get_write_buffer_size() == 0:
        writer.write(json.dumps(message).encode() + b"\n")


async def serve(host: str, port: int) -> None:
    robot = Robot()
    writers: set[asyncio.StreamWriter] = set()

    async def converse(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        writers.add(writer)
        try:
            async for line in reader:
                try:
                    robot.obey(json.loads(line))
                except (ValueError, KeyError, TypeError) as error:
                    send(writer, {"op": "error", "message": f"The robot ignored a command: {error!r}"})
        except (ConnectionError, ValueError):
            pass  # The daemon is gone, or sent an endless line. It connects again by itself.
        finally:
            writers.remove(writer)
            writer.close()
            robot.stop_base("the connection ended")

    async with await asyncio.start_server(converse, host, port) as server:
        print(f"listening on tcp://{host}:{server.sockets[0].getsockname()[1]}", flush=True)
        while True:
            robot.step()
            for writer in writers:
                send(writer, robot.state())
            await asyncio.sleep(PERIOD)


def main() -> None:
    parser = argparse.ArgumentParser(description="A pretend robot on teleopd's line protocol.")
    parser.add_argument("--host", default="127.0.0.1", help="whoever reaches this address can move the robot")
    parser.add_argument("--port", type=int, default=7000)
    arguments = parser.parse_args()
    try:
        with contextlib.suppress(KeyboardInterrupt):
            asyncio.run(serve(arguments.host, arguments.port))
    except (OSError, OverflowError) as error:
        raise SystemExit(f"cannot listen: {error}; choose another --host or --port") from None


if __name__ == "__main__":
    main()
