package io.eigenstep.models.internal.format.ode;

import java.util.SortedMap;
import java.util.TreeMap;

/** What a user should know of a file that could be read all the same. */
final class Warnings {
    private final SortedMap<Integer, String> byLine = new TreeMap<>();

    /** A line keeps its first warning, or an array would give thousands. */
    void add(Line line, String text) {
        byLine.putIfAbsent(line.number(), text);
    }

    boolean has(Line line) {
        return byLine.containsKey(line.number());
    }

    SortedMap<Integer, String> byLine() {
        return byLine;
    }
}
