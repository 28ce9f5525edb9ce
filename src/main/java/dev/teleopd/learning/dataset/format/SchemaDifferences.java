package dev.teleopd.learning.dataset.format;

import dev.teleopd.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Says why the episodes of one dataset do not fit into another. */
public final class SchemaDifferences {
    private static final int MAX_NAMED = 6;

    private SchemaDifferences() {}

    /** Phrases about {@code found}; none if they fit. */
    public static List<String> between(DatasetInfo found, DatasetInfo wanted) {
        List<String> differences = new ArrayList<>();
        compare(differences, "the robot", Text.quote(found.robotType()), Text.quote(wanted.robotType()));
        compare(differences, "fps", found.fps(), wanted.fps());
        sets(differences, "it", keys(found), keys(wanted));
        for (Feature has : found.features()) {
            wanted.feature(has.key()).ifPresent(wants -> {
                compare(differences, has.key(), has.dtype(), wants.dtype());
                if (has.isVideo()) {
                    compare(differences, has.key(), found.codec(has), wanted.codec(wants));
                }
                if (has.isPicture()
                        || has.names().equals(wants.names())
                        || has.names().isEmpty()
                        || wants.names().isEmpty()) {
                    compare(differences, "the shape of " + has.key(), has.shape(), wants.shape());
                } else if (Set.copyOf(has.names()).equals(Set.copyOf(wants.names()))) {
                    differences.add(has.key() + " has another order: " + some(has.names()));
                } else if (!has.key().equals(Feature.CAPTURE_TIME)
                        || keys(found).equals(keys(wanted))) {
                    sets(differences, has.key(), has.names(), wants.names());
                }
            });
        }
        return differences;
    }

    private static List<String> keys(DatasetInfo info) {
        return info.features().stream().map(Feature::key).toList();
    }

    private static void compare(List<String> differences, String what, Object found, Object wanted) {
        if (!found.equals(wanted)) {
            differences.add(what + " is " + found + ", not " + wanted);
        }
    }

    private static void sets(List<String> differences, String what, List<String> found, List<String> wanted) {
        List<String> lacking =
                wanted.stream().filter(name -> !found.contains(name)).toList();
        List<String> further =
                found.stream().filter(name -> !wanted.contains(name)).toList();
        if (!lacking.isEmpty()) {
            differences.add(what + " lacks " + some(lacking));
        }
        if (!further.isEmpty()) {
            differences.add(what + " also has " + some(further));
        }
    }

    private static String some(List<String> names) {
        return names.size() <= MAX_NAMED
                ? String.join(", ", names)
                : String.join(", ", names.subList(0, MAX_NAMED)) + " and " + (names.size() - MAX_NAMED) + " more";
    }
}
