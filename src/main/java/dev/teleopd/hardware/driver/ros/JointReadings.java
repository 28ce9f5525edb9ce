package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.geometry.Joint;
import dev.teleopd.support.BadMessageException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The newest value of each of the profile's joints, from messages that each name some of them. */
final class JointReadings {
    private static final double MAX_POSITION = 1e8;

    private final Set<String> wanted;
    private final double timeout;
    private final Map<String, TimedValue<Double>> readings = new HashMap<>();

    JointReadings(Set<String> wanted, double timeout) {
        this.wanted = wanted;
        this.timeout = timeout;
    }

    /**
     * Takes the usable positions, and returns for each wanted joint in the message whether it had one. rosbridge writes
     * what is not finite as null, or as a bare NaN or Infinity. An empty list of positions is no mistake.
     */
    Map<String, Boolean> accept(JsonNode names, JsonNode positions, long stamp, double now) throws BadMessageException {
        if (!names.isArray() || !positions.isArray() || (!positions.isEmpty() && positions.size() != names.size())) {
            throw new BadMessageException("it must have a position for each name");
        }
        Map<String, Boolean> usable = new LinkedHashMap<>();
        for (int i = 0; i < positions.size(); i++) {
            String name = names.get(i).asText();
            double position = positions.get(i).doubleValue();
            if (wanted.contains(name)) {
                boolean finite = positions.get(i).isNumber() && Math.abs(position) < MAX_POSITION;
                usable.put(name, finite);
                if (finite) {
                    readings.computeIfAbsent(name, first -> new TimedValue<>(position, stamp, now))
                            .update(position, stamp, now);
                }
            }
        }
        return usable;
    }

    /** Brings the joints that are known up to date from TF, wherever that is newer. */
    void updateFromTf(TfTree frames, Collection<Joint> joints) {
        for (Joint joint : joints) {
            get(joint.name())
                    .ifPresent(own -> frames.valueOf(joint, own.value()).ifPresent(own::updateFrom));
        }
    }

    Optional<TimedValue<Double>> get(String name) {
        return Optional.ofNullable(readings.get(name));
    }

    /** Every joint that has ever had a value. */
    Set<String> names() {
        return readings.keySet();
    }

    Map<String, Double> fresh(double now) {
        Map<String, Double> fresh = new HashMap<>();
        readings.forEach((name, reading) -> {
            if (reading.age(now) <= timeout) {
                fresh.put(name, reading.value());
            }
        });
        return fresh;
    }
}
