"""What needs no lerobot. `scripts/interop bridge` tests the rest."""

import math
import random
import socket
import unittest
from types import SimpleNamespace

from teleopd_lerobot import SetupError
from teleopd_lerobot.bridge import Bridge
from teleopd_lerobot.known_robots import describe
from teleopd_lerobot.line_server import STOP, LineServer
from teleopd_lerobot.units import Description, Feature, Gripper, Units

KEYS = ["arm_elbow_flex.pos", "arm_wrist_flex.pos", "arm_gripper.pos", "x.vel", "y.vel", "theta.vel"]
STILL = {"x.vel": 0, "y.vel": 0, "theta.vel": 0}
DRIVE = {"op": "base", "linear": 0.1, "lateral": -0.05, "angular": math.pi}


def lekiwi(given=None, **config):
    known = describe("lekiwi", [SimpleNamespace(**config)], so100=False)
    return Units((given or Description()).over(known), KEYS, KEYS)


class Robot:
    def __init__(self):
        self.measured = dict(zip(KEYS, [10.0, 20.0, 30.0, 0.0, 0.0, 0.0], strict=True))
        self.held = {}
        self.sent = []
        self.failure = None

    def observe(self):
        if self.failure:
            raise self.failure
        return dict(self.measured)

    def send(self, action):
        self.sent.append(action)
        return action

    def held_targets(self):
        return self.held

    def reopen(self):
        pass


class BridgeTest(unittest.TestCase):
    def setUp(self):
        self.robot = Robot()
        self.told = []
        self.now = 0
        self.bridge = Bridge(self.robot, lekiwi(), self.told.append)

    def run_for(self, seconds, *commands):
        for command in commands:
            self.bridge.obey(command, self.now)
        for _ in range(round(seconds / 0.02)):
            self.now += 0.02
            self.bridge.step(self.now)

    def velocities(self):
        return {key: self.robot.sent[-1][key] for key in STILL}

    def errors(self):
        return [message["message"] for message in self.told if message["op"] == "error"]

    def test_nothing_is_sent_before_a_command_and_then_all(self):
        self.robot.held = {"arm_gripper.pos": 5}
        self.run_for(0.1)
        self.run_for(0.1, STOP, {"op": "reset"}, {"op": "new"})
        self.assertEqual(self.robot.sent, [])
        self.robot.measured |= {"arm_wrist_flex.pos": 25, "x.vel": 0.2}
        self.run_for(0.02)
        self.run_for(0.02, {"op": "joints", "positions": {"arm_elbow_flex": math.pi / 2}})
        expected = {"arm_elbow_flex.pos": 90, "arm_wrist_flex.pos": 25, "arm_gripper.pos": 5} | STILL
        self.assertEqual(self.robot.sent, [expected])
        # A sagging joint must not pull its target down with it.
        self.robot.measured["arm_wrist_flex.pos"] = 26
        self.run_for(0.1)
        self.assertEqual(self.robot.sent[-1], expected)
        self.assertAlmostEqual(self.told[-1]["targets"]["joints"]["arm_wrist_flex"], math.radians(25))

    def test_the_base_stops_in_silence_and_at_a_bad_line(self):
        self.run_for(0.02)
        self.run_for(0.28, DRIVE)
        self.assertEqual(self.velocities(), {"x.vel": 0.1, "y.vel": -0.05, "theta.vel": 180})
        self.run_for(0.04)
        self.assertEqual(self.velocities(), STILL)
        self.run_for(0.02, DRIVE, DRIVE | {"linear": math.nan})
        self.assertEqual(self.velocities(), STILL)

    def test_a_robot_that_was_lost_stops_and_starts_from_where_it_is(self):
        self.run_for(0.02)
        self.robot.failure = ConnectionError("no status packet")
        self.told.clear()
        for _ in range(10):
            self.run_for(0.1, DRIVE, {"op": "joints", "positions": {"arm_elbow_flex": 1}})
        self.assertEqual(self.told, [{"op": "error", "message": "The robot failed: no status packet"}])
        self.assertEqual(self.velocities(), STILL)
        self.robot.failure = None
        self.robot.measured["arm_elbow_flex.pos"] = -40
        self.robot.sent.clear()
        self.run_for(0.04)
        self.assertEqual(self.robot.sent, [self.robot.measured])

    def test_a_gripper_keeps_its_squeeze_through_an_outage(self):
        self.robot.held = None
        self.run_for(0.02)
        self.run_for(0.02, {"op": "gripper", "side": "left", "opening": 0})
        self.robot.failure = TimeoutError()
        self.run_for(1)
        self.robot.failure = None
        self.run_for(0.02)
        self.run_for(0.02, {"op": "joints", "positions": {"arm_elbow_flex": 0}})
        self.assertEqual(self.robot.sent[-1]["arm_gripper.pos"], 0)

    def test_a_measurement_that_is_no_number_is_neither_reported_nor_sent(self):
        self.robot.measured["arm_wrist_flex.pos"] = math.nan
        self.run_for(0.1)
        self.run_for(0.1, DRIVE)
        self.assertEqual(self.robot.sent, [])
        self.assertEqual([message["op"] for message in self.told], ["error"])

    def test_a_command_that_does_not_fit_is_refused_whole(self):
        for command, cause in [
            ({"op": "joints", "positions": {"arm_elbow_flex": 1, "elbow": 1}}, "no joint elbow; the robot has arm_"),
            ({"op": "joints", "positions": {"arm_elbow_flex": "1"}}, "'1' is not a usable number"),
            ({"op": "joints", "positions": {"arm_elbow_flex": 10**400}}, "not a usable number"),
            ({"op": "joints"}, "must be an object"),
            ({"op": "gripper", "side": "right", "opening": 0}, "no right gripper"),
            ({"op": "head", "pan": 0, "tilt": 0}, "no head axis"),
            ({"op": "goal"}, "commands: joints"),
        ]:
            with self.subTest(cause):
                self.run_for(5.1)
                self.run_for(0.02, command)
                self.assertIn(cause, self.errors()[-1])
                self.assertEqual(self.robot.sent, [])


class UnitsTest(unittest.TestCase):
    def test_the_so_gripper_matches_the_profile(self):
        units = lekiwi()
        for opening, angle in [(0, -0.174533), (0.04, 0.85), (0.4, 0.85)]:
            state = units.state(units.targets({"op": "gripper", "side": "left", "opening": opening}))
            self.assertAlmostEqual(state["joints"]["arm_gripper"], angle)

    def test_a_described_joint_comes_back_as_it_was_sent(self):
        chance = random.Random(1)
        for _ in range(50):
            scale, offset, angle = (chance.uniform(-3, 3) for _ in range(3))
            units = lekiwi(Description(joints={"elbow": Feature("arm_elbow_flex.pos", scale, offset)}))
            action = units.targets({"op": "joints", "positions": {"elbow": angle}})
            self.assertAlmostEqual(action["arm_elbow_flex.pos"] * scale + offset, angle)
            self.assertAlmostEqual(units.state(action)["joints"].pop("elbow"), angle)
            self.assertNotIn("arm_elbow_flex", units.joints)

    def test_velocities_and_torques_of_joints_are_zero(self):
        keys = ["a.pos", "a.vel", "a.torque"]
        self.assertEqual(Units(Description("radians"), keys, keys).constants, {"a.vel": 0, "a.torque": 0})

    def test_nothing_is_guessed(self):
        self.assertRaisesRegex(SetupError, "use_degrees", lekiwi, use_degrees=False)
        for description, actions, cause in [
            (Description(), ["a.pos"], "unit of a.pos"),
            (Description("degree"), ["a.pos"], "degrees or radians"),
            (Description("degrees"), ["gripper.pos"], "size of gripper.pos"),
            (Description("degrees"), ["speed"], "action speed is unknown"),
            (Description("degrees"), ["b.pos"], "does not measure b.pos"),
            (Description(joints={"a": Feature("A.pos")}), ["a.pos"], "no action A.pos; it has a.pos"),
            (Description(joints={"a": Feature("a.pos", 0)}), ["a.pos"], "scale other than 0"),
            (Description("degrees", joints={"b": Feature("a.pos")}), ["a.pos", "b.pos"], "b.pos needs a name"),
            (Description(base={"linear": Feature("v", 1, 1)}), ["v"], "no offset"),
            (Description(base={"forward": Feature("v")}), ["v"], "not forward"),
            (Description(grippers={"left": Gripper("a.pos", 0.04, 5, 5)}), ["a.pos"], "differs from closed"),
            (Description(base={"linear": Feature("v")}, constants={"v": 1}), ["v"], "described twice"),
        ]:
            with self.subTest(cause):
                self.assertRaisesRegex(SetupError, cause, Units, description, actions, ["a.pos"])


class LineServerTest(unittest.TestCase):
    def setUp(self):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.server = LineServer(self.listener)
        self.addCleanup(self.server.close)
        self.daemon = self.connect()

    def connect(self):
        connection = self.enterContext(socket.create_connection(self.listener.getsockname(), timeout=5))
        self.assertEqual(self.server.receive(5), [])
        return connection

    def test_lines_may_come_in_pieces_and_the_end_stops_the_base(self):
        self.daemon.sendall(b'\xef\xbb\xbf{"op": "a"}\r\n\n{"op"')
        self.assertEqual(self.server.receive(5), [{"op": "a"}])
        self.daemon.sendall(b': "b"}\n')
        self.assertEqual(self.server.receive(5), [{"op": "b"}])
        self.daemon.close()
        self.assertEqual(self.server.receive(5), [STOP])

    def test_a_web_request_moves_nothing(self):
        self.daemon.sendall(b'POST / HTTP/1.1\r\n\r\n{"op": "base", "linear": 1}\n')
        self.assertEqual(self.server.receive(5), [STOP])

    def test_a_second_daemon_is_turned_away(self):
        self.assertIn(b"Another daemon", self.connect().recv(100))
        self.server.send({"op": "state"})
        self.assertEqual(self.daemon.recv(100), b'{"op": "state"}\n')
