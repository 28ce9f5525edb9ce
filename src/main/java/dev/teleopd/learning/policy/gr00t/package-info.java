/** The GR00T protocol: MessagePack requests over ZeroMQ, at a {@code tcp://} address. */
package dev.teleopd.learning.policy.gr00t;
