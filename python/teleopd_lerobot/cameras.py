"""Reads each camera on a thread of its own. Inside the robot, one late picture would fail the whole observation."""

import contextlib
import logging
import threading
from typing import Any

from .mjpeg import Feed

RETRY_SECONDS = 1.0
MAX_WAIT_MILLISECONDS = 1000

log = logging.getLogger(__name__)


class CameraReader(threading.Thread):
    def __init__(self, name: str, camera: Any, feed: Feed, ending: threading.Event) -> None:
        super().__init__(name=name, daemon=True)
        self._camera = camera
        self._feed = feed
        self._ending = ending

    def run(self) -> None:
        problem = None
        while not self._ending.is_set():
            try:
                self._camera.connect()
                while not self._ending.is_set():
                    self._feed.publish(self._camera.async_read(timeout_ms=MAX_WAIT_MILLISECONDS))
                    problem = None
            except Exception as error:
                if str(error) != problem:
                    problem = str(error)
                    log.warning("The camera %s failed, and is tried again: %s", self.name, problem)
            with contextlib.suppress(Exception):
                self._camera.disconnect()
            self._ending.wait(RETRY_SECONDS)
