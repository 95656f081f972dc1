package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.graph.Colouring;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds which components of f depend on which unknowns, by moving unknowns and seeing which values change.
 *
 * <p>Moving them one by one would take n calls of f. Instead, the search knows the rows that depend on each
 * <em>range</em> of columns, and quarters the ranges level by level. Ranges that share no row are moved in the same
 * call, so a mesh takes some tens of calls for each level, and no level holds more pairs than the Jacobian has entries.
 */
final class SparsityDetector {
    /**
     * What a search has found.
     *
     * @param crowdedRows rows that were given up, and have only their diagonal in the layout
     */
    @SuppressWarnings("ArrayRecordComponent")
    public // Never compared.
    record Pattern(SparseLayout layout, int[] crowdedRows) {}

    /** Which entries are sought. */
    enum Aim {
        ALL_ENTRIES,

        /** A few rows are given up if they prove crowded. */
        ALL_BUT_CROWDED_ROWS,

        /** Only those that are not small beside the largest of their row: what a preconditioner needs. */
        STRONG_ENTRIES
    }

    private static final double STRONG_SHARE = 0.01;

    /**
     * Where nearly every row depends on each of so many ranges, rows have hundreds of entries all over the matrix. A
     * search that may be given up is given up there.
     */
    private static final int RANGES_TO_JUDGE = 64;

    private static final double FULL_SHARE = 0.99;

    private static final int QUARTERS = 4;

    /** A row takes a call of f for each of its entries, now and in every Jacobian. With more, it counts as crowded. */
    private static final int CROWDED = 200;

    /** GMRES makes up for rows that are left out, with an iteration for each at worst. */
    private static final int MOST_CROWDED_ROWS = 16;

    private final RunContext run;
    private final double time;
    private final List<ProbePoint> probes;
    private final Aim aim;

    /** For strong entries, the largest change of each row so far, at each probe. */
    private final double[][] largestChanges;

    private final double[] point;
    private final double[] response;
    private final boolean[] givenUp;

    /** The rows of each range. Range r starts at column r · width. */
    private CompressedLists ranges;

    private long width = 1;

    SparsityDetector(RunContext run, double time, List<ProbePoint> probes, Aim aim) {
        int size = run.size();
        this.run = run;
        this.time = time;
        this.probes = probes;
        this.aim = aim;
        this.largestChanges = new double[aim == Aim.STRONG_ENTRIES ? probes.size() : 0][size];
        this.point = new double[size];
        this.response = new double[size];
        this.givenUp = new boolean[size];
        this.ranges = new CompressedLists(new int[] {0, size}, Permutations.identity(size));
        while (width < size) {
            width *= QUARTERS;
        }
    }

    /** The given layout with what f depends on besides; empty as soon as that proves more than {@code mostEntries}. */
    Optional<Pattern> extend(SparseLayout known, long mostEntries) {
        while (width > 1) {
            if (!refine(mostEntries) || looksFull()) {
                return Optional.empty();
            }
            if (aim != Aim.ALL_ENTRIES) {
                giveUpCrowdedRows();
            }
        }
        IntList rows = new IntList();
        IntList columns = new IntList();
        for (int j = 0; j < ranges.count(); j++) {
            for (int k = ranges.starts[j]; k < ranges.starts[j + 1]; k++) {
                if (!givenUp[ranges.items[k]]) {
                    rows.add(ranges.items[k]);
                    columns.add(j);
                }
            }
        }
        int[] crowded =
                IntStream.range(0, givenUp.length).filter(i -> givenUp[i]).toArray();
        return Optional.of(new Pattern(known.with(rows.toArray(), columns.toArray()), crowded));
    }

    private boolean looksFull() {
        return aim == Aim.ALL_BUT_CROWDED_ROWS
                && ranges.count() >= RANGES_TO_JUDGE
                && ranges.items.length > FULL_SHARE * point.length * ranges.count();
    }

    /** Quarters the ranges, unless that makes too many pairs. */
    private boolean refine(long mostPairs) {
        width /= QUARTERS;
        CompressedLists colours = Colouring.of(ranges, point.length);
        // For each pair of a range and a row, a bit for each quarter on which the row depends.
        byte[] quarters = new byte[ranges.items.length];
        long pairs = 0;
        for (int colour = 0; colour < colours.count(); colour++) {
            int[] together = colours.get(colour);
            for (int quarter = 0; quarter < QUARTERS; quarter++) {
                for (int probe = 0; probe < probes.size(); probe++) {
                    pairs += test(probe, together, quarter, quarters);
                }
            }
            if (pairs > mostPairs) {
                return false;
            }
        }
        int[] starts = new int[(int) ((point.length + width - 1) / width) + 1];
        int[] rows = new int[(int) pairs];
        int count = 0;
        for (int range = 0; range < starts.length - 1; range++) {
            for (int k = ranges.starts[range / QUARTERS]; k < ranges.starts[range / QUARTERS + 1]; k++) {
                if ((quarters[k] >> (range % QUARTERS) & 1) != 0) {
                    rows[count++] = ranges.items[k];
                }
            }
            starts[range + 1] = count;
        }
        ranges = new CompressedLists(starts, rows);
        return true;
    }

    /** Moves one quarter of each of the given ranges, notes the rows that change, and returns how many are news. */
    private int test(int probeIndex, int[] together, int quarter, byte[] quarters) {
        ProbePoint probe = probes.get(probeIndex);
        Vectors.copy(probe.state, point);
        for (int range : together) {
            int from = (int) Math.min(point.length, ((long) range * QUARTERS + quarter) * width);
            System.arraycopy(probe.moved, from, point, from, (int) Math.min(width, point.length - from));
        }
        run.evaluate(time, point, response);
        int changed = 0;
        for (int range : together) {
            for (int k = ranges.starts[range]; k < ranges.starts[range + 1]; k++) {
                int i = ranges.items[k];
                if (counts(probeIndex, i, Math.abs(response[i] - probe.slope[i]))
                        && (quarters[k] >> quarter & 1) == 0) {
                    quarters[k] |= (byte) (1 << quarter);
                    changed++;
                }
            }
        }
        return changed;
    }

    /** Whether a change of a row shows a sought entry. NaN does. */
    private boolean counts(int probeIndex, int row, double change) {
        if (aim != Aim.STRONG_ENTRIES || !Double.isFinite(change)) {
            return change != 0;
        }
        double[] largest = largestChanges[probeIndex];
        largest[row] = Math.max(largest[row], change);
        return change > STRONG_SHARE * largest[row];
    }

    /** Takes the crowded rows out of the search, if they are few. */
    private void giveUpCrowdedRows() {
        int[] lengths = new int[point.length];
        for (int row : ranges.items) {
            lengths[row]++;
        }
        int[] crowded = IntStream.range(0, lengths.length)
                .filter(i -> lengths[i] > CROWDED || givenUp[i])
                .toArray();
        if (crowded.length == 0 || crowded.length > MOST_CROWDED_ROWS) {
            return;
        }
        for (int i : crowded) {
            givenUp[i] = true;
        }
        int[] starts = new int[ranges.starts.length];
        for (int range = 0; range < ranges.count(); range++) {
            long kept = Arrays.stream(ranges.items, ranges.starts[range], ranges.starts[range + 1])
                    .filter(i -> !givenUp[i])
                    .count();
            starts[range + 1] = starts[range] + (int) kept;
        }
        ranges = new CompressedLists(
                starts, Arrays.stream(ranges.items).filter(i -> !givenUp[i]).toArray());
    }
}
