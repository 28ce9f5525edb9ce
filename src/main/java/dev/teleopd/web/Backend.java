package dev.teleopd.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.rtc.Signalling;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What the routes need from the rest of the daemon. None of it may block.
 *
 * @param emergencyStop latches with true, and releases with false
 * @param problems why the daemon is not healthy; empty if it is
 * @param info what the page must know before it connects
 */
public record Backend(
        Signalling signalling, Consumer<Boolean> emergencyStop, Supplier<List<String>> problems, ObjectNode info) {}
