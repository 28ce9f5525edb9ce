package dev.teleopd.testing;

import dev.teleopd.control.ControlOutputs;
import dev.teleopd.control.Notice;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.hardware.driver.tcp.LineProtocol;

/** Fails at a command that holds a number which is not finite. */
public final class FiniteOutputs implements ControlOutputs {
    @Override
    public void send(RobotCommand command) {
        if (LineProtocol.write(command, true).matches(".*(NaN|Infinity).*")) {
            throw new AssertionError("not finite: " + command);
        }
    }

    @Override
    public void report(Notice notice) {}
}
