"""A LeRobot robot, as the bridge needs it. Only one thread may use it."""

import inspect
import logging
import numbers
import time
from collections.abc import Callable
from typing import Any

from . import SetupError, feetech

REOPEN_SECONDS = 0.5

log = logging.getLogger(__name__)


class LeRobotDevice:
    def __init__(self, robot: Any, show: Callable[[dict[str, Any]], None]) -> None:
        """`show` gets each whole observation, for the pictures in it."""
        self._robot = robot
        self._show = show
        self._last_observation: object = None
        self._reopen_at = 0.0
        arms = {f"{side}_": arm for side in ("left", "right") if (arm := getattr(robot, f"{side}_arm", None))}
        buses = {prefix: feetech.bus_of(part) for prefix, part in {"": robot, **arms}.items()}
        self._buses = {prefix: bus for prefix, bus in buses.items() if bus is not None}

    def connect(self) -> None:
        uncalibrated = SetupError(
            f"the robot is not calibrated, or not as its file in {self._robot.calibration_dir} says; "
            "check --robot.id, or run lerobot-calibrate with the same --robot flags"
        )
        try:
            if not all(map(feetech.is_calibrated, self._buses.values())):
                raise uncalibrated
            for bus in self._buses.values():
                feetech.hold_still(bus)
            if "calibrate" in inspect.signature(self._robot.connect).parameters:
                self._robot.connect(calibrate=False)
            else:
                self._robot.connect()
            # LeKiwi's client says None: its host has the calibration.
            if self._robot.is_calibrated not in (True, None):
                raise uncalibrated
        except SetupError:
            raise
        except EOFError:
            raise SetupError("the robot asks a question as it connects; run lerobot-calibrate first") from None
        except Exception as error:
            raise SetupError(f"cannot connect to the robot: {str(error).strip()}") from error
        self._reopen_at = time.monotonic() + REOPEN_SECONDS

    def observe(self) -> dict[str, float] | None:
        observation = self._robot.get_observation()
        # LeKiwi's client hands out its last observation again while its host is silent.
        if self._robot.name == "lekiwi_client" and (not observation or observation is self._last_observation):
            return None
        self._last_observation = observation
        self._show(observation)
        return _numbers(observation)

    def send(self, action: dict[str, float]) -> dict[str, float]:
        # Some robots take the values by their order.
        return _numbers(self._robot.send_action({key: action[key] for key in self._robot.action_features}) or {})

    def held_targets(self) -> dict[str, float] | None:
        if not self._buses:
            return None
        return {
            prefix + key: goal for prefix, bus in self._buses.items() for key, goal in feetech.held_targets(bus).items()
        }

    def reopen(self) -> None:
        if time.monotonic() > self._reopen_at:
            self._reopen_at = time.monotonic() + REOPEN_SECONDS
            for bus in self._buses.values():
                feetech.reopen(bus)

    def disconnect(self) -> None:
        try:
            if self._robot.is_connected:
                self._robot.disconnect()
        except Exception as error:
            log.warning("The robot failed to disconnect: %s", error)


def _numbers(values: dict[str, Any]) -> dict[str, float]:
    return {
        key: float(value)
        for key, value in values.items()
        if isinstance(value, numbers.Real) or getattr(value, "shape", None) == ()
    }
