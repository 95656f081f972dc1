package io.eigenstep.benchmarks;

import java.util.Arrays;
import java.util.List;

/** Times competing tasks in interleaved runs, so that a temporary slowdown of the machine affects them all alike. */
final class Stopwatch {
    private Stopwatch() {}

    /**
     * Returns the time of the fastest run of each task, in seconds.
     *
     * @param passes the number of passes over the list of tasks
     * @param sliceSeconds the time for which a task is repeated in each pass; the task runs at least once
     */
    static double[] fastest(List<Runnable> tasks, int passes, double sliceSeconds) {
        double[] best = new double[tasks.size()];
        Arrays.fill(best, Double.POSITIVE_INFINITY);
        for (int pass = 0; pass < passes; pass++) {
            for (int k = 0; k < best.length; k++) {
                double spent = 0;
                do {
                    long began = System.nanoTime();
                    tasks.get(k).run();
                    double seconds = secondsSince(began);
                    best[k] = Math.min(best[k], seconds);
                    spent += seconds;
                } while (spent < sliceSeconds);
            }
        }
        return best;
    }

    /** Returns the seconds that have passed since the given value of {@link System#nanoTime}. */
    static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
