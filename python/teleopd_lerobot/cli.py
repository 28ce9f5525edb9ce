"""The command teleopd-lerobot."""

import contextlib
import logging
import os
import signal
import socket
import sys
import threading
import time
from typing import Any
from urllib.parse import quote

import cv2
from lerobot.cameras import make_cameras_from_configs
from lerobot.robots import make_robot_from_config

from . import SetupError, known_robots, mjpeg
from .bridge import Bridge
from .cameras import CameraReader
from .device import LeRobotDevice
from .line_server import LineServer
from .options import Options, arm_configs, is_so100, parse, take_cameras
from .units import Message, Units

# Their pictures come over their own link, and their configs only describe them.
REMOTE_CAMERAS = ("lekiwi_client", "sim")
JPEG_QUALITY = 85
STOP_CYCLES = 3

log = logging.getLogger(__name__)


def main() -> None:
    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%X", force=True)
    logging.getLogger(__package__).setLevel(logging.INFO)
    # A question from a robot must fail, and not wait for an answer that a service cannot give.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    try:
        run(parse())
    except SetupError as error:
        sys.exit(f"teleopd-lerobot: {error}")


def run(options: Options) -> None:
    """All that can be refused is refused before the robot is touched."""
    separate = options.cameras == "separate" and options.robot.type not in REMOTE_CAMERAS
    camera_configs = take_cameras(options.robot) if separate or options.cameras == "off" else {}
    try:
        cameras = make_cameras_from_configs(camera_configs) if separate else {}
        robot = make_robot_from_config(options.robot)
    except Exception as error:
        raise SetupError(f"cannot make the robot: {error}") from error
    known = known_robots.describe(robot.name, list(arm_configs(options.robot).values()), is_so100())
    units = Units(options.over(known), robot.action_features, robot.observation_features)
    observed = [name for name, shape in robot.observation_features.items() if _is_colour(shape)]
    feeds = {name: mjpeg.Feed() for name in [*cameras, *observed] if options.cameras != "off"}

    listener = _listen(options.host, options.port, "--port")
    flags = [f"--robot tcp://{_address(listener)}"]
    if feeds:
        camera_listener = _listen(options.host, options.camera_port, "--camera_port")
        flags += [f"--camera {name}=http://{_address(camera_listener)}/{quote(name, safe='')}" for name in feeds]
        mjpeg.serve(camera_listener, feeds, _jpeg)

    shown: dict[str, Any] = {}

    def show(observation: dict[str, Any]) -> None:
        for name in feeds.keys() & observation.keys():
            if observation[name] is not shown.get(name):
                shown[name] = observation[name]
                feeds[name].publish(shown[name])

    ending = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
        signal.signal(number, lambda *_: ending.set())
    device = LeRobotDevice(robot, show)
    readers = [CameraReader(name, camera, feeds[name], ending) for name, camera in cameras.items()]
    try:
        device.connect()
        for reader in readers:
            reader.start()
        print("Ready. Start the daemon with the robot's --profile, and:", *flags, flush=True)
        with contextlib.closing(LineServer(listener)) as server:
            _serve(device, units, server, 1 / options.fps, ending)
    finally:
        ending.set()
        device.disconnect()
    for reader in readers:
        reader.join(1)


def _serve(device: LeRobotDevice, units: Units, server: LineServer, period: float, ending: threading.Event) -> None:
    def tell(message: Message) -> None:
        if message["op"] == "error":
            log.warning("%s", message["message"])
        server.send(message)

    bridge = Bridge(device, units, tell)
    try:
        while not ending.is_set():
            due = time.monotonic() + period
            bridge.step(time.monotonic())
            while True:
                for command in server.receive(due - time.monotonic()):
                    bridge.obey(command, time.monotonic())
                if time.monotonic() >= due:
                    break
    finally:
        bridge.stop_base()
        for _ in range(STOP_CYCLES):
            bridge.step(time.monotonic())
            time.sleep(period)


def _listen(host: str, port: int, flag: str) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise SetupError(f"cannot listen on {host}:{port}: {error}; choose another --host or {flag}") from None


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _is_colour(feature: object) -> bool:
    return isinstance(feature, tuple) and len(feature) == 3 and feature[2] == 3


def _jpeg(rgb: Any) -> bytes:
    bgr = cv2.cvtColor(rgb, cv2.COLOR_RGB2BGR)
    return bytes(cv2.imencode(".jpg", bgr, [cv2.IMWRITE_JPEG_QUALITY, JPEG_QUALITY])[1])
