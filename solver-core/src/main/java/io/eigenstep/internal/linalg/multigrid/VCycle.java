package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The multigrid V-cycle from one level downwards, for several matrices M − γᵢJ (blocks) at once. Each sweep over the
 * rows serves all blocks, so the level's matrix is read once. Each block descends only as far as its own γ needs, and
 * its result does not depend on the others.
 */
final class VCycle {
    /** The fraction to which a polynomial reduces the error on the last level, unless the caller sets its degree. */
    static final double POLYNOMIAL_REDUCTION = 0.2;

    /** The smoother of each block on this level. */
    final Smoother[] smoothers;

    private final Hierarchy hierarchy;
    private final int index;
    private final Level level;
    private final int[] parts;
    private final Workers workers;
    private final @Nullable CoarsestLu[] factors;

    /** For each block, whether it takes part in the current sweep. */
    private final boolean[] selected;

    /** For each block, whether it goes on to the next coarser level in the current call. */
    private final boolean[] descending;

    private final RowSweep inversion;
    private final RowSweep relaxation;
    private final RowSweep residuals;
    private @Nullable Descent descent;

    /** The index of the Chebyshev step that {@link #relaxation} takes. */
    private int step;

    /**
     * Creates the cycle for the level with the given index.
     *
     * @param parts for each block, 1 if its γ is real and 2 if it is complex
     */
    VCycle(Hierarchy hierarchy, int index, int[] parts, Workers workers) {
        this.hierarchy = hierarchy;
        this.index = index;
        this.level = hierarchy.level(index);
        this.parts = parts;
        this.workers = workers;
        this.smoothers = new Smoother[parts.length];
        Arrays.setAll(smoothers, block -> parts[block] == 1 ? new RealSmoother(level) : new ComplexSmoother(level));
        this.factors = new CoarsestLu[parts.length];
        Arrays.setAll(factors, block -> level.size <= Level.MAX_DIRECT_SIZE ? new CoarsestLu(level) : null);
        this.selected = new boolean[parts.length];
        this.descending = new boolean[parts.length];
        RowMatrix rows = level.graph.matrix;
        this.inversion = sweep(rows, selected, (block, tile, from, to) -> smoothers[block].invertDiagonal(from, to));
        this.relaxation = sweep(rows, selected, (block, tile, from, to) -> smoothers[block].step(step, from, to));
        this.residuals = sweep(rows, descending, (block, tile, from, to) -> smoothers[block].computeResidual(from, to));
    }

    private RowSweep sweep(RowMatrix rows, boolean[] blocks, BlockTask task) {
        return task.sweep(rows, blocks, workers);
    }

    /**
     * Prepares this level and the coarser ones for new values of γ, in time proportional to the number of unknowns.
     *
     * @param blocks marks the blocks whose γ has changed
     */
    void setGammas(boolean[] blocks, BlockIterate[] iterates) {
        boolean descends = false;
        for (int block = 0; block < blocks.length; block++) {
            descending[block] =
                    blocks[block] && setGamma(block, iterates[block].gammaReal, iterates[block].gammaImaginary);
            descends |= descending[block];
            selected[block] = blocks[block];
        }
        inversion.run();
        if (descends) {
            descent().coarse.setGammas(descending, iterates);
        }
    }

    /** Chooses the role of this level for one block, and returns true if the block needs the next coarser level. */
    private boolean setGamma(int block, double real, double imaginary) {
        Smoother smoother = smoothers[block];
        CoarsestLu lu = factors[block];
        boolean isStiff = level.isStiff(Math.sqrt(real * real + imaginary * imaginary));
        if (lu != null && (isStiff || index == 0)) {
            smoother.setGamma(real, imaginary, Smoother.Role.DIRECT);
            lu.factor(real, imaginary);
        } else if (isStiff && index + 1 < hierarchy.depth()) {
            smoother.setGamma(real, imaginary, Smoother.Role.SMOOTHED);
        } else {
            smoother.setGamma(real, imaginary, Smoother.Role.POLYNOMIAL);
            smoother.degree = smoother.polynomial.degreeFor(POLYNOMIAL_REDUCTION);
        }
        return smoother.role == Smoother.Role.SMOOTHED;
    }

    private Descent descent() {
        if (descent == null) {
            descent = new Descent(hierarchy.transfer(index));
        }
        return descent;
    }

    /**
     * Applies the cycle to the marked blocks. The caller must have set their right-hand sides and called
     * {@link Smoother#start}.
     */
    void run(boolean[] blocks) {
        relax(blocks, 1);
        boolean descends = false;
        for (int block = 0; block < blocks.length; block++) {
            Smoother smoother = smoothers[block];
            if (blocks[block] && smoother.role == Smoother.Role.DIRECT) {
                Objects.requireNonNull(factors[block]).solve(smoother.rightHandSide, smoother.solution);
            }
            descending[block] = blocks[block] && smoother.role == Smoother.Role.SMOOTHED;
            descends |= descending[block];
        }
        if (descends) {
            Descent down = Objects.requireNonNull(descent);
            residuals.run();
            down.restriction.run();
            down.coarse.run(descending);
            down.prolongation.run();
            relax(descending, 0);
        }
    }

    /** Takes the Chebyshev steps of the marked blocks, from the given step up to each block's degree. */
    private void relax(boolean[] blocks, int firstStep) {
        for (step = firstStep; ; step++) {
            boolean any = false;
            for (int block = 0; block < blocks.length; block++) {
                selected[block] = blocks[block] && step < smoothers[block].degree;
                any |= selected[block];
            }
            if (!any) {
                return;
            }
            relaxation.run();
            for (int block = 0; block < blocks.length; block++) {
                if (selected[block]) {
                    smoothers[block].swap();
                }
            }
        }
    }

    /** Returns the cost of one cycle for the given block, in memory-bound operations. */
    double cost(int block) {
        Smoother smoother = smoothers[block];
        if (smoother.role != Smoother.Role.SMOOTHED) {
            return parts[block] * smoother.degree * level.stepCost();
        }
        Descent down = Objects.requireNonNull(descent);
        double transfers = down.transfer.prolongation().cost()
                + down.transfer.restriction().cost();
        return parts[block] * (2 * smoother.degree * level.stepCost() + transfers) + down.coarse.cost(block);
    }

    /** The cycle of the next coarser level, with the sweeps that lead to it and back. */
    private final class Descent {
        final Transfer transfer;
        final VCycle coarse;
        final RowSweep restriction;
        final RowSweep prolongation;

        Descent(Transfer transfer) {
            this.transfer = transfer;
            this.coarse = new VCycle(hierarchy, index + 1, parts, workers);
            this.restriction = sweep(transfer.coarsening().restriction, descending, this::restrict);
            this.prolongation = sweep(transfer.coarsening().prolongation, descending, this::prolong);
        }

        private void restrict(int block, int tile, int from, int to) {
            Smoother target = coarse.smoothers[block];
            for (int part = 0; part < parts[block]; part++) {
                transfer.restriction().multiply(smoothers[block].residual[part], target.rightHandSide[part], from, to);
            }
            target.start(from, to);
        }

        private void prolong(int block, int tile, int from, int to) {
            smoothers[block].correct(transfer.prolongation(), coarse.smoothers[block], from, to);
        }
    }
}
