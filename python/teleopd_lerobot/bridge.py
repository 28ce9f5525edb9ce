"""Decides what the robot is sent, and what the daemon is told. It has no sockets, threads or clock of its own."""

import math
from collections.abc import Callable
from typing import Protocol

from .units import Message, Units

# The daemon repeats a velocity every 0.1 s or sooner.
MAX_BASE_SILENCE_SECONDS = 0.3
# After so long the daemon has disengaged, and the arm may have lost its power and fallen.
MAX_OUTAGE_SECONDS = 0.5
REPEAT_ERROR_SECONDS = 5.0


class Device(Protocol):
    """The robot. Any call may raise anything."""

    def observe(self) -> dict[str, float] | None:
        """Fresh measurements, or None if there are none yet."""

    def send(self, action: dict[str, float]) -> dict[str, float]:
        """Returns what the robot made of the action."""

    def held_targets(self) -> dict[str, float] | None:
        """The positions that its servos are holding, or None if it cannot tell."""

    def reopen(self) -> None:
        """Tries to get a lost robot back, without moving it."""


class Bridge:
    def __init__(self, device: Device, units: Units, tell: Callable[[Message], None]) -> None:
        self._device = device
        self._units = units
        self._tell = tell
        self._stopped = units.velocities({})
        self._velocities = self._stopped
        self._driven_at = -math.inf
        self._was_driven = False
        # Empty while the robot is lost.
        self._measured: dict[str, float] = {}
        self._measured_at = -math.inf
        self._targets: dict[str, float] = {}
        self._held: dict[str, float] = {}
        self._sending = False
        self._errors: dict[str, float] = {}

    def obey(self, command: Message, now: float) -> None:
        # What is asked of a lost robot must not happen when it comes back.
        if not self._measured:
            return
        try:
            if command.get("op") == "base":
                self.stop_base()
                self._velocities = self._units.velocities(command)
                self._driven_at = now
                self._sending |= self._velocities != self._stopped
            elif targets := self._units.targets(command):
                self._targets |= targets
                self._sending = True
        except ValueError as error:
            self._report(f"The robot ignored a command: {error}", now)

    def stop_base(self) -> None:
        self._velocities = self._stopped

    def step(self, now: float) -> None:
        if now - self._driven_at > MAX_BASE_SILENCE_SECONDS:
            self.stop_base()
        if self._measured and now - self._measured_at > MAX_OUTAGE_SECONDS:
            self._lose_robot(now)
        # Each is tried whatever became of the other: a base must stop although a servo of the arm is silent.
        self._attempt(self._send, now)
        self._attempt(lambda: self._observe(now), now)

    def _send(self) -> None:
        """In every cycle: packets get lost, and `max_relative_target` lets an action go only a part of the way."""
        if self._sending:
            self._targets = {key: self._measured[key] for key in self._units.positions} | self._targets
            self._was_driven |= self._velocities != self._stopped
            sent = self._device.send(self._targets | self._velocities | self._units.constants)
            self._held = {key: sent.get(key, target) for key, target in self._targets.items()}

    def _observe(self, now: float) -> None:
        if not self._measured:
            self._device.reopen()
        measured = self._device.observe()
        if measured is None:
            return
        if unusable := sorted(key for key in self._units.positions if not math.isfinite(measured.get(key, math.nan))):
            raise ValueError(f"it gave no number for {', '.join(unusable)}")
        if not self._measured:
            self._start_afresh()
        self._measured, self._measured_at = measured, now
        self._tell({"op": "state", **self._units.state(measured), "targets": self._units.state(self._held)})

    def _start_afresh(self) -> None:
        held = self._device.held_targets()
        if held is None:
            # A gripper must not let go of what it holds.
            grippers = {gripper.key for gripper in self._units.grippers.values()}
            held = {key: self._held[key] for key in grippers & self._held.keys()}
        self._held = {key: held[key] for key in self._units.positions & held.keys()}
        self._targets = dict(self._held)
        # The last stop may not have arrived.
        self._sending = self._was_driven

    def _lose_robot(self, now: float) -> None:
        if self._velocities != self._stopped:
            self.stop_base()
            self._attempt(self._send, now)
        self._measured = {}
        self._sending = False

    def _attempt(self, work: Callable[[], None], now: float) -> None:
        try:
            work()
        except Exception as error:
            self._report(f"The robot failed: {' '.join(str(error).split()) or type(error).__name__}", now)

    def _report(self, text: str, now: float) -> None:
        self._errors = {said: when for said, when in self._errors.items() if now - when < REPEAT_ERROR_SECONDS}
        # A text with a changing number in it is new each time.
        if text not in self._errors and len(self._errors) < 3:
            self._errors[text] = now
            self._tell({"op": "error", "message": text})
