package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What is expected at one port.
 *
 * @param label how messages name it, such as "left arm"
 * @param calibrationFile LeRobot's file for it, if the settings give its id
 * @param ownFiles the folder with LeRobot's files for arms of its kind
 * @param otherFiles the folder for leaders if this is a follower, and the other way round
 */
record ArmSettings(
        String label,
        BusProfile bus,
        PortChoice port,
        Optional<Path> calibrationFile,
        Path ownFiles,
        Path otherFiles) {}
