package io.eigenstep;

import java.util.Arrays;

/**
 * Tracks, for each column of an {@link AccuracyCheck}, whether the checked run has parted from the reference run.
 *
 * <p>A column parts when it has less than one correct digit. It rejoins once it has agreed for as long as it had been
 * apart. A fast transition that comes slightly early is thus soon forgotten, while two chaotic trajectories that pass
 * each other by chance stay apart.
 */
final class Disagreements {
    /** Two values disagree if they have fewer than this many digits in common. */
    static final double MIN_DIGITS = 1;

    /** The time at which each column parted, or NaN for a column that is not apart. */
    private final double[] since;
    /** The latest time at which each column had less than one correct digit. */
    private final double[] latest;

    Disagreements(int columns) {
        since = new double[columns];
        latest = new double[columns];
        Arrays.fill(since, Double.NaN);
    }

    /** Records the digits of a column at time t, and returns true if the column is apart at that time. */
    boolean update(int column, double t, double digits) {
        if (digits < MIN_DIGITS) {
            since[column] = Double.isNaN(since[column]) ? t : since[column];
            latest[column] = t;
        } else if (Math.abs(t - latest[column]) >= Math.abs(latest[column] - since[column])) {
            since[column] = Double.NaN;
        }
        return !Double.isNaN(since[column]);
    }

    /** Returns the time at which a column parted, or NaN if it is not apart. */
    double since(int column) {
        return since[column];
    }

    /** Returns the column that has been apart for longest in a run that began at {@code start}, or −1 if none is. */
    int earliest(double start) {
        int found = -1;
        for (int k = 0; k < since.length; k++) {
            if (!Double.isNaN(since[k]) && (found < 0 || Math.abs(since[k] - start) < Math.abs(since[found] - start))) {
                found = k;
            }
        }
        return found;
    }
}
