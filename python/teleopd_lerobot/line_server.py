"""The line protocol's listening end, for one daemon at a time."""

import json
import logging
import select
import socket

from .units import Message

MAX_LINE_BYTES = 64 * 1024
MAX_UNACKNOWLEDGED_MILLISECONDS = 3000

log = logging.getLogger(__name__)

# Stands for the end of a connection among the received lines.
STOP: Message = {"op": "base", "linear": 0, "angular": 0}


class LineServer:
    def __init__(self, listener: socket.socket) -> None:
        self._listener = listener
        self._listener.setblocking(False)
        self._daemon: socket.socket | None = None
        self._unfinished = b""
        self._received: list[Message] = []

    def receive(self, timeout: float) -> list[Message]:
        """Waits for lines. A connection that ends, for whatever reason, leaves a stop for the base as its last."""
        sockets = [self._daemon, self._listener] if self._daemon else [self._listener]
        readable = select.select(sockets, [], [], 0 if self._received else max(0, timeout))[0]
        # The old connection goes first, as its end makes room for the new one.
        if self._daemon and self._daemon in readable:
            self._read(self._daemon)
        elif readable:
            self._accept()
        received, self._received = self._received, []
        return received

    def send(self, message: Message) -> None:
        if self._daemon:
            try:
                self._daemon.sendall(_encode(message))
            except OSError as error:
                self._hang_up("it does not read" if isinstance(error, BlockingIOError) else str(error))

    def close(self) -> None:
        self._hang_up("the bridge is ending")
        self._listener.close()

    def _accept(self) -> None:
        try:
            connection, address = self._listener.accept()
            connection.setblocking(False)
            if self._daemon:
                with connection:
                    connection.sendall(_encode({"op": "error", "message": "Another daemon is using this robot"}))
                return
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            # Or a daemon whose host has vanished would keep its place for a quarter of an hour.
            if hasattr(socket, "TCP_USER_TIMEOUT"):
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, MAX_UNACKNOWLEDGED_MILLISECONDS)
        except OSError:
            return
        log.info("The daemon has connected from %s", address[0])
        self._daemon, self._unfinished = connection, b""

    def _read(self, daemon: socket.socket) -> None:
        try:
            data = daemon.recv(MAX_LINE_BYTES)
            *lines, self._unfinished = (self._unfinished + data).split(b"\n")
            for line in filter(bytes.strip, lines):
                message = json.loads(line)
                if not isinstance(message, dict):
                    raise ValueError
                self._received.append(message)
        except OSError as error:
            self._hang_up(str(error))
        except (ValueError, RecursionError):
            # To read on would let any web page move the robot, with a command as the body of a request.
            self._hang_up("it sent a line that is no JSON object")
        else:
            if not data:
                self._hang_up("it closed the connection")
            elif len(self._unfinished) > MAX_LINE_BYTES:
                self._hang_up("it sent a line of over 64 KiB")

    def _hang_up(self, why: str) -> None:
        if self._daemon:
            log.info("The daemon is gone: %s", why)
            self._daemon.close()
            self._daemon = None
            self._received.append(STOP)


def _encode(message: Message) -> bytes:
    return json.dumps(message).encode() + b"\n"
