"""The units of LeRobot's own robots."""

from typing import Any

from .units import DEGREE, Description, Feature, Gripper

# The jaw's range in the URDF, and its angle at the greatest opening, in teleopd's profiles so100 and so101.
SO100_JAW = (-0.2, 2.0, 0.82)
SO101_JAW = (-0.174533, 1.74533, 0.85)
SO_OPEN_METRES = 0.04

SO_GRIPPERS = {
    "so_follower": {"left": "gripper"},
    "bi_so_follower": {"left": "left_gripper", "right": "right_gripper"},
    "lekiwi": {"left": "arm_gripper"},
    "lekiwi_client": {"left": "arm_gripper"},
}
LEKIWI_BASE = {"linear": Feature("x.vel"), "lateral": Feature("y.vel"), "angular": Feature("theta.vel", DEGREE)}

# The unit with `use_degrees=false`. None stands for -100 to 100, which is no angle.
WITHOUT_DEGREES = {
    **dict.fromkeys([*SO_GRIPPERS, "koch_follower", "omx_follower"]),
    **dict.fromkeys(["yam_follower", "bi_yam_follower"], "radians"),
    **dict.fromkeys(["openarm_follower", "bi_openarm_follower"], "degrees"),
    **dict.fromkeys(["rebot_b601_follower", "bi_rebot_b601_follower"], "degrees"),
}


def describe(name: str, arm_configs: list[Any], so100: bool) -> Description:
    """`name` is the robot class's. An unknown one gets an empty description."""
    description = Description()
    if name in WITHOUT_DEGREES:
        units = {"degrees" if getattr(arm, "use_degrees", True) else WITHOUT_DEGREES[name] for arm in arm_configs}
        description.units = units.pop() if len(units) == 1 else None
    closed, widest, fully_open = SO100_JAW if so100 else SO101_JAW
    for side, joint in SO_GRIPPERS.get(name, {}).items():
        jaw = Feature(f"{joint}.pos", (widest - closed) / 100, closed)
        description.joints[joint] = jaw
        description.grippers[side] = Gripper(jaw.key, SO_OPEN_METRES, open=(fully_open - closed) / jaw.scale)
    if name in ("lekiwi", "lekiwi_client"):
        description.base = dict(LEKIWI_BASE)
    return description
