"""What a robot's features mean. LeRobot gives them names, but neither units nor roles."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import SetupError

Message = dict[str, Any]

DEGREE = math.pi / 180
RADIANS_PER_UNIT = {"degrees": DEGREE, "radians": 1.0}
BASE_AXES = ("linear", "lateral", "angular")
HEAD_AXES = ("pan", "tilt")
SIDES = ("left", "right")


@dataclass
class Feature:
    """teleopd's value is LeRobot's, times `scale`, plus `offset`."""

    key: str
    scale: float = 1.0
    offset: float = 0.0

    def read(self, values: Mapping[str, float]) -> float:
        return values[self.key] * self.scale + self.offset

    def write(self, value: object) -> dict[str, float]:
        return {self.key: (number(value) - self.offset) / self.scale}


@dataclass
class Gripper:
    """The feature is `closed` at an opening of 0, and `open` at one of `metres`."""

    key: str
    metres: float
    closed: float = 0.0
    open: float = 100.0

    @property
    def feature(self) -> Feature:
        scale = self.metres / (self.open - self.closed)
        return Feature(self.key, scale, -self.closed * scale)


@dataclass
class Description:
    """What the user's flags, or the table of known robots, say about a robot."""

    # degrees or radians: the unit of each NAME.pos that is not described below. It becomes the joint NAME.
    units: str | None = None
    # By the URDF's names: {elbow: {key: joint_3.pos, scale: 0.01745, offset: 0}}
    joints: dict[str, Feature] = field(default_factory=dict)
    # By side: {left: {key: gripper.pos, metres: 0.04, closed: 0, open: 100}}
    grippers: dict[str, Gripper] = field(default_factory=dict)
    # linear, lateral and angular, each like a joint, to metres or radians a second.
    base: dict[str, Feature] = field(default_factory=dict)
    # pan and tilt, each like a joint.
    head: dict[str, Feature] = field(default_factory=dict)
    # Values for the actions that teleopd has nothing to say about: {stiffness: 0.5}
    constants: dict[str, float] = field(default_factory=dict)

    def over(self, defaults: "Description") -> "Description":
        renamed = {joint.key for joint in self.joints.values()}
        moved = {gripper.key for gripper in self.grippers.values()}
        return Description(
            self.units or defaults.units,
            {name: joint for name, joint in defaults.joints.items() if joint.key not in renamed} | self.joints,
            {side: one for side, one in defaults.grippers.items() if one.key not in moved} | self.grippers,
            defaults.base | self.base,
            defaults.head | self.head,
            defaults.constants | self.constants,
        )


class Units:
    """Converts between lines and LeRobot's features. Each action is a position, a velocity or a constant."""

    def __init__(self, description: Description, actions: Collection[str], observations: Collection[str]) -> None:
        _check(description, actions)
        self.base = description.base
        self.head = description.head
        self.grippers = description.grippers
        self.joints = dict(description.joints)
        self.constants = dict(description.constants)
        self.positions = {one.key for one in (*self.joints.values(), *self.head.values())}
        self.positions |= {gripper.key for gripper in self.grippers.values()}
        described = self.positions | self.constants.keys() | {axis.key for axis in self.base.values()}
        for key in actions:
            if key not in described:
                self._add_by_name(key, description.units)
        if unmeasured := sorted(self.positions - set(observations)):
            raise SetupError(f"the robot does not measure {', '.join(unmeasured)}; give it a value in --constants")

    def _add_by_name(self, key: str, units: str | None) -> None:
        name, _, kind = key.rpartition(".")
        if kind in ("vel", "torque"):
            # Never the measured value, which would keep a moving joint moving.
            self.constants[key] = 0.0
        elif kind not in ("pos", "q"):
            raise SetupError(f"the action {key} is unknown; describe it in --joints, --base, --head or --constants")
        elif "gripper" in name:
            raise SetupError(
                f"the size of {key} is unknown; add --grippers='{{left: {{key: {key}, closed: 0, open: 100, "
                "metres: 0.04}}', with its side, its values at both ends, and the profile's gripper.open"
            )
        elif units is None:
            raise SetupError(
                f"the unit of {key} is unknown; add --robot.use_degrees=true if the robot has that flag, "
                "and otherwise --units=degrees, --units=radians or --joints"
            )
        elif name in self.joints:
            raise SetupError(f"{key} needs a name in --joints, since {name} stands for {self.joints[name].key}")
        else:
            self.joints[name] = Feature(key, RADIANS_PER_UNIT[units])
            self.positions.add(key)

    def targets(self, command: Message) -> dict[str, float]:
        """The positions that a line asks for. Raises ValueError if it does not fit the robot."""
        match command.get("op"):
            case "joints":
                positions = command.get("positions")
                if not isinstance(positions, dict):
                    raise ValueError("positions must be an object")
                return _write(self.joints, positions, "joint")
            case "gripper":
                gripper = self.grippers.get(str(command.get("side")))
                if gripper is None:
                    raise ValueError(f"there is no {command.get('side')} gripper; see --grippers")
                return gripper.feature.write(min(max(number(command.get("opening")), 0), gripper.metres))
            case "head":
                return _write(self.head, {axis: command.get(axis) for axis in HEAD_AXES}, "head axis")
            case "goal":
                raise ValueError("a LeRobot robot takes no poses; put `commands: joints` into the profile")
        return {}

    def velocities(self, command: Message) -> dict[str, float]:
        """All of the base's velocities. Those that the line leaves out are zero."""
        asked = {axis: command[axis] for axis in BASE_AXES if number(command.get(axis, 0)) != 0}
        return _write(self.base, dict.fromkeys(self.base, 0) | asked, "base axis")

    def state(self, values: Mapping[str, float]) -> Message:
        """The line protocol's fields, for those features that have a value."""
        grippers = {side: gripper.feature for side, gripper in self.grippers.items()}
        parts = {"joints": self.joints, "grippers": grippers, "head": self.head, "base": self.base}
        state: Message = {}
        for part, features in parts.items():
            if known := {name: feature.read(values) for name, feature in features.items() if feature.key in values}:
                state[part] = {"linear": 0, "angular": 0} | known if part == "base" else known
        return state


def number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e6:
        raise ValueError(f"{value!r:.40} is not a usable number")
    return float(value)


def _write(features: dict[str, Feature], values: Message, what: str) -> dict[str, float]:
    written: dict[str, float] = {}
    for name, value in values.items():
        if name not in features:
            raise ValueError(f"there is no {what} {name:.60}; the robot has {', '.join(features) or 'none'}")
        written |= features[name].write(value)
    return written


def _check(description: Description, actions: Collection[str]) -> None:
    if description.units not in (None, *RADIANS_PER_UNIT):
        raise SetupError(f"--units must be degrees or radians, not {description.units}")
    for flag, given, allowed in [
        ("grippers", set(description.grippers), SIDES),
        ("base", set(description.base), BASE_AXES),
        ("head", set(description.head), HEAD_AXES),
    ]:
        if unknown := sorted(given - set(allowed)):
            raise SetupError(f"--{flag} takes {', '.join(allowed)}, not {', '.join(unknown)}")
    if len(description.head) == 1:
        raise SetupError("--head needs both pan and tilt")
    for gripper in description.grippers.values():
        if gripper.open == gripper.closed or not gripper.metres > 0:
            raise SetupError(f"--grippers: {gripper.key} needs metres above 0, and an open that differs from closed")
    if any(axis.offset for axis in description.base.values()):
        raise SetupError("--base takes no offset, with which a stopped base would move")
    features = [*description.joints.values(), *description.base.values(), *description.head.values()]
    # Only a gripper or a head may be a joint as well.
    exclusive = [one.key for one in (*description.joints.values(), *description.base.values())]
    exclusive += description.constants
    if twice := sorted({key for key in exclusive if exclusive.count(key) > 1}):
        raise SetupError(f"{', '.join(twice)} is described twice")
    features += [gripper.feature for gripper in description.grippers.values()]
    for feature in features:
        if feature.scale == 0 or not math.isfinite(feature.scale + feature.offset):
            raise SetupError(f"{feature.key} needs a finite offset, and a finite scale other than 0")
    for key in [*(feature.key for feature in features), *description.constants]:
        if key not in actions:
            raise SetupError(f"the robot has no action {key}; it has {', '.join(actions)}")
