package dev.teleopd.learning.dataset.write;

/**
 * One frame's numbers. The times are those of the real captures, in seconds since the episode began.
 *
 * @param cameraSeconds in the order of the schema's cameras
 * @param intervention whether a person has taken over from a policy
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
public record Row(float[] state, float[] action, double[] cameraSeconds, double stateSeconds, boolean intervention) {}
