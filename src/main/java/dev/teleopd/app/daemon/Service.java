package dev.teleopd.app.daemon;

import java.util.List;

/** What answers on the port: the {@link Daemon}, or the {@link SetupService} in its place. */
public interface Service extends AutoCloseable {
    int port();

    WebAccess access();

    /** Grows for as long as its main thread runs. */
    long progress();

    /** Why it is not healthy; empty if it is. */
    List<String> problems();

    /** Whether the robot may be moving. */
    boolean isEngaged();

    @Override
    void close();
}
