package dev.teleopd.support;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Guesses what a misspelt name was meant to be. */
final class SpellingSuggestions {
    private static final int MAX_LISTED = 12;

    private SpellingSuggestions() {}

    static String advice(String given, Collection<String> known) {
        String typed = Text.shorten(given, 100).toLowerCase(Locale.ROOT);
        String nearest = known.stream()
                .min(Comparator.comparingInt(name -> distance(typed, name)))
                .orElse("");
        String guess = "did you mean \"" + nearest + "\"?";
        boolean close = distance(typed, nearest) <= Math.max(2, nearest.length() / 3);
        return close || known.size() > MAX_LISTED ? guess : guess + " The choices are " + String.join(", ", known);
    }

    /** Levenshtein's distance. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < b.length(); j++) {
                int replaced = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], row[j + 1]));
            }
        }
        return row[b.length()];
    }
}
