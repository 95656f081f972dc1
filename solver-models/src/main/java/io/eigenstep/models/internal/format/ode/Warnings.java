package io.eigenstep.models.internal.format.ode;

import java.util.SortedMap;
import java.util.TreeMap;

/** Collects the warnings from reading an .ode file, at most one for each line. */
final class Warnings {
    private final SortedMap<Integer, String> byLine = new TreeMap<>();

    /**
     * Records a warning unless the line already has one. A line that expands to an array of equations could otherwise
     * produce thousands.
     */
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
