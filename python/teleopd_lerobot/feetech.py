"""What LeRobot's own code leaves undone on a bus of Feetech servos. Each function takes a LeRobot motors bus."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

VELOCITY_MODE = 1


def bus_of(robot: Any) -> Any | None:
    bus = getattr(robot, "bus", None)
    models = [str(getattr(motor, "model", "")) for motor in getattr(bus, "motors", {}).values()]
    return bus if models and all(model.startswith("sts") for model in models) else None


@contextmanager
def _opened(bus: Any) -> Iterator[None]:
    bus.connect()
    try:
        yield
    finally:
        bus.disconnect(disable_torque=False)


def is_calibrated(bus: Any) -> bool:
    """The robot itself can tell only after its `connect`, which turns the torque on."""
    with _opened(bus):
        return bool(bus.is_calibrated)


def hold_still(bus: Any) -> None:
    """When its torque comes on, a servo may run to whatever goal it has: 0 after power-on."""
    with _opened(bus):
        for motor in bus.motors:
            if bus.read("Operating_Mode", motor) == VELOCITY_MODE:
                bus.write("Goal_Velocity", motor, 0)
            elif not bus.read("Torque_Enable", motor):
                here = bus.read("Present_Position", motor, normalize=False)
                bus.write("Goal_Position", motor, here, normalize=False)


def held_targets(bus: Any) -> dict[str, float]:
    holding = [motor for motor, torque in bus.sync_read("Torque_Enable").items() if torque]
    goals = bus.sync_read("Goal_Position", holding) if holding else {}
    return {f"{motor}.pos": float(goal) for motor, goal in goals.items()}


def reopen(bus: Any) -> None:
    """A replaced cable is a new device. The robot's own `connect` would turn the torque off and on."""
    if bus.is_connected:
        bus.disconnect(disable_torque=False)
    bus.connect(handshake=False)
    # Before 0.7, a port that failed in the middle of a request stays marked as busy.
    if hasattr(bus, "port_handler"):
        bus.port_handler.is_using = False
