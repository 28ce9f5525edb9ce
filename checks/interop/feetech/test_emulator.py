"""The real lerobot against the emulated bus: if it works here, the emulator speaks the protocol that real arms do."""

import json
import math
import os
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from pathlib import Path

import pandas as pd
from lerobot.robots.lekiwi import LeKiwi, LeKiwiConfig
from lerobot.robots.so_follower import SO101Follower, SO101FollowerConfig
from lerobot.teleoperators.so_leader import SO101Leader, SO101LeaderConfig
from lerobot_arm import CENTRE
from servo_bus import MOTORS, eventually, servo_buses

TICKS_PER_RADIAN = 4096 / math.tau
RANGES = [3.83972, 3.49066, 3.38, 3.31612, None, 1.91986]


class Terminal:
    """One of LeRobot's commands, whose questions the test answers."""

    def __init__(self, test, *words):
        self.process = test.enterContext(
            subprocess.Popen(
                [sys.executable, "-um", *words], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
            )
        )
        test.addCleanup(self.process.kill)
        self.unread = ""
        patience = threading.Timer(300, self.process.kill)
        patience.start()
        test.addCleanup(patience.cancel)

    def expect(self, text):
        while text not in self.unread:
            more = os.read(self.process.stdout.fileno(), 65536).decode(errors="replace")
            assert more, f"It ended without saying {text!r}: {self.unread}"
            self.unread += more
        self.unread = self.unread.split(text, 1)[1]

    def enter(self):
        os.write(self.process.stdin.fileno(), b"\n")

    def finish(self):
        output = self.process.communicate(timeout=60)[0]
        assert self.process.returncode == 0, output.decode()


class EmulatorTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.file = self.folder / "arm.json"

    def start(self, kit):
        [bus] = self.enterContext(servo_buses(kit))
        if kit.endswith(":calibrated"):
            bus.save_calibration(self.file)
        return bus, {"port": bus.port, "id": "arm", "calibration_dir": self.folder}

    def test_new_servos_get_ids_a_calibration_and_goals(self):
        bus, where = self.start("mujoco:new")
        flags = ["--robot.type=so101_follower", *(f"--robot.{key}={value}" for key, value in where.items())]
        bus.command("set elbow_flex baud_index 4")
        terminal = Terminal(self, "lerobot.scripts.lerobot_setup_motors", *flags)
        for name in reversed(MOTORS):
            terminal.expect(f"'{name}' motor only")
            bus.command(f"attach-only {name}")
            terminal.enter()
        terminal.finish()
        for command in ["power-off", "attach-all", "power-on"]:
            bus.command(command)
        self.assertEqual(bus.each("id"), [1, 2, 3, 4, 5, 6])
        self.assertEqual(bus.command("get elbow_flex baud_index")["value"], 0)

        terminal = Terminal(self, "lerobot.scripts.lerobot_calibrate", *flags)
        terminal.expect("press ENTER....")
        middle = dict(zip(MOTORS, [0.05, -0.04, 0.03, 0, 0, 0.8], strict=True))
        bus.move(middle)
        terminal.enter()
        terminal.expect("MAX")
        self.assertEqual(bus.each("position"), [2047] * 6)
        for pose in [dict.fromkeys(MOTORS, -4), dict.fromkeys(MOTORS, 4), middle]:
            bus.move(pose)
            # Its table shows the reading.
            terminal.expect(f"| {bus.each('position')[0]:>6} |")
            terminal.expect("MAX")
        terminal.enter()
        terminal.finish()
        for command in ["power-off", "power-on"]:
            bus.command(command)
        saved = json.loads(self.file.read_text())
        self.assertEqual(saved, bus.calibration())
        for name, radians in zip(MOTORS, RANGES, strict=True):
            ticks = radians * TICKS_PER_RADIAN if radians else 4095
            self.assertAlmostEqual(saved[name]["range_max"] - saved[name]["range_min"], ticks, delta=1.5)

        goals = [30, -20, 10, 40, -60, 50]
        with SO101Follower(SO101FollowerConfig(**where)) as robot:
            robot.send_action({f"{name}.pos": goal for name, goal in zip(MOTORS, goals, strict=True)})
            time.sleep(1)
            eventually(lambda: max(map(abs, bus.each("speed"))) < 0.002)
            degrees = [math.degrees(angle) for angle in bus.each("angle")]
            seen = list(robot.get_observation().values())
            for i in range(5):
                self.assertAlmostEqual(seen[i], degrees[i], delta=0.15)
                self.assertAlmostEqual(degrees[i], goals[i], delta=3)
            self.assertGreater(degrees[2] - goals[2], 0.3, "the elbow sags")
            self.assertAlmostEqual(degrees[5], 45, delta=0.5)
        eventually(lambda: math.degrees(bus.each("angle")[2]) > degrees[2] + 10)

    def test_a_leader_reads_the_angles_that_a_hand_gives_it(self):
        bus, where = self.start("leader:calibrated")
        with SO101Leader(SO101LeaderConfig(**where)) as leader:
            angles = [-1.5, 0.4, -0.9, 1.1, 2.5, 4]
            bus.move(dict(zip(MOTORS, angles, strict=True)))
            for seen, true in zip(leader.get_action().values(), [*map(math.degrees, angles[:5]), 100], strict=True):
                self.assertAlmostEqual(seen, true, delta=0.15)
            self.assertEqual(bus.each("torque"), [False] * 6)

    def test_lerobot_notices_each_fault_and_recovers(self):
        bus, where = self.start("leader:calibrated")
        with SO101Leader(SO101LeaderConfig(**where)) as leader:
            before = leader.get_action()
            for fault, cure in [
                ("fault bad-checksum 1000 3", "fault lost 0"),
                ("fault short 1000 6", "fault lost 0"),
                ("detach wrist_flex", "attach wrist_flex"),
                ("power-off", "power-on"),
            ]:
                with self.subTest(fault):
                    bus.command(fault)
                    self.assertRaises(ConnectionError, leader.get_action)
                    bus.command(cure)
                    self.assertEqual(leader.get_action(), before)

    def test_lekiwi_drives_its_wheels(self):
        bus, where = self.start("lekiwi:calibrated")
        with LeKiwi(LeKiwiConfig(**where, cameras={})) as robot:
            arm = {key: 0.0 for key in robot.action_features}
            robot.send_action(arm | {"x.vel": 0.1})
            eventually(lambda: [round(s * TICKS_PER_RADIAN) for s in bus.each("speed")[6:]] == [-1129, 0, 1129])
            asked = {"x.vel": -0.05, "y.vel": 0.1, "theta.vel": 20}
            robot.send_action(arm | asked)
            time.sleep(1)
            seen = robot.get_observation()
            for key, value in asked.items():
                self.assertAlmostEqual(seen[key], value, delta=abs(value) / 100)
        eventually(lambda: bus.each("speed")[6:] == [0, 0, 0])

    def test_an_episode_is_recorded_and_replayed(self):
        bus, _ = self.start("mujoco:calibrated")
        root = self.folder / "dataset"
        bus.move(dict(zip(MOTORS, CENTRE, strict=True)))

        def run(*words):
            bus.command("writes")
            flags = ["--port", bus.port, "--calibration", self.file, "--root", root]
            done = subprocess.run([sys.executable, "lerobot_arm.py", *words, *flags], capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stderr)
            eventually(lambda: max(map(abs, bus.each("speed"))) < 0.002)
            goals = [
                write["value"] for write in bus.command("writes")["writes"] if write["register"] == "GOAL_POSITION"
            ]
            return goals, bus.each("position")

        recorded, end = run("record", "--camera", "front=160x120")
        info = json.loads((root / "meta/info.json").read_text())
        self.assertEqual(info["robot_type"], "so_follower")
        self.assertEqual(info["features"]["observation.images.front"]["shape"], [120, 160, 3])
        frames = pd.read_parquet(root / "data")
        self.assertEqual(len(recorded), 6 * len(frames))
        for feature in ["action", "observation.state"]:
            pan = [values[0] for values in frames[feature]]
            self.assertGreater(max(pan) - min(pan), 20)

        replayed, replayed_end = run("replay")
        for one, other in zip(recorded + end, replayed + replayed_end, strict=True):
            self.assertAlmostEqual(one, other, delta=2)
