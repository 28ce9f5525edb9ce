package dev.teleopd.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Json;
import dev.teleopd.support.PrivateFile;
import dev.teleopd.support.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The secret of each role, kept in a file that only its owner can read. */
public final class AccessCodes {
    private static final int VERSION = 1;
    /** Crockford's base 32, which has no letters that look alike. Sixteen of them make 80 bits. */
    private static final String ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    private static final int LENGTH = 16;
    private static final int MIN_LENGTH = 12;
    private static final SecureRandom RANDOM = new SecureRandom();

    private static final Logger LOG = LoggerFactory.getLogger(AccessCodes.class);

    private final Path file;
    private volatile Map<Role, String> codes;
    private boolean unreadable;

    private AccessCodes(Path file) {
        this.file = file;
        this.codes = read(file);
    }

    public static Path file(Path stateDirectory) {
        return stateDirectory.resolve("access-codes.json");
    }

    public static AccessCodes loadOrCreate(Path stateDirectory) {
        Path file = file(stateDirectory);
        if (!Files.exists(file)) {
            write(file, role -> newCode());
        }
        return new AccessCodes(file);
    }

    /** Replaces the codes of these roles. Renewing all of them also mends a damaged file. */
    public static AccessCodes renew(Path stateDirectory, Set<Role> roles) {
        write(
                file(stateDirectory),
                role -> roles.contains(role)
                        ? newCode()
                        : loadOrCreate(stateDirectory).code(role));
        return loadOrCreate(stateDirectory);
    }

    /** Reads the file again, and returns the roles whose codes have changed. While it is unreadable the old ones hold. */
    public synchronized Set<Role> refresh() {
        Map<Role, String> old = codes;
        try {
            codes = read(file);
            unreadable = false;
        } catch (ConfigException e) {
            if (!unreadable) {
                LOG.warn("The access codes stay as they were: {}", e.getMessage());
            }
            unreadable = true;
        }
        return Arrays.stream(Role.values())
                .filter(role -> !code(role).equals(old.get(role)))
                .collect(Collectors.toSet());
    }

    private static void write(Path file, Function<Role, String> codes) {
        ObjectNode stored = Json.object().put("version", VERSION);
        Arrays.stream(Role.values()).forEach(role -> stored.put(role.key(), codes.apply(role)));
        PrivateFile.write(file, stored.toPrettyString() + "\n");
    }

    private static Map<Role, String> read(Path file) {
        try {
            Map<Role, String> codes = parse(Json.parse(TextFile.read(file)));
            if (!Files.getPosixFilePermissions(file).stream()
                    .allMatch(permission -> permission.name().startsWith("OWNER"))) {
                Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
            }
            return codes;
        } catch (BadMessageException e) {
            throw new ConfigException(
                    file + ": " + e.reason() + "; mend it, or get new codes with: teleopd codes --renew", e);
        } catch (IOException e) {
            throw new ConfigException(file + " can be read by others; run chmod 600 on it", e);
        }
    }

    public String code(Role role) {
        return requireNonNull(codes.get(role));
    }

    /** Letter case, dashes and spaces do not matter. */
    Optional<Role> roleOfCode(String code) {
        return match(normalised(code), role -> normalised(code(role)));
    }

    Optional<Role> roleOfToken(String token) {
        return match(token, this::token);
    }

    /** The cookie's value. It outlives a restart, dies with its code, and does not reveal it. */
    String token(Role role) {
        return HexFormat.of().formatHex(digest("teleopd cookie " + normalised(code(role))));
    }

    /** Compares digests, and all of them, so that the time tells neither the length nor the role. */
    private static Optional<Role> match(String given, Function<Role, String> secrets) {
        Role found = null;
        for (Role role : Role.values()) {
            if (MessageDigest.isEqual(digest(given), digest(secrets.apply(role)))) {
                found = role;
            }
        }
        return Optional.ofNullable(found);
    }

    private static Map<Role, String> parse(JsonNode stored) throws BadMessageException {
        if (stored.path("version").asInt() != VERSION) {
            throw new BadMessageException("its version must be " + VERSION);
        }
        Map<Role, String> codes = new EnumMap<>(Role.class);
        for (Role role : Role.values()) {
            String code = stored.path(role.key()).asText("").strip();
            if (!code.matches("[ -~]*") || normalised(code).length() < MIN_LENGTH) {
                throw new BadMessageException(
                        "the " + role.key() + "'s code must have " + MIN_LENGTH + " or more ASCII letters or digits");
            }
            codes.put(role, code);
        }
        if (codes.values().stream().map(AccessCodes::normalised).distinct().count() < codes.size()) {
            throw new BadMessageException("the codes must differ");
        }
        return codes;
    }

    private static String newCode() {
        StringBuilder code = new StringBuilder();
        for (int i = 0; i < LENGTH; i++) {
            code.append(i > 0 && i % 4 == 0 ? "-" : "").append(ALPHABET.charAt(RANDOM.nextInt(ALPHABET.length())));
        }
        return code.toString();
    }

    private static String normalised(String code) {
        return code.toUpperCase(Locale.ROOT)
                .replaceAll("[\\s-]", "")
                .replace('O', '0')
                .replaceAll("[IL]", "1");
    }

    private static byte[] digest(String text) {
        return Sha256.sha256().digest(text.getBytes(UTF_8));
    }
}
