package io.eigenstep.benchmarks;

import java.util.HashMap;
import java.util.Map;

/**
 * The time that a run on one thread spends in parallel loops, by the number of parts of the loop, and the speed-up that
 * Amdahl's law predicts from it. A profile covers a whole run or all loops with one part count. Its children cover the
 * loops that are nested directly inside.
 */
final class LoopProfile {
    private final Map<Integer, LoopProfile> loopsByParts = new HashMap<>();

    /** The time covered by this profile, including that of the nested loops. */
    private long nanos;

    /** Returns the profile of the directly nested loops that have the given number of parts. */
    LoopProfile loops(int parts) {
        return loopsByParts.computeIfAbsent(parts, key -> new LoopProfile());
    }

    void add(long elapsedNanos) {
        nanos += elapsedNanos;
    }

    double seconds() {
        return nanos / 1e9;
    }

    /** Returns the fraction of the time that is spent in outermost loops with {@code min} to {@code max} parts. */
    double fractionInLoops(int min, int max) {
        return loopsByParts.entrySet().stream()
                .filter(entry -> min <= entry.getKey() && entry.getKey() <= max)
                .mapToDouble(entry -> (double) entry.getValue().nanos / nanos)
                .sum();
    }

    /** Returns the fraction of the time that is spent outside all parallel loops. */
    double serialFraction() {
        return 1 - fractionInLoops(0, Integer.MAX_VALUE);
    }

    /**
     * Predicts the speed-up on the given number of cores. The parts of a loop are taken to be equal, so n parts take
     * the time of ⌈n/cores⌉. If there are more cores than parts, the loops nested in each part use an equal share of
     * them.
     */
    double predictedSpeedUp(int cores) {
        return nanos / predictedNanos(cores);
    }

    private double predictedNanos(int cores) {
        double total = (double) nanos;
        for (Map.Entry<Integer, LoopProfile> entry : loopsByParts.entrySet()) {
            int parts = entry.getKey();
            LoopProfile loops = entry.getValue();
            int partsPerCore = (parts + cores - 1) / cores;
            total += loops.predictedNanos(Math.max(1, cores / parts)) * partsPerCore / parts - loops.nanos;
        }
        return total;
    }
}
