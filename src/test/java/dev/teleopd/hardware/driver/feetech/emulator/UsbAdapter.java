package dev.teleopd.hardware.driver.feetech.emulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Serves a bus on a pseudo-terminal, to which a symbolic link points. The bus needs a clock that runs. */
public final class UsbAdapter implements AutoCloseable {
    private static final double IDLE_SECONDS = 0.05;

    /** A USB adapter hands over what came within one of its frames together. */
    private static final double FRAME_SECONDS = 0.001;

    private final EmulatedBus bus;
    private final Path link;
    private @Nullable Thread server;

    public UsbAdapter(EmulatedBus bus, Path link) throws IOException {
        this.bus = bus;
        this.link = link.toAbsolutePath();
        plug();
    }

    public EmulatedBus bus() {
        return bus;
    }

    /** Makes a new terminal, and the link to it. */
    public synchronized void plug() throws IOException {
        if (server != null) {
            return;
        }
        Files.createDirectories(link.getParent());
        if (Files.isSymbolicLink(link)) {
            Files.delete(link);
        }
        PseudoTerminal terminal = new PseudoTerminal();
        try {
            Files.createSymbolicLink(link, terminal.device());
        } catch (IOException e) {
            terminal.close();
            throw e;
        }
        server = new Thread(() -> serve(terminal), "bus-" + link.getFileName());
        server.setDaemon(true);
        server.start();
    }

    /** Takes the terminal and the link away. The servos keep their power, and carry on. */
    public synchronized void unplug() throws IOException {
        if (server == null) {
            return;
        }
        Files.deleteIfExists(link);
        server.interrupt();
        try {
            server.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        server = null;
    }

    private void serve(PseudoTerminal terminal) {
        PriorityQueue<EmulatedBus.Reply> waiting =
                new PriorityQueue<>(Comparator.comparingDouble(EmulatedBus.Reply::due));
        try (terminal) {
            while (!Thread.currentThread().isInterrupted()) {
                double wait = waiting.isEmpty()
                        ? IDLE_SECONDS
                        : waiting.element().due() - bus.clock().seconds();
                byte[] request = terminal.receive(Math.min(wait, IDLE_SECONDS));
                if (request.length > 0) {
                    bus.setBaud(terminal.baud());
                    waiting.addAll(bus.receive(request));
                } else {
                    bus.advance();
                }
                byte[] due = {};
                while (!waiting.isEmpty()
                        && waiting.element().due() <= bus.clock().seconds() + FRAME_SECONDS) {
                    due = Wire.join(due, waiting.remove().bytes());
                }
                if (due.length > 0) {
                    terminal.send(due);
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        unplug();
    }
}
