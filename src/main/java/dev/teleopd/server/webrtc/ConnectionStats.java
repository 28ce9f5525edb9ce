package dev.teleopd.server.webrtc;

import java.util.OptionalDouble;

/**
 * The connections at one instant.
 *
 * @param roundTrip to the operator and back, in seconds, once it has been measured
 */
public record ConnectionStats(boolean operator, int viewers, OptionalDouble roundTrip) {}
