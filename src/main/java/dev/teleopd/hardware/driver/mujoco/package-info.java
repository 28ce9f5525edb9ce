/** The profile's robot in the MuJoCo physics engine, at a table with a cube and a bin. */
package dev.teleopd.hardware.driver.mujoco;
