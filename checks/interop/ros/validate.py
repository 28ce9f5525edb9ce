"""Builds each message of a transcript as the real ROS 2 type, and takes it through CDR and back.

The tests' rosbridge stand-in has a table of types of its own, which is compared with the real ones too.
"""

import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np
from rosbags.interfaces import Nodetype
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

DISTRIBUTIONS = [Stores.ROS2_HUMBLE, Stores.ROS2_JAZZY]
# Astra's own type, which no distribution has.
JOINT_COMMAND = "astra_controller_interfaces/msg/JointCommand"
JOINT_COMMAND_FIELDS = "std_msgs/Header header\nstring[] name\nfloat64[] position_cmd"
# rosbags lacks ros2_control's types. These are the first fields of this one, which teleopd only reads.
CONTROLLER_STATE = "control_msgs/msg/JointTrajectoryControllerState"
CONTROLLER_STATE_FIELDS = "std_msgs/Header header\nstring[] joint_names\ntrajectory_msgs/JointTrajectoryPoint reference"


class MismatchError(Exception):
    pass


def require(condition: bool, problem: str) -> None:
    if not condition:
        raise MismatchError(problem)


def primitive(name: str, value: Any) -> Any:
    if name in ("string", "bool"):
        kind = str if name == "string" else bool
        require(value is None or type(value) is kind, f"{value!r} is no {name}")
        return value or kind()
    value = 0 if value is None else value
    if name.startswith("float"):
        require(type(value) in (int, float) and math.isfinite(value), f"{value!r} is no {name}")
        return float(value)
    require(type(value) is int and np.iinfo(name).min <= value <= np.iinfo(name).max, f"{value!r} is no {name}")
    return value


def build(store: Typestore, description: Any, value: Any) -> Any:
    """As rosbridge does it: a field that is left out (None) has its default, and an unknown one is refused."""
    node, detail = description
    if node == Nodetype.BASE:
        return primitive(detail[0], value)
    if node == Nodetype.NAME:
        given = {} if value is None else value
        fields = dict(store.fielddefs[detail][1])
        require(type(given) is dict and None not in given.values(), f"{value!r} is no {detail}")
        require(given.keys() <= fields.keys(), f"{detail} has no field {given.keys() - fields.keys()}")
        return store.types[detail](**{name: build(store, field, given.get(name)) for name, field in fields.items()})
    item, _ = detail
    require(value is None or type(value) is list, f"{value!r} is no list")
    items = [build(store, item, each) for each in value or []]
    return np.array(items, item[1][0]) if item[0] == Nodetype.BASE and item[1][0] != "string" else items


def contains(built: Any, sent: Any) -> bool:
    if isinstance(sent, dict):
        return all(contains(getattr(built, name), value) for name, value in sent.items())
    if isinstance(sent, list):
        return len(built) == len(sent) and all(map(contains, built, sent))
    return bool(built == sent)


def check_message(store: Typestore, kind: str, message: Any) -> None:
    built = build(store, (Nodetype.NAME, kind), message)
    back = store.deserialize_cdr(store.serialize_cdr(built, kind), kind)
    require(contains(back, message), f"{message} came back as {back}")


def check_run(store: Typestore, operations: list[dict[str, Any]]) -> set[str]:
    """Returns the types that were published or subscribed to."""
    advertised: dict[str, str] = {}
    published: set[str] = set()
    subscribed: set[str] = set()
    for operation in operations:
        if "type" in operation:
            require(operation["type"] in store.types, f"there is no type {operation['type']}")
        if operation["op"] == "advertise":
            advertised[operation["topic"]] = operation["type"]
        elif operation["op"] == "subscribe" and "type" in operation:
            subscribed.add(operation["type"])
        elif operation["op"] == "publish":
            check_message(store, advertised[operation["topic"]], operation["msg"])
            published.add(operation["topic"])
    require(published == advertised.keys(), f"nothing was published on {advertised.keys() - published}")
    return subscribed | set(advertised.values())


def spelling(description: Any) -> str:
    node, detail = description
    if node == Nodetype.BASE:
        return str(detail[0])
    return str(detail).rpartition("/")[2] if node == Nodetype.NAME else spelling(detail[0]) + "[]"


def check_stand_in(store: Typestore, definitions: dict[str, dict[str, str]]) -> None:
    for name, fields in definitions.items():
        real = {field: spelling(kind) for field, kind in store.fielddefs[name.replace("/", "/msg/")][1]}
        require(fields == real, f"the stand-in's {name} is {fields}, but the real one is {real}")


def check_that_mistakes_are_caught(store: Typestore) -> None:
    for mistake in [{"header": {"seq": 1}}, {"twist": {"linear": {"x": "1"}}}, {"header": {"stamp": {"sec": 0.5}}}]:
        try:
            check_message(store, "geometry_msgs/msg/TwistStamped", mistake)
        except MismatchError:
            continue
        raise MismatchError(f"the check accepts {mistake}")


def main() -> None:
    transcript = json.loads(Path(sys.argv[1]).read_text())
    for distribution in DISTRIBUTIONS:
        store = get_typestore(distribution)
        store.register(get_types_from_msg(JOINT_COMMAND_FIELDS, JOINT_COMMAND))
        store.register(get_types_from_msg(CONTROLLER_STATE_FIELDS, CONTROLLER_STATE))
        check_that_mistakes_are_caught(store)
        check_stand_in(store, transcript["definitions"])
        used = {kind for run in transcript["runs"] for kind in check_run(store, run)}
        require(used == set(transcript["kinds"]), f"no run uses {set(transcript['kinds']) - used}")
        count = sum(operation["op"] == "publish" for run in transcript["runs"] for operation in run)
        print(f"{distribution.value}: {count} messages and {len(used)} types are valid")


if __name__ == "__main__":
    try:
        main()
    except MismatchError as error:
        sys.exit(f"interop/ros: {error}")
