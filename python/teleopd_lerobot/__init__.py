"""Puts a LeRobot robot and its cameras behind teleopd's line protocol. The command is the only public interface."""


class SetupError(Exception):
    """Why the robot cannot be served, and what to do about it."""
