package io.eigenstep.models.internal.text;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests a known name for a misspelt one ("did you mean ...?"), by Levenshtein edit distance. */
public final class Spelling {
    /**
     * Maximum edit distance between a misspelt name and the known name that is suggested for it. It is large enough for
     * a transposition of two letters, which counts as two edits. For a misspelt name of one or two characters, at most
     * one edit is allowed.
     */
    private static final int MAX_EDIT_DISTANCE = 2;

    private Spelling() {}

    /**
     * Returns a suffix for an error message that suggests the closest known name, or an empty string if no name is
     * close. Case is ignored, and ties go to a name that has the same letters in a different order.
     */
    public static String suggestion(String name, Stream<String> known) {
        String typed = name.toLowerCase(Locale.ROOT);
        LevenshteinDistance edits = new LevenshteinDistance(Math.min(MAX_EDIT_DISTANCE, (typed.length() + 1) / 2));
        return known.map(candidate -> Map.entry(candidate, edits.apply(typed, candidate.toLowerCase(Locale.ROOT))))
                .filter(near -> near.getValue() >= 0
                        && near.getValue()
                                < Math.max(typed.length(), near.getKey().length()))
                .min(Map.Entry.<String, Integer>comparingByValue()
                        .thenComparing(near -> !Arrays.equals(sortedLetters(typed), sortedLetters(near.getKey())))
                        .thenComparing(Map.Entry.comparingByKey()))
                .map(nearest -> "; did you mean " + ModelInputException.quote(nearest.getKey()) + "?")
                .orElse("");
    }

    private static int[] sortedLetters(String name) {
        return name.toLowerCase(Locale.ROOT).chars().sorted().toArray();
    }
}
