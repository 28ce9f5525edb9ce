package dev.teleopd.app.cli;

import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.support.Clock;
import picocli.CommandLine;

/** Tells on standard error how far long work has come. Short work stays silent. */
final class DatasetProgress implements ProgressListener, AutoCloseable {
    private final boolean terminal = CommandLine.Help.Ansi.AUTO.enabled();
    private final Clock clock = Clock.system();
    private final String doing;
    private double nextSeconds = 1;
    private boolean lineIsOpen;

    DatasetProgress(String doing) {
        this.doing = doing;
    }

    @Override
    public void update(int done, int total) {
        double now = clock.seconds();
        if (now < nextSeconds || done == total) {
            return;
        }
        nextSeconds = now + (terminal ? 0.2 : 5);
        String line = doing + ": " + done + " of " + total + " episodes, about "
                + Math.round(now / done * (total - done)) + " s left";
        System.err.print(terminal ? "\r\033[K" + line : line + "\n");
        lineIsOpen = terminal;
    }

    @Override
    public void close() {
        if (lineIsOpen) {
            System.err.print("\r\033[K");
        }
    }
}
