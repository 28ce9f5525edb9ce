"""An arm with names and units of its own, and a camera inside its observations. It is at each target at once."""

import json
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from lerobot.robots import Robot, RobotConfig

START = {"j1.pos": 0.0, "j2.pos": -300.0, "j3.pos": 100.0, "j4.pos": 1400.0, "j5.pos": -1520.0, "claw.pos": 0.2}


@RobotConfig.register_subclass("toy")
@dataclass
class ToyConfig(RobotConfig):  # type: ignore[misc]
    # Gets the newest action.
    log: Path | None = None
    asks: bool = False


class Toy(Robot):  # type: ignore[misc]
    config_class = ToyConfig
    name = "toy"
    is_connected = False
    is_calibrated = True

    def __init__(self, config: ToyConfig) -> None:
        super().__init__(config)
        self.config = config
        self.positions = dict(START)

    @property
    def action_features(self) -> dict[str, type]:
        return dict.fromkeys([*START, "j1.vel", "stiffness"], float)

    @property
    def observation_features(self) -> dict[str, Any]:
        return dict.fromkeys([*START, "j1.vel"], float) | {"eye": (120, 160, 3)}

    def connect(self, calibrate: bool = True) -> None:
        if calibrate or self.config.asks:
            input("Ready? ")
        self.is_connected = True

    def get_observation(self) -> dict[str, Any]:
        picture = np.full((120, 160, 3), (200, 30, 30), np.uint8)
        picture[:, int(time.monotonic() * 50) % 150 :][:, :10] = 255
        return {key: np.float32(value) for key, value in self.positions.items()} | {"j1.vel": 7.0, "eye": picture}

    def send_action(self, action: dict[str, float]) -> dict[str, float]:
        assert list(action) == list(self.action_features)
        self.positions = {key: action[key] for key in START}
        if self.config.log:
            self.config.log.with_suffix(".new").write_text(json.dumps(action))
            self.config.log.with_suffix(".new").replace(self.config.log)
        return action

    def disconnect(self) -> None:
        self.is_connected = False

    def calibrate(self) -> None:
        pass

    def configure(self) -> None:
        pass
