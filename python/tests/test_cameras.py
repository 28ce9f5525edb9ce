import http.client
import socket
import threading
import time
import unittest
from unittest import mock

from teleopd_lerobot import cameras, mjpeg


class Camera:
    """Is missing at first, and later lost for a while. Its pictures are the number of its connection."""

    def __init__(self):
        self.connections = 0
        self.lost = False

    def connect(self):
        self.connections += 1
        if self.connections == 1:
            raise ConnectionError("no such device")

    def async_read(self, timeout_ms):
        time.sleep(0.002)
        if self.lost:
            self.lost = False
            raise TimeoutError("no frame")
        return b"picture %d" % self.connections

    def disconnect(self):
        pass


class CamerasTest(unittest.TestCase):
    def setUp(self):
        self.feed = mjpeg.Feed()
        self.listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        mjpeg.serve(self.listener, {"left wrist": self.feed}, bytes)

    def get(self, path, **headers):
        connection = http.client.HTTPConnection(*self.listener.getsockname(), timeout=10)
        connection.request("GET", path, headers=headers)
        return self.enterContext(connection.getresponse())

    def test_a_camera_that_fails_is_opened_again(self):
        self.enterContext(mock.patch.object(cameras, "RETRY_SECONDS", 0.01))
        camera, ending = Camera(), threading.Event()
        self.addCleanup(ending.set)
        with self.assertLogs(cameras.log) as logged:
            cameras.CameraReader("wrist", camera, self.feed, ending).start()
            stream = self.get("/left%20wrist")
            self.assertIn(b"picture 2\r\n", stream)
            camera.lost = True
            self.assertIn(b"picture 3\r\n", stream)
        self.assertIn("no such device", logged.output[0])

    def test_a_silent_camera_ends_its_stream_without_the_old_picture(self):
        self.enterContext(mock.patch.object(mjpeg, "MAX_SILENCE_SECONDS", 0.01))
        self.feed.publish(b"old")
        self.assertEqual(self.get("/left%20wrist").read(), b"")

    def test_other_names_and_foreign_hosts_are_refused(self):
        self.assertIn(b"The cameras are left wrist", self.get("/front").read())
        self.assertEqual(self.get("/left%20wrist", Host="robot.example").status, 403)
