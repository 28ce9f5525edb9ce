package dev.teleopd.hardware;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** A port that accepts connections and never answers, in the place of a robot or a camera that is switched off. */
final class SilentPeer implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());

    SilentPeer() throws IOException {}

    /** Points HOST and PORT here, and any other placeholder at nothing, so that no test reaches real hardware. */
    String fill(String example) {
        return example.replaceAll("[\\[\\]]", "")
                .replace("RIGHT", "RIGHT2")
                .replace("HOST", "127.0.0.1")
                .replace("PORT", "" + listener.getLocalPort())
                .replaceAll("[A-Z]{2,}", "absent");
    }

    static boolean hasPlaceholder(String example) {
        return example.matches(".*[A-Z]{2}.*");
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
