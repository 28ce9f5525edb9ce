"""A LeRobot camera of the type `pattern`: a white bar that crosses a red picture."""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from lerobot.cameras import Camera, CameraConfig


@CameraConfig.register_subclass("pattern")
@dataclass
class PatternCameraConfig(CameraConfig):  # type: ignore[misc]
    # While this file exists, reading hangs.
    hangs_while: Path | None = None


class PatternCamera(Camera):  # type: ignore[misc]
    def __init__(self, config: PatternCameraConfig) -> None:
        super().__init__(config)
        self.config = config
        self.connected = False

    @property
    def is_connected(self) -> bool:
        return self.connected

    @staticmethod
    def find_cameras() -> list[dict[str, Any]]:
        return []

    def connect(self, warmup: bool = True) -> None:
        self.connected = True

    def disconnect(self) -> None:
        self.connected = False

    def read_latest(self, max_age_ms: int = 500) -> Any:
        while self.config.hangs_while and self.config.hangs_while.exists():
            time.sleep(0.05)
        picture = np.full((self.height, self.width, 3), (200, 30, 30), np.uint8)
        bar = int(time.monotonic() * 100) % self.width
        picture[:, bar : bar + self.width // 16] = 255
        return picture

    def read(self) -> Any:
        time.sleep(1 / self.fps)
        return self.read_latest()

    def async_read(self, timeout_ms: float = 200) -> Any:
        return self.read()
