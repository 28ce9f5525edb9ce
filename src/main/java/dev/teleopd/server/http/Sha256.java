package dev.teleopd.server.http;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The one digest that this package uses. */
final class Sha256 {
    private Sha256() {}

    static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
