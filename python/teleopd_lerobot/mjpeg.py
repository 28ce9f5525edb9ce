"""Serves pictures as MJPEG streams, at /NAME."""

import contextlib
import ipaddress
import socket
import threading
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any
from urllib.parse import unquote, urlsplit

MAX_SILENCE_SECONDS = 3
MAX_CLIENTS = 16


class Feed:
    """A camera's newest picture. A client that is slow misses some."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._picture: Any = None

    def publish(self, picture: Any) -> None:
        with self._changed:
            self._picture = picture
            self._changed.notify_all()

    def next(self) -> Any:
        """None if the camera is silent. An old picture would pass for a live one."""
        with self._changed:
            return self._picture if self._changed.wait(MAX_SILENCE_SECONDS) else None


def serve(listener: socket.socket, feeds: dict[str, Feed], encode: Callable[[Any], bytes]) -> None:
    """Returns at once, and serves until the listener is closed."""
    local = ipaddress.ip_address(listener.getsockname()[0]).is_loopback
    seats = threading.Semaphore(MAX_CLIENTS)

    class Handler(BaseHTTPRequestHandler):
        timeout = MAX_SILENCE_SECONDS
        disable_nagle_algorithm = True

        def do_GET(self) -> None:
            feed = feeds.get(unquote(urlsplit(self.path).path[1:]))
            if local and not _is_local(self.headers.get("Host", "localhost")):
                # A web page can point a name of its own at this machine.
                self.send_error(HTTPStatus.FORBIDDEN, explain="Use localhost or its address")
            elif feed is None:
                self.send_error(HTTPStatus.NOT_FOUND, explain=f"The cameras are {', '.join(feeds)}")
            else:
                self.send_response(HTTPStatus.OK)
                self.send_header("Content-Type", "multipart/x-mixed-replace; boundary=frame")
                self.end_headers()
                while (picture := feed.next()) is not None:
                    jpeg = encode(picture)
                    head = b"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: %d\r\n\r\n" % len(jpeg)
                    self.wfile.write(head + jpeg + b"\r\n")

        def log_message(self, format: str, *args: Any) -> None:
            pass

    def converse(connection: socket.socket, address: Any) -> None:
        try:
            with connection, contextlib.suppress(OSError):
                Handler(connection, address, None)  # type: ignore[arg-type]
        finally:
            seats.release()

    def accept() -> None:
        with contextlib.suppress(OSError):
            while seats.acquire():
                threading.Thread(target=converse, args=listener.accept(), daemon=True).start()

    threading.Thread(target=accept, name="mjpeg", daemon=True).start()


def _is_local(host: str) -> bool:
    try:
        name = urlsplit(f"//{host}").hostname or ""
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False
