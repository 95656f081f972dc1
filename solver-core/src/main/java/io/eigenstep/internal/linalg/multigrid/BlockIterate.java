package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.sliced.SlicedLayout;
import io.eigenstep.internal.linalg.sliced.SlicedMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The iterate x of one linear system (M − γJ) x = b, with its residual, in double precision. All vectors are numbered
 * and scaled as in the {@link ScaledPencil}. Each is an array of parts: one for a real γ, and two for a complex γ.
 * Methods with a range of rows may run concurrently on different tiles.
 */
final class BlockIterate {
    /** The largest number of iterations in one solve. */
    private static final int MAX_ITERATIONS = 60;

    /** A solve has stalled after this many iterations that together have not halved the norm of the correction. */
    private static final int MAX_IDLE_ITERATIONS = 6;

    /** An iteration counts as slow if its correction exceeds this fraction of the one before. */
    private static final double SLOW_RATE = 0.5;

    /**
     * The norm of the residual, in units of the loosest tolerance, when it is handed to the V-cycle. Values near the
     * middle of the range of single precision leave room for both tiny components and large solutions.
     */
    private static final double SINGLE_PRECISION_NORM = 1e6;

    final double[][] rightHandSide;
    final double[][] solution;
    final double[][] residual;

    double gammaModulus;
    double gammaReal;
    double gammaImaginary;

    // Weighted 2-norms: of the residual, of the last correction before acceleration, and of the iterate.
    double residualNorm;
    double correctionNorm;
    double solutionNorm;

    /** Whether {@link #store} adds M⁻¹ times the residual to the solution, which preserves linear invariants. */
    boolean addsResidual;

    /** The number of iterations in the current solve. */
    int iterations;

    /** The work of the current solve, in memory-bound operations. */
    double work;

    /** The number of iterations in all solves so far that were slower than {@link #SLOW_RATE}. */
    long slowIterations;

    /** The norm of the correction in the last iteration that made progress. */
    private double progressNorm;

    private int idleIterations;

    /** The factor by which the residual is multiplied for the V-cycle of the current iteration. */
    private double scale;

    private final AndersonMixing mixing;
    private final Level level;
    private final NormWeights weights;
    private final double[] massProduct;

    /** For each tile, its term of the squared norm that the last sweep measured. */
    private final double[] tileSquares;

    BlockIterate(Level level, int parts, NormWeights weights) {
        int length = SlicedLayout.paddedLength(level.size);
        this.level = level;
        this.weights = weights;
        this.rightHandSide = new double[parts][length];
        this.solution = new double[parts][length];
        this.residual = new double[parts][length];
        this.massProduct = new double[level.consistentMass == null && parts == 1 ? 0 : length];
        this.tileSquares = new double[RowSweep.tileCount(level.graph.matrix)];
        this.mixing = new AndersonMixing(level.size, parts, tileSquares.length);
    }

    void setGamma(double modulus, double angle) {
        gammaModulus = modulus;
        gammaReal = modulus * StrictMath.cos(angle);
        gammaImaginary = modulus * StrictMath.sin(angle);
    }

    /** Begins a new solve, after a sweep has measured its initial residual. */
    void restart() {
        residualNorm = measuredNorm();
        correctionNorm = Double.POSITIVE_INFINITY;
        progressNorm = Double.POSITIVE_INFINITY;
        solutionNorm = 0;
        addsResidual = weights.hasPlainMass;
        iterations = 0;
        idleIterations = 0;
        work = 0;
        mixing.reset();
    }

    /** Begins an iteration that has the given cost in memory-bound operations. */
    void beginIteration(double cost) {
        iterations++;
        work += cost;
        scale = SINGLE_PRECISION_NORM * weights.smallest() / residualNorm;
        mixing.advance();
    }

    /** Finds the accelerated iterate once all tiles are {@link #record recorded}, and notes the progress. */
    void accelerate() {
        double previous = correctionNorm;
        correctionNorm = mixing.minimize();
        slowIterations += correctionNorm <= SLOW_RATE * previous ? 0 : 1;
        idleIterations++;
        if (correctionNorm < progressNorm / 2) {
            progressNorm = correctionNorm;
            idleIterations = 0;
        }
    }

    /** Returns whether further iterations are pointless, because they make no progress or are not finite. */
    boolean hasStalled() {
        return idleIterations >= MAX_IDLE_ITERATIONS
                || iterations >= MAX_ITERATIONS
                || !(correctionNorm > 0 && residualNorm > 0 && Double.isFinite(solutionNorm + residualNorm));
    }

    /** Starts from x = 0, for which the residual is the right-hand side, and measures that. */
    void startFromZero(int tile, int from, int to) {
        for (int part = 0; part < solution.length; part++) {
            Arrays.fill(solution[part], from, to, 0);
            System.arraycopy(rightHandSide[part], from, residual[part], from, to - from);
        }
        measure(weights.ofResidual, residual, tile, from, to);
    }

    /** Computes and measures the residual b − (M − γJ) x. */
    void computeResidual(int tile, int from, int to) {
        for (int part = 0; part < solution.length; part++) {
            level.jacobian.multiply(solution[part], residual[part], from, to);
        }
        if (solution.length == 2) {
            Vectors.blend(gammaReal, residual[0], -gammaImaginary, residual[1], massProduct, from, to);
            Vectors.blend(gammaImaginary, residual[0], gammaReal, residual[1], residual[1], from, to);
            System.arraycopy(massProduct, from, residual[0], from, to - from);
        }
        double factor = solution.length == 2 ? 1 : gammaReal;
        SlicedMatrix mass = level.consistentMass;
        for (int part = 0; part < solution.length; part++) {
            double[] r = residual[part];
            double[] b = rightHandSide[part];
            if (mass == null) {
                subtractDiagonalMass(b, solution[part], factor, r, from, to);
            } else {
                mass.multiply(solution[part], massProduct, from, to);
                Vectors.blend(factor, r, -1, massProduct, r, from, to);
                Vectors.addScaled(1, b, r, from, to);
            }
        }
        measure(weights.ofResidual, residual, tile, from, to);
    }

    private void subtractDiagonalMass(double[] b, double[] x, double factor, double[] r, int from, int to) {
        double[] mass = level.lumpedMass;
        for (int i = from; i < to; i++) {
            r[i] = b[i] - mass[i] * x[i] + factor * r[i];
        }
    }

    /** Hands the residual to the finest smoother, which takes its first step. */
    void startCycle(Smoother smoother, int from, int to) {
        for (int part = 0; part < solution.length; part++) {
            round(scale, residual[part], smoother.rightHandSide[part], from, to);
        }
        smoother.start(from, to);
    }

    private static void round(double factor, double[] x, float[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] = SlicedLayout.flushTiny((float) (factor * x[i]));
        }
    }

    /** Records the correction that the V-cycle has left in the finest smoother. */
    void record(Smoother smoother, int tile, int from, int to) {
        mixing.record(solution, smoother.solution, 1 / scale, weights.ofSolution, tile, from, to);
    }

    /** Replaces x by the accelerated iterate, and measures it. */
    void mix(int tile, int from, int to) {
        mixing.mix(solution, from, to);
        measure(weights.ofSolution, solution, tile, from, to);
    }

    /**
     * Measures the residual divided by the diagonal of |M| + |γJ|. Relative to the norm of x, that is the backward
     * error, which a stable direct solver keeps near the unit roundoff.
     */
    void measureBackwardError(int tile, int from, int to) {
        double sum = 0;
        for (double[] r : residual) {
            for (int i = from; i < to; i++) {
                double term = weights.ofSolution[i]
                        * r[i]
                        / (level.bounds.mass[i] + gammaModulus * level.bounds.stiffness[i]);
                sum += term * term;
            }
        }
        tileSquares[tile] = sum;
    }

    private void measure(double[] factors, double[][] vector, int tile, int from, int to) {
        double sum = 0;
        for (double[] part : vector) {
            sum += Vectors.weightedSquares(factors, part, from, to);
        }
        tileSquares[tile] = sum;
    }

    /** Returns the weighted 2-norm that the last sweep measured. */
    double measuredNorm() {
        return Math.sqrt(Vectors.sum(tileSquares));
    }

    /**
     * Writes one part of the solution to the entries from ≤ i &lt; to of a vector in the original numbering.
     *
     * @param ranks the new index of each original unknown, or null if the numberings agree
     */
    void store(int part, int @Nullable [] ranks, double[] target, int from, int to) {
        double[] x = solution[part];
        double[] r = residual[part];
        double[] inverseMass = weights.inverseMass;
        double factor = addsResidual ? 1 : 0;
        if (ranks == null) {
            for (int i = from; i < to; i++) {
                target[i] = x[i] + factor * inverseMass[i] * r[i];
            }
            return;
        }
        for (int i = from; i < to; i++) {
            int k = ranks[i];
            target[i] = addsResidual ? x[k] + inverseMass[k] * r[k] : x[k];
        }
    }
}
