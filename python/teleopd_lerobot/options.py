"""The flags: LeRobot's own for the robot, and ours beside them."""

import contextlib
import dataclasses
import importlib
import pkgutil
import sys
from dataclasses import dataclass
from typing import Any

import lerobot.cameras
import lerobot.robots
from lerobot.configs import parser
from lerobot.robots import RobotConfig
from lerobot.utils.import_utils import register_third_party_plugins

from . import SetupError
from .units import Description

RELAX_FLAG = "disable_torque_on_disconnect"


@dataclass(kw_only=True)
class Options(Description):
    robot: RobotConfig
    # Whoever reaches this address can move the robot, and see its cameras.
    host: str = "127.0.0.1"
    port: int = 7000
    camera_port: int = 7001
    # separate: each is read by itself. robot: they stay part of its observations. off: none is opened.
    cameras: str = "separate"
    # How often the robot is read and commanded.
    fps: float = 60


def parse() -> Options:
    # A type is registered when its package is imported. One whose libraries are missing is not on offer.
    for family in (lerobot.robots, lerobot.cameras):
        for module in pkgutil.iter_modules(family.__path__, f"{family.__name__}."):
            with contextlib.suppress(ImportError):
                importlib.import_module(module.name)
    register_third_party_plugins()

    def parsed(options: Options) -> Options:
        return options

    try:
        options: Options = parser.wrap()(parsed)()
    except Exception as error:
        raise SetupError(_explain(error)) from error
    if options.cameras not in ("separate", "robot", "off"):
        raise SetupError(f"--cameras must be separate, robot or off, not {options.cameras}")
    if not 10 <= options.fps <= 200:
        raise SetupError(f"--fps must be from 10 to 200, not {options.fps:g}")
    # LeRobot's default lets the arm fall at the end.
    for prefix, config in arm_configs(options.robot).items():
        flag = f"--robot.{prefix and prefix + 'arm_config.'}{RELAX_FLAG}"
        if hasattr(config, RELAX_FLAG) and not any(word.startswith(flag) for word in sys.argv):
            setattr(config, RELAX_FLAG, False)
    return options


def _explain(error: BaseException) -> str:
    """The parser keeps the reason in the error's cause."""
    cause = error.__cause__ or error.__context__
    if isinstance(cause, UnicodeError):
        return "the file of --config_path is not in UTF-8; save it in that encoding"
    if isinstance(error, AttributeError) and any(word.startswith("--config_path") for word in sys.argv):
        return "the file of --config_path must hold keys and values, such as `robot: {type: koch_follower}`"
    return f"{error}{f': {cause}' if cause else ''}\nThe flags are as for lerobot-teleoperate; --help lists them"


def is_so100() -> bool:
    """Both SO arms have one config class, so only the flag tells them apart."""
    return any(word.removeprefix("--robot.type=") == "so100_follower" for word in sys.argv)


def arm_configs(robot: Any) -> dict[str, Any]:
    """By the prefix of their features: a pair's two, or else the robot's own."""
    fields = {field.name for field in dataclasses.fields(robot)}
    sides = [side for side in ("left", "right") if f"{side}_arm_config" in fields]
    return {f"{side}_": getattr(robot, f"{side}_arm_config") for side in sides} or {"": robot}


def take_cameras(robot: Any) -> dict[str, Any]:
    """Removes the cameras' configs from a robot's, and returns them by the names that its observations would use."""
    cameras: dict[str, Any] = {}
    for prefix, config in {"": robot, **arm_configs(robot)}.items():
        if getattr(config, "cameras", None):
            cameras |= {prefix + name: camera for name, camera in config.cameras.items()}
            config.cameras = {}
    return cameras
