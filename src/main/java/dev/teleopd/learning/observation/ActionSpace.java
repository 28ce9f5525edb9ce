package dev.teleopd.learning.observation;

/** What an action says of an arm. */
public enum ActionSpace {
    POSES,
    JOINTS
}
