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
 * Performs sparsity detection for the Jacobian: finds which components of f depend on which unknowns, by perturbing
 * unknowns and observing which components change.
 *
 * <p>Perturbing the unknowns one at a time would take n evaluations of f. Instead, the detector records the rows that
 * depend on each contiguous <em>range</em> of columns, and splits every range into four, level by level. Ranges that
 * share no row are perturbed in the same evaluation. A mesh problem therefore needs some tens of evaluations per level,
 * and no level stores more (range, row) pairs than the Jacobian has nonzeros.
 */
final class SparsityDetector {
    /**
     * A detected sparsity pattern.
     *
     * @param denseRows the dense rows that were dropped from the detection; the layout has no detected entries for
     *     them, only the diagonal and any entries known beforehand
     */
    @SuppressWarnings("ArrayRecordComponent") // Instances are never compared with equals.
    public record Pattern(SparseLayout layout, int[] denseRows) {}

    /** Specifies which entries of the Jacobian are to be detected. */
    enum Aim {
        ALL_ENTRIES,

        /** All entries, except that a few rows may be omitted if they turn out to be dense. */
        ALL_BUT_DENSE_ROWS,

        /**
         * Only the entries that are not small compared with the largest of their row, as needed for a preconditioner.
         */
        STRONG_ENTRIES
    }

    /**
     * The threshold for detecting only the large entries of the Jacobian ({@link Aim#STRONG_ENTRIES}). When unknowns
     * are perturbed, a change in a component of f counts only if it exceeds this fraction of that component's largest
     * change so far at the same test point.
     */
    private static final double STRONG_FRACTION = 0.01;

    /**
     * Detection repeatedly splits the columns of the Jacobian into smaller ranges, and finds the rows that depend on
     * each range. This is the number of ranges needed before the Jacobian can be judged nearly dense; see
     * {@link #DENSE_FRACTION}. If nearly every row depends on each of so many ranges, the rows probably have hundreds
     * of entries, spread over the whole matrix.
     */
    private static final int MIN_RANGES_FOR_DENSITY_TEST = 64;

    /**
     * Detection repeatedly splits the columns of the Jacobian into smaller ranges. If the average row depends on more
     * than this fraction of the ranges, the Jacobian is judged nearly dense and the detection is abandoned. This test
     * applies only to {@link Aim#ALL_BUT_DENSE_ROWS}, and only once there are at least
     * {@link #MIN_RANGES_FOR_DENSITY_TEST} ranges.
     */
    private static final double DENSE_FRACTION = 0.99;

    /** The number of parts into which each range of columns is split at each level of the detection. */
    private static final int QUARTERS = 4;

    /**
     * The number of entries above which a row of the Jacobian counts as dense and may be omitted from the pattern.
     * While columns are still grouped in ranges, each range on which the row depends counts as one entry. Each entry of
     * a row costs at least one evaluation of f, during the detection and in every finite-difference Jacobian.
     */
    private static final int DENSE_ROW_LENGTH = 200;

    /**
     * The largest number of dense rows that may be omitted from the sparsity pattern. Once more rows than this are
     * dense, no further ones are omitted. GMRES compensates for omitted rows, at a cost of at most one iteration each.
     */
    private static final int MAX_DENSE_ROWS = 16;

    private final RunContext run;
    private final double time;
    private final List<ProbePoint> probes;
    private final Aim aim;

    /** For each test point and row, the largest change of f seen so far. Used only for {@link Aim#STRONG_ENTRIES}. */
    private final double[][] largestChanges;

    private final double[] point;
    private final double[] response;
    /** For each row of the Jacobian, whether it has been dropped from the detection because it is dense. */
    private final boolean[] omitted;

    /**
     * The columns of the Jacobian are divided into contiguous ranges of {@link #width} columns each. List r holds the
     * rows that depend on at least one column of range r.
     */
    private CompressedLists ranges;

    /**
     * The number of columns in each range at the current level of the detection, a power of four. The last range may be
     * shorter.
     */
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
        this.omitted = new boolean[size];
        this.ranges = new CompressedLists(new int[] {0, size}, Permutations.identity(size));
        while (width < size) {
            width *= QUARTERS;
        }
    }

    /**
     * Detects the dependencies of f, and returns their union with the known pattern. Returns empty as soon as more than
     * {@code maxEntries} entries are detected, or the Jacobian is recognized as nearly dense.
     */
    Optional<Pattern> extend(SparseLayout known, long maxEntries) {
        while (width > 1) {
            if (!refine(maxEntries) || looksDense()) {
                return Optional.empty();
            }
            if (aim != Aim.ALL_ENTRIES) {
                omitDenseRows();
            }
        }
        IntList rows = new IntList();
        IntList columns = new IntList();
        for (int j = 0; j < ranges.count(); j++) {
            for (int k = ranges.starts[j]; k < ranges.starts[j + 1]; k++) {
                if (!omitted[ranges.items[k]]) {
                    rows.add(ranges.items[k]);
                    columns.add(j);
                }
            }
        }
        int[] dense = IntStream.range(0, omitted.length).filter(i -> omitted[i]).toArray();
        return Optional.of(new Pattern(known.with(rows.toArray(), columns.toArray()), dense));
    }

    private boolean looksDense() {
        return aim == Aim.ALL_BUT_DENSE_ROWS
                && ranges.count() >= MIN_RANGES_FOR_DENSITY_TEST
                && ranges.items.length > DENSE_FRACTION * point.length * ranges.count();
    }

    /**
     * Splits each column range into four and finds the rows that depend on each part.
     *
     * @return false if that gives more than {@code maxPairs} (range, row) pairs
     */
    private boolean refine(long maxPairs) {
        width /= QUARTERS;
        CompressedLists colours = Colouring.of(ranges, point.length, run::checkCancellation);
        // One byte per (range, row) pair, with a bit set for each quarter of the range on which the row depends.
        byte[] quarters = new byte[ranges.items.length];
        long pairs = 0;
        for (int colour = 0; colour < colours.count(); colour++) {
            int[] together = colours.get(colour);
            for (int quarter = 0; quarter < QUARTERS; quarter++) {
                for (int probe = 0; probe < probes.size(); probe++) {
                    pairs += test(probe, together, quarter, quarters);
                }
            }
            if (pairs > maxPairs) {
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

    /**
     * Perturbs one quarter of each of the given column ranges in a single evaluation of f, and marks the rows that
     * change in {@code quarters}.
     *
     * @return the number of dependencies that were not marked before
     */
    private int test(int probeIndex, int[] together, int quarter, byte[] quarters) {
        run.checkCancellation();
        ProbePoint probe = probes.get(probeIndex);
        Vectors.copy(probe.state, point);
        for (int range : together) {
            int from = (int) Math.min(point.length, ((long) range * QUARTERS + quarter) * width);
            System.arraycopy(probe.perturbed, from, point, from, (int) Math.min(width, point.length - from));
        }
        run.evaluate(time, point, response);
        int changed = 0;
        for (int range : together) {
            for (int k = ranges.starts[range]; k < ranges.starts[range + 1]; k++) {
                int i = ranges.items[k];
                if (isSignificant(probeIndex, i, Math.abs(response[i] - probe.rhs[i]))
                        && (quarters[k] >> quarter & 1) == 0) {
                    quarters[k] |= (byte) (1 << quarter);
                    changed++;
                }
            }
        }
        return changed;
    }

    /** Returns whether a change in a row of f indicates an entry of the kind being detected. NaN always does. */
    private boolean isSignificant(int probeIndex, int row, double change) {
        if (aim != Aim.STRONG_ENTRIES || !Double.isFinite(change)) {
            return change != 0;
        }
        double[] largest = largestChanges[probeIndex];
        largest[row] = Math.max(largest[row], change);
        return change > STRONG_FRACTION * largest[row];
    }

    /** Drops the dense rows from the detection, unless there would be more than {@link #MAX_DENSE_ROWS} in all. */
    private void omitDenseRows() {
        int[] lengths = new int[point.length];
        for (int row : ranges.items) {
            lengths[row]++;
        }
        int[] dense = IntStream.range(0, lengths.length)
                .filter(i -> lengths[i] > DENSE_ROW_LENGTH || omitted[i])
                .toArray();
        if (dense.length == 0 || dense.length > MAX_DENSE_ROWS) {
            return;
        }
        for (int i : dense) {
            omitted[i] = true;
        }
        int[] starts = new int[ranges.starts.length];
        for (int range = 0; range < ranges.count(); range++) {
            long kept = Arrays.stream(ranges.items, ranges.starts[range], ranges.starts[range + 1])
                    .filter(i -> !omitted[i])
                    .count();
            starts[range + 1] = starts[range] + (int) kept;
        }
        ranges = new CompressedLists(
                starts, Arrays.stream(ranges.items).filter(i -> !omitted[i]).toArray());
    }
}
