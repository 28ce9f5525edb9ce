package dev.teleopd.support;

import java.util.function.Consumer;

/** The doctor's findings, a line each, written as they are made. */
public final class DoctorReport {
    private final Consumer<String> lines;
    private int failures;
    private int warnings;

    public DoctorReport(Consumer<String> lines) {
        this.lines = lines;
    }

    public void ok(String subject, String finding) {
        write("ok", subject, finding);
    }

    /** Something that works, but not well, or that could not be checked. */
    public void warn(String subject, String findingAndAdvice) {
        warnings++;
        write("warn", subject, findingAndAdvice);
    }

    public void fail(String subject, String findingAndAdvice) {
        failures++;
        write("FAIL", subject, findingAndAdvice);
    }

    /** Runs a check whose refusals already name their fix. False if it was refused. */
    public boolean attempt(String subject, Runnable check) {
        try {
            check.run();
            return true;
        } catch (ConfigException | Failure e) {
            fail(subject, String.valueOf(e.getMessage()));
            return false;
        }
    }

    /** True if nothing failed. */
    public boolean conclude() {
        lines.accept("Failures: " + failures + ". Warnings: " + warnings + ". No command was sent to the robot.");
        return failures == 0;
    }

    private void write(String verdict, String subject, String finding) {
        lines.accept("%-4s  %-12s  %s".formatted(verdict, subject, Text.oneLine(finding, 1000)));
    }
}
