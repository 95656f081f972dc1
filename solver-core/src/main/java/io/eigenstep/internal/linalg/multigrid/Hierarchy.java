package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The multigrid levels of the matrices M − γJ. Each level stores M and J separately, so one hierarchy serves every γ.
 *
 * <p>A coarse level is built, and later refreshed from a new Jacobian, only when {@link #prepare} is called with a γ
 * large enough to need it. The {@link InvariantSearch} uses a very large γ, and so builds all levels. Not thread-safe.
 */
public final class Hierarchy {
    final ScaledPencil pencil;
    final Level finest;

    private final Workers workers;
    private final RowSweep copyJacobian;

    /** The links between the levels built so far. Entry k leads from level k to level k + 1. */
    private final List<Transfer> transfers = new ArrayList<>();

    /** Whether an attempt to coarsen the last level has failed. */
    private boolean isExhausted;

    /** The number of levels, counted from the finest, that hold the values of the current Jacobian. */
    private int currentLevels;

    /** The number of levels that the last {@link #prepare} found necessary. */
    private int depth = 1;

    /** Counts the changes of the levels' values, so that a solver can tell when its diagonals are out of date. */
    private long revision;

    /** The number of times that J has changed. */
    private long jacobianCount;

    /**
     * Creates the finest level, with a numbering and scaling chosen from the current entries of J.
     *
     * @param jacobian the matrix J, which is read again after each {@link #jacobianChanged}
     * @param mass the mass matrix, or null for the identity
     * @param localOrdering supplies an ordering in which neighbours in the graph of J are close together
     */
    public Hierarchy(
            SparseMatrix jacobian, @Nullable SparseMatrix mass, Supplier<int[]> localOrdering, Workers workers) {
        ScaledPencil scaled = new ScaledPencil(jacobian, mass, localOrdering);
        this.pencil = scaled;
        this.workers = workers;
        this.finest = new Level(scaled.jacobian, scaled.lumpedMass, scaled.mass, true, workers);
        this.copyJacobian =
                new RowSweep(scaled.jacobian.matrix, workers, (tile, from, to) -> scaled.refreshRows(from, to));
    }

    /** Notes that the entries of J have changed. */
    public void jacobianChanged() {
        currentLevels = 0;
        jacobianCount++;
    }

    /** Returns the number of times that J has changed. */
    long jacobianCount() {
        return jacobianCount;
    }

    /**
     * Returns whether a new hierarchy could differ much from this one: the diffusion has changed since the aggregates
     * were chosen, or a level could not be coarsened.
     */
    public boolean mayBeOutdated() {
        boolean outdated = isExhausted;
        for (int k = 0; k < transfers.size(); k++) {
            outdated |= transfer(k).coarsening().hasDrifted();
        }
        return outdated;
    }

    /** Returns the largest ratio of stiffness to mass in any row that has a mass, in the time unit of the problem. */
    double fastestRate() {
        prepare(0);
        double fastest = finest.bounds.fastestRate();
        return (fastest > 0 ? fastest : 1) * pencil.rate;
    }

    /**
     * Makes the levels hold the new Jacobian with {@link ScaledPencil#pinChangedColumns pinned columns}, until
     * {@link #unpinColumns}. Does nothing unless the finest level still holds the previous Jacobian.
     */
    void pinChangedColumns() {
        if (currentLevels == 0 && revision > 0) {
            pencil.pinChangedColumns();
        }
    }

    void unpinColumns() {
        if (pencil.unpinColumns()) {
            currentLevels = 0;
        }
    }

    /** Builds and refreshes as many levels as the matrices M − γJ need, for |γ| up to the given value. */
    public void prepare(double largestGamma) {
        double gamma = largestGamma * pencil.rate;
        depth = 0;
        while (true) {
            Level level = level(depth);
            if (depth == currentLevels) {
                if (depth == 0) {
                    copyJacobian.run();
                } else {
                    transfer(depth - 1).coarsening().refresh();
                }
                level.refresh();
                currentLevels++;
                revision++;
            }
            level.bounds.focusOn(gamma);
            depth++;
            if (level.size <= Level.MAX_DIRECT_SIZE || !level.isStiff(gamma) || !hasLevel(depth)) {
                return;
            }
        }
    }

    /** Returns whether level k exists, after trying to build it if it would be the next one. */
    private boolean hasLevel(int k) {
        if (k > transfers.size() && !isExhausted) {
            Transfer transfer = Transfer.from(level(k - 1), k == 1, workers);
            isExhausted = transfer == null;
            if (transfer != null) {
                transfers.add(transfer);
            }
        }
        return k <= transfers.size();
    }

    /** Returns the number of levels that the last {@link #prepare} found necessary. */
    public int depth() {
        return depth;
    }

    long revision() {
        return revision;
    }

    Level level(int k) {
        return k == 0 ? finest : transfer(k - 1).coarse();
    }

    /** Returns the link from level k to level k + 1. */
    Transfer transfer(int k) {
        return transfers.get(k);
    }
}
