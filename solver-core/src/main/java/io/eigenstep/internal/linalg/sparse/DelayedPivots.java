package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.dense.RealRecursiveLu;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Threshold pivoting with delayed pivots (Duff and Reid, ACM TOMS 9, 1983), used to adapt an {@link AssemblyTree} to
 * the values of a matrix. A trial factorization visits the fronts (dense frontal matrices) from the leaves to the root.
 * An unknown that has no stable pivot in its front is passed on, with one row, to the parent front.
 *
 * <p>The trial keeps no factors. Its result is the front in which each unknown was eliminated, and a row
 * permutation. {@link MultifrontalLu} can then factorize this matrix and similar ones with a fixed structure, in
 * parallel and without allocating memory.
 */
final class DelayedPivots {
    /** The result of a trial factorization. */
    enum Outcome {
        /** Every unknown was eliminated with a stable pivot. */
        STABLE,
        /** A column has no nonzero, finite pivot in any row. */
        SINGULAR,
        /** The delays enlarged the fronts beyond the limit on work or memory. */
        TOO_COSTLY
    }

    /**
     * The largest magnitude of an entry of L for which a pivot is not delayed. It is well below the magnitude that
     * {@link SparseLu} accepts, so that the adapted tree remains usable when the matrix changes moderately.
     */
    private static final double MAX_MULTIPLIER = 16;

    /**
     * The number of attempts to find a stable subset of a front's pivots before all of them are delayed. Delaying an
     * unknown removes a row from the pivot search, which changes the other pivots, so one attempt is not always enough.
     */
    private static final int MAX_ATTEMPTS = 8;

    /**
     * The Schur complement that a front passes to its parent.
     *
     * @param rows the matrix row that each row of the Schur complement belongs to
     * @param unknowns the unknown that each column belongs to
     * @param delayed the number of leading unknowns whose elimination the front has delayed
     */
    @SuppressWarnings("ArrayRecordComponent") // Instances are never compared.
    private record Contribution(int[] rows, int[] unknowns, int delayed, double[][] columns) {
        static final Contribution EMPTY = new Contribution(new int[0], new int[0], 0, new double[0][]);
    }

    private final AssemblyTree tree;
    private final double[] values;
    private final Workers workers;
    private final Contribution[] contributions;

    /** The unknowns in the order of their elimination. */
    private final IntList ordering = new IntList();

    /** The number of unknowns that each front has eliminated. */
    private final int[] pivotCounts;

    /** For each unknown, the matrix row that is eliminated or delayed together with it. */
    private final int[] pairedRows;

    // The index within the current front of each matrix row and of each unknown.
    private final int[] rowPositions;
    private final int[] columnPositions;

    private double[][] columns = {};
    private RealRecursiveLu elimination;

    /**
     * Prepares a trial factorization of the matrix with the given stored entries, whose rows should be equilibrated.
     */
    DelayedPivots(AssemblyTree tree, double[] values, Workers workers) {
        this.tree = tree;
        this.values = values;
        this.workers = workers;
        contributions = new Contribution[tree.frontCount()];
        pivotCounts = new int[tree.frontCount()];
        pairedRows = Permutations.identity(tree.ordering.length);
        rowPositions = new int[pairedRows.length];
        columnPositions = new int[pairedRows.length];
        elimination = new RealRecursiveLu(1, tree.operations, workers);
    }

    /**
     * Runs the trial factorization. May be called only once.
     *
     * @param maxWork the limit on the estimated work of one factorization with the adapted tree, in memory-bound
     *     operations
     * @param maxBytes the limit on the workspace of the trial
     */
    Outcome run(double maxWork, double maxBytes) {
        double work = 0;
        double stackEntries = 0;
        for (int front = 0; front < tree.frontCount(); front++) {
            workers.checkCancellation();
            int[] unknowns = unknownsWithDelayed(front);
            int candidates = unknowns.length - tree.borderSize(front);
            int capacity = Math.max(columns.length, unknowns.length + RealRecursiveLu.paddedOrder(0, 1));
            if (work + Supernodes.factorWork(candidates, tree.borderSize(front)) > maxWork
                    || Double.BYTES * (stackEntries + 2.0 * capacity * capacity) > maxBytes) {
                return Outcome.TOO_COSTLY;
            }
            reserve(capacity);
            int count = eliminateStablePivots(front, unknowns, candidates);
            if (count < 0) {
                return Outcome.SINGULAR;
            }
            for (int child : tree.children.get(front)) {
                stackEntries -= Math.pow(contributions[child].rows().length, 2);
                contributions[child] = Contribution.EMPTY;
            }
            storeResult(front, unknowns, candidates, count);
            stackEntries += Math.pow(unknowns.length - count, 2);
            work += Supernodes.factorWork(count, unknowns.length - count);
        }
        return Outcome.STABLE;
    }

    private void reserve(int order) {
        if (order > columns.length) {
            columns = new double[order][order];
            elimination = new RealRecursiveLu(order, tree.operations, workers);
        }
    }

    /** Returns the unknowns of a front: its own pivots, then those that its children delayed, then its border. */
    private int[] unknownsWithDelayed(int front) {
        int[] own = tree.unknowns[front];
        IntList all = new IntList();
        Arrays.stream(own, 0, tree.pivotCounts[front]).forEach(all::add);
        for (int child : tree.children.get(front)) {
            Arrays.stream(contributions[child].unknowns(), 0, contributions[child].delayed())
                    .forEach(all::add);
        }
        Arrays.stream(own, tree.pivotCounts[front], own.length).forEach(all::add);
        return all.toArray();
    }

    /**
     * Eliminates those of the first {@code candidates} unknowns of a front that have stable pivots, and moves them to
     * the start of {@code unknowns}. Leaves the Schur complement in {@link #columns}.
     *
     * @return the number of unknowns eliminated, or −1 if the matrix is singular
     */
    private int eliminateStablePivots(int front, int[] unknowns, int candidates) {
        int count = candidates;
        for (int attempt = 1; count > 0; attempt++) {
            assemble(front, unknowns, count);
            if (elimination.eliminate(columns, new int[count], count, unknowns.length)
                    && elimination.largestMultiplier() <= MAX_MULTIPLIER) {
                return count;
            }
            if (count == unknowns.length) {
                return -1;
            }
            assemble(front, unknowns, count);
            count = attempt == MAX_ATTEMPTS ? 0 : moveUnstableToEnd(unknowns, count, attempt > 1);
        }
        if (count == 0) {
            assemble(front, unknowns, 0);
        }
        return count;
    }

    private void assemble(int front, int[] unknowns, int pivotCount) {
        int paddedOrder = RealRecursiveLu.paddedOrder(pivotCount, unknowns.length);
        for (int j = 0; j < paddedOrder; j++) {
            Arrays.fill(columns[j], 0, paddedOrder, 0);
        }
        for (int k = 0; k < unknowns.length; k++) {
            rowPositions[pairedRows[unknowns[k]]] = k;
            columnPositions[unknowns[k]] = k;
        }
        int[] own = tree.unknowns[front];
        int[] entries = tree.entries[front];
        for (int k = 0; k < entries.length; k += 3) {
            columns[columnPositions[own[entries[k + 2]]]][rowPositions[own[entries[k + 1]]]] = values[entries[k]];
        }
        for (int child : tree.children.get(front)) {
            int[] passed = contributions[child].unknowns();
            int[] rows = Permutations.gather(rowPositions, contributions[child].rows());
            for (int j = 0; j < passed.length; j++) {
                double[] source = contributions[child].columns()[j];
                double[] target = columns[columnPositions[passed[j]]];
                for (int i = 0; i < passed.length; i++) {
                    target[rows[i]] += source[i];
                }
            }
        }
    }

    /**
     * Factorizes the first {@code count} columns of the assembled front with partial pivoting among their rows,
     * skipping each column whose pivot fails the threshold test. Reorders the first {@code count} unknowns so that
     * those of the skipped columns come last.
     *
     * @param mayExchangeRows false if a skipped unknown keeps its row, which preserves structural symmetry; true if it
     *     is paired with a row that held no pivot
     * @return the number of columns that were not skipped, or −1 if a column proves the matrix singular
     */
    private int moveUnstableToEnd(int[] unknowns, int count, boolean mayExchangeRows) {
        int order = unknowns.length;
        boolean[] skipped = new boolean[count];
        boolean[] isPivotRow = new boolean[count];
        for (int j = 0; j < count; j++) {
            workers.checkCancellation();
            double[] column = columns[j];
            double largest = 0;
            double pivot = 0;
            int pivotRow = 0;
            for (int i = 0; i < order; i++) {
                largest = Math.max(largest, Math.abs(column[i]));
                if (i < count && (mayExchangeRows || !skipped[i]) && Math.abs(column[i]) > Math.abs(pivot)) {
                    pivot = column[i];
                    pivotRow = i;
                }
            }
            if (largest == 0 || !Double.isFinite(largest)) {
                return -1;
            }
            if (largest > MAX_MULTIPLIER * Math.abs(pivot)) {
                skipped[j] = true;
                continue;
            }
            isPivotRow[pivotRow] = true;
            for (int later = j + 1; later < count; later++) {
                subtractMultiple(column, pivotRow, columns[later], order);
            }
        }
        if (mayExchangeRows) {
            exchangeRows(unknowns, skipped, isPivotRow);
        }
        int[] stable = IntStream.range(0, count)
                .filter(j -> !skipped[j])
                .map(j -> unknowns[j])
                .toArray();
        int[] unstable = IntStream.range(0, count)
                .filter(j -> skipped[j])
                .map(j -> unknowns[j])
                .toArray();
        System.arraycopy(stable, 0, unknowns, 0, stable.length);
        System.arraycopy(unstable, 0, unknowns, stable.length, unstable.length);
        return stable.length;
    }

    /** Changes {@link #pairedRows} as little as possible so that no skipped unknown is paired with a pivot row. */
    private void exchangeRows(int[] unknowns, boolean[] skipped, boolean[] isPivotRow) {
        int partner = 0;
        for (int j = 0; j < skipped.length; j++) {
            if (skipped[j] && isPivotRow[j]) {
                while (skipped[partner] || isPivotRow[partner]) {
                    partner++;
                }
                int row = pairedRows[unknowns[j]];
                pairedRows[unknowns[j]] = pairedRows[unknowns[partner]];
                pairedRows[unknowns[partner++]] = row;
            }
        }
    }

    /** Subtracts from {@code target} the multiple of {@code column} that makes its entry in the pivot row zero. */
    private static void subtractMultiple(double[] column, int pivotRow, double[] target, int order) {
        double factor = target[pivotRow] / column[pivotRow];
        if (factor != 0) {
            for (int i = 0; i < order; i++) {
                target[i] -= factor * column[i];
            }
        }
        target[pivotRow] = 0;
    }

    private void storeResult(int front, int[] unknowns, int candidates, int count) {
        int order = unknowns.length;
        Arrays.stream(unknowns, 0, count).forEach(ordering::add);
        pivotCounts[front] = count;
        double[][] complement = new double[order - count][];
        Arrays.setAll(complement, j -> Arrays.copyOfRange(columns[count + j], count, order));
        int[] remaining = Arrays.copyOfRange(unknowns, count, order);
        contributions[front] =
                new Contribution(Permutations.gather(pairedRows, remaining), remaining, candidates - count, complement);
    }

    /** Returns the new index of each row of the matrix, as a successful trial has determined it. */
    int[] newRowIndices() {
        return Permutations.inverse(pairedRows);
    }

    /**
     * Returns the supernodes that a successful trial has found. A front that eliminated nothing is left out, and its
     * children become children of its parent.
     *
     * @param graph the adjacency graph of the matrix after its rows have been moved to the {@link #newRowIndices}
     */
    Supernodes supernodes(Graph graph) {
        int count = (int) Arrays.stream(pivotCounts).filter(size -> size > 0).count();
        int[] starts = new int[count + 1];
        int[] parents = new int[count];
        int[] numbers = new int[pivotCounts.length];
        int node = count;
        starts[count] = ordering.size();
        for (int front = pivotCounts.length - 1; front >= 0; front--) {
            int parent = tree.parents[front] < 0 ? tree.parents[front] : numbers[tree.parents[front]];
            numbers[front] = pivotCounts[front] == 0 ? parent : --node;
            if (pivotCounts[front] > 0) {
                starts[node] = starts[node + 1] - pivotCounts[front];
                parents[node] = parent;
            }
        }
        return new Supernodes(graph, new CompressedLists(starts, ordering.toArray()), parents, "delayed pivots");
    }
}
