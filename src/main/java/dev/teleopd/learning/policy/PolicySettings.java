package dev.teleopd.learning.policy;

import java.util.Optional;

/**
 * A policy server.
 *
 * @param address {@code SCHEME://HOST:PORT}
 * @param timeout for one answer, in seconds
 * @param fps the rate of the dataset that the policy was trained on
 */
public record PolicySettings(
        PolicyProtocol.Factory protocol, String address, Optional<String> token, double timeout, double fps) {}
