package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * Advances the multigrid iteration of several linear systems (M − γᵢJ) xᵢ = bᵢ, called blocks, in lockstep. Each sweep
 * over the rows serves all {@link #active} blocks. The caller decides when a block has converged.
 */
final class BlockIteration {
    /**
     * The cost of the vector operations of one iteration outside the V-cycle, in memory-bound operations per unknown.
     */
    private static final double VECTOR_COST = 4;

    /** The cost of a product in double precision, relative to one in single precision. */
    private static final double DOUBLE_PRODUCT_COST = 1.7;

    final BlockIterate[] blocks;
    final NormWeights weights;
    final VCycle cycle;

    /** For each block, whether the sweeps process it. */
    final boolean[] active;

    private final Hierarchy hierarchy;
    private final Workers workers;

    /** For each block, the argument of its γ in radians. */
    private final double[] angles;

    /** For each block, whether its V-cycle has to be set up again by the current {@link #setGammas}. */
    private final boolean[] outdated;

    /** For each block, the revision of the hierarchy for which its V-cycle was set up. */
    private final long[] revisions;

    private final RowSweep weighing;
    private final RowSweep loading;
    private final RowSweep starting;
    private final RowSweep recording;
    private final RowSweep mixing;
    private final RowSweep residuals;
    private final RowSweep backwardErrors;
    private final RowSweep storing;

    // The arguments of the current call, passed to the sweeps in fields so that a call allocates nothing.
    private double[][] vectors = {};
    private double[] errorWeights = {};

    /**
     * Allocates the vectors of all blocks.
     *
     * @param angles for each block, the argument of its γ in radians; only the last may be nonzero
     */
    BlockIteration(Hierarchy hierarchy, double[] angles, Workers workers) {
        Level finest = hierarchy.finest;
        int[] parts =
                Arrays.stream(angles).mapToInt(angle -> angle == 0 ? 1 : 2).toArray();
        NormWeights norms = new NormWeights(hierarchy);
        this.hierarchy = hierarchy;
        this.workers = workers;
        this.angles = angles.clone();
        this.weights = norms;
        this.blocks = new BlockIterate[angles.length];
        Arrays.setAll(blocks, block -> new BlockIterate(finest, parts[block], norms));
        this.cycle = new VCycle(hierarchy, 0, parts, workers);
        this.active = new boolean[angles.length];
        this.outdated = new boolean[angles.length];
        this.revisions = new long[angles.length];
        this.weighing = new RowSweep(
                finest.graph.matrix, workers, (tile, from, to) -> norms.refreshRows(errorWeights, tile, from, to));
        this.loading = sweep(this::loadTile);
        this.starting = sweep((block, tile, from, to) -> blocks[block].startCycle(cycle.smoothers[block], from, to));
        this.recording = sweep((block, tile, from, to) -> blocks[block].record(cycle.smoothers[block], tile, from, to));
        this.mixing = sweep((block, tile, from, to) -> blocks[block].mix(tile, from, to));
        this.residuals = sweep((block, tile, from, to) -> blocks[block].computeResidual(tile, from, to));
        this.backwardErrors = sweep((block, tile, from, to) -> blocks[block].measureBackwardError(tile, from, to));
        this.storing = sweep(this::storeTile);
    }

    private RowSweep sweep(BlockTask task) {
        return task.sweep(hierarchy.finest.graph.matrix, active, workers);
    }

    /** Sets the weights of the norms from error weights in the original numbering. */
    void setWeights(double[] newWeights) {
        errorWeights = newWeights;
        weighing.run();
    }

    /** Makes the blocks from ≤ i &lt; to the only active ones. */
    void activate(int from, int to) {
        Arrays.fill(active, false);
        Arrays.fill(active, from, to, true);
    }

    boolean anyActive() {
        return Vectors.any(active);
    }

    /**
     * Prepares the hierarchy and the V-cycle for the active blocks.
     *
     * @param moduli for each block, the modulus of its γ
     */
    void setGammas(double[] moduli) {
        double largest = 0;
        for (int block = 0; block < active.length; block++) {
            largest = active[block] ? Math.max(largest, moduli[block]) : largest;
        }
        hierarchy.prepare(largest);
        boolean any = false;
        for (int block = 0; block < active.length; block++) {
            double modulus = active[block] ? moduli[block] * hierarchy.pencil.rate : blocks[block].gammaModulus;
            outdated[block] = active[block]
                    && (modulus != blocks[block].gammaModulus || revisions[block] != hierarchy.revision());
            if (outdated[block]) {
                blocks[block].setGamma(modulus, angles[block]);
                revisions[block] = hierarchy.revision();
                any = true;
            }
        }
        if (any) {
            cycle.setGammas(outdated, blocks);
        }
    }

    /**
     * Starts the active blocks from x = 0.
     *
     * @param rightHandSides one vector for each real block and two for a complex one, in the original numbering
     */
    void load(double[][] rightHandSides) {
        vectors = rightHandSides;
        loading.run();
        restart();
    }

    private void loadTile(int block, int tile, int from, int to) {
        ScaledPencil pencil = hierarchy.pencil;
        double[][] parts = blocks[block].rightHandSide;
        for (int part = 0; part < parts.length; part++) {
            pencil.gather(vectors[block + part], parts[part], from, to);
            Vectors.multiply(pencil.rowScales, parts[part], parts[part], from, to);
        }
        blocks[block].startFromZero(tile, from, to);
    }

    /** Starts the active blocks from the right-hand sides and the iterates that the caller has written to them. */
    void startFromIterates() {
        residuals.run();
        restart();
    }

    private void restart() {
        for (int block = 0; block < active.length; block++) {
            if (active[block]) {
                blocks[block].restart();
            }
        }
    }

    /** Takes one iteration from the current residuals, and updates the norms of the corrections and the solutions. */
    void advance() {
        workers.checkCancellation();
        Level finest = hierarchy.finest;
        for (int block = 0; block < active.length; block++) {
            if (active[block]) {
                double outside = VECTOR_COST * finest.size + DOUBLE_PRODUCT_COST * finest.productCost();
                blocks[block].beginIteration(cycle.cost(block) + blocks[block].solution.length * outside);
            }
        }
        starting.run();
        cycle.run(active);
        recording.run();
        for (int block = 0; block < active.length; block++) {
            if (active[block]) {
                blocks[block].accelerate();
            }
        }
        mixing.run();
        for (int block = 0; block < active.length; block++) {
            if (active[block]) {
                blocks[block].solutionNorm = blocks[block].measuredNorm();
            }
        }
    }

    /** Computes the residuals of the active blocks, and their norms. */
    void computeResiduals() {
        residuals.run();
        for (int block = 0; block < active.length; block++) {
            if (active[block]) {
                blocks[block].residualNorm = blocks[block].measuredNorm();
            }
        }
    }

    /** Measures the backward errors of the active blocks, which {@link BlockIterate#measuredNorm} then returns. */
    void measureBackwardErrors() {
        backwardErrors.run();
    }

    /** Overwrites the vectors last passed to {@link #load} with the solutions of the active blocks. */
    void store() {
        storing.run();
    }

    private void storeTile(int block, int tile, int from, int to) {
        for (int part = 0; part < blocks[block].solution.length; part++) {
            blocks[block].store(part, hierarchy.pencil.ranks, vectors[block + part], from, to);
        }
    }
}
