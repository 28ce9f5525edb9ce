#!/usr/bin/env python3
"""Runs the program that BEHIND_LINK names in a network namespace of its own, at the far end of a bad link.

Not every kernel has netem, so this carries the packets between two TUN devices itself. The JSON file LINK_SETTINGS
says how badly, and may change at any time: delay and jitter (seconds, one way), loss (a share), bits_per_second, and
address.
"""

import collections
import ctypes
import fcntl
import json
import os
import random
import select
import struct
import subprocess
import sys
import time
from pathlib import Path

NEAR = "10.88.0.1"
TUNSETIFF = 0x400454CA
IFF_TUN_WITHOUT_HEADER = 0x1001
CLONE_NEWNET = 0x40000000
QUEUE_SECONDS = 0.2
POLL_SECONDS = 0.01


def ip(words: str) -> None:
    subprocess.run(["ip", *words.split()], check=True)


def open_tun(name: str) -> int:
    device = os.open("/dev/net/tun", os.O_RDWR)
    fcntl.ioctl(device, TUNSETIFF, struct.pack("16sH", name.encode(), IFF_TUN_WITHOUT_HEADER))
    ip(f"link set {name} up")
    return device


class Direction:
    """Packets keep their order, and wait in a queue of limited length for a line of limited speed."""

    def __init__(self, target: int) -> None:
        self.target = target
        self.waiting: collections.deque[tuple[float, bytes]] = collections.deque()
        self.line_free_at = 0.0

    def put(self, packet: bytes, link: dict[str, float], now: float) -> None:
        if random.random() < link["loss"] or self.line_free_at - now > QUEUE_SECONDS:
            return
        self.line_free_at = max(now, self.line_free_at) + 8 * len(packet) / link["bits_per_second"]
        self.waiting.append((self.line_free_at + link["delay"] + link["jitter"] * random.uniform(-1, 1), packet))

    def deliver(self, now: float) -> float:
        """Returns how long there is nothing to do."""
        while self.waiting and self.waiting[0][0] <= now:
            os.write(self.target, self.waiting.popleft()[1])
        return self.waiting[0][0] - now if self.waiting else POLL_SECONDS


def relay(near: int, far: int, settings: Path, program: int) -> None:
    directions = {near: Direction(far), far: Direction(near)}
    link = json.loads(settings.read_text())
    read_at = 0.0
    while os.getppid() == program:
        now = time.monotonic()
        if now - read_at > POLL_SECONDS:
            before, link, read_at = link, json.loads(settings.read_text()), now
            if link["address"] != before["address"]:
                ip("address flush dev far")
                # What the old address sent meanwhile must not arrive late, as if the link were still there.
                directions[far].waiting.clear()
                while select.select([far], [], [], 0)[0]:
                    os.read(far, 2048)
                take_address(link["address"])
        idle = min(POLL_SECONDS, *(direction.deliver(now) for direction in directions.values()))
        for device in select.select(list(directions), [], [], idle)[0]:
            directions[device].put(os.read(device, 2048), link, time.monotonic())


def take_address(address: str) -> None:
    ip(f"address add {address}/24 dev far")
    ip("route replace default dev far")


def main() -> None:
    settings = Path(os.environ["LINK_SETTINGS"])
    near = open_tun("wan")
    ip(f"address add {NEAR}/24 dev wan")
    if ctypes.CDLL(None).unshare(CLONE_NEWNET) != 0:
        raise SystemExit("bad_link: cannot make a network namespace")
    ip("link set lo up")
    far = open_tun("far")
    take_address(json.loads(settings.read_text())["address"])
    program = os.getpid()
    if os.fork() == 0:
        # Whoever waits for the program's pipes to close must not wait for the relay.
        for inherited in {1, 3, 4} - {near, far}:
            os.close(inherited)
        relay(near, far, settings, program)
    else:
        os.execv(os.environ["BEHIND_LINK"], [os.environ["BEHIND_LINK"], *sys.argv[1:]])


if __name__ == "__main__":
    main()
