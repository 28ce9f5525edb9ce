package dev.teleopd.hardware.driver.sim;

/** A habit of real robots that the simulator can take on. */
public enum Flaw {
    /** The arms hang below their goals, and lower still with a block in the gripper. */
    SAG,
    /** They follow late. */
    LAG,
    /** Friction stops each joint short of its target. */
    STICK,
    /** Now and then a report is false. */
    LIE
}
