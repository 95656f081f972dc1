package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.FeedbackLoops;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.krylov.ArnoldiProcess;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;

/**
 * Searches the Jacobian for its fastest growing mode by Arnoldi's method on the resolvent (M − γJ)⁻¹M, whose
 * factorization the step has already made. The Krylov space covers all modes of a small system. In a large one it
 * starts from the components that {@link FeedbackLoops} selects, so the search may miss a mode.
 *
 * <p>The starting vector is a function of how far each component has moved since the start of the run. Its Krylov space
 * therefore lacks the modes that the exact solution lacks because it sits on an equilibrium, or keeps a symmetry, or
 * has none of some species.
 */
public final class ModeSearch {
    /** The largest dimension of the Krylov space. All eigenvalues of a system of up to this size are computed. */
    public static final int MAX_DIMENSION = 32;

    /** The dimension of the Krylov space in a large system that has no small set of active components. */
    private static final int MIN_DIMENSION = 6;

    /** The limit on the number of entries in the Krylov basis, unless {@link #MIN_DIMENSION} vectors need more. */
    private static final int MAX_BASIS_ENTRIES = 1 << 17;

    /** The assumed relative roundoff error of the entries of the Hessenberg matrix. */
    private static final double ROUNDOFF = 1e-15;

    /**
     * If the resolvent magnifies a component of a small system by more than this factor, the search is repeated with a
     * smaller weight for that component. A tiny absolute tolerance has this effect.
     */
    private static final double MAX_IMBALANCE = 1e4;

    /** The assumed relative error of the resolvent with a direct linear solver. */
    private static final double DIRECT_SOLVE_ERROR = 1e-10;

    /** The relative error to which an iterative linear solver applies the resolvent. */
    private static final double SOLVE_TOLERANCE = 1e-6;

    /** Replaces {@link #SOLVE_TOLERANCE} in a first search with the smallest dimension, which seldom finds a mode. */
    private static final double SCREENING_TOLERANCE = 1e-4;

    /**
     * Eigenvalues of the resolvent below this magnitude are ignored. They belong to algebraic equations or to very
     * stiff modes, and roundoff error decides their sign.
     */
    private static final double MIN_RITZ_VALUE = 1e-5;

    /** A growth rate counts only if it exceeds this multiple of its error, as estimated from the Arnoldi residual. */
    private static final double CERTAINTY = 10;

    /**
     * A mode grows only if Re λ exceeds this fraction of |λ|. Errors in the Jacobian can give an undamped oscillation a
     * smaller growth rate.
     */
    private static final double MIN_GROWTH_RATIO = 1e-3;

    /** An oscillation is lightly damped if −Re λ is below this fraction of |λ|. */
    private static final double LIGHT_DAMPING = 0.3;

    private final RunContext run;
    private final IterationMatrix iterationMatrix;
    private final FeedbackLoops loops;
    private final ArnoldiProcess arnoldi;

    /**
     * The weights of the components in the Arnoldi vectors: the error weights, unless these scale the Jacobian badly.
     */
    private final double[] weights;

    /** For each component of a small system, its largest magnitude in the weighted products with the resolvent. */
    private final double[] peaks;

    /** The state at the start of the run. */
    private final double[] origin;

    /** The real part of the eigenvector that was last found, in the units of the state. */
    private final double[] shape;

    private boolean hasOrigin;

    /** Whether the search is confined to a small subsystem that the other components do not influence. */
    private boolean isIsolated;

    private double growthRate;
    private double modulus;
    private int component;
    private boolean sawOscillation;
    private double leadingRate = Double.NEGATIVE_INFINITY;
    private double relativeNorm;

    public ModeSearch(RunContext run, IterationMatrix iterationMatrix) {
        int size = run.size();
        int dimension = Math.min(Math.min(size, MAX_DIMENSION), Math.max(MIN_DIMENSION, MAX_BASIS_ENTRIES / size));
        this.run = run;
        this.iterationMatrix = iterationMatrix;
        this.loops = new FeedbackLoops(size);
        this.arnoldi = new ArnoldiProcess(size, dimension);
        this.weights = new double[size];
        this.peaks = new double[size <= MAX_DIMENSION ? size : 0];
        this.origin = new double[size];
        this.shape = new double[size];
    }

    /** Records the state from which the run starts. Later calls have no effect. */
    public void startFrom(double[] y) {
        if (!hasOrigin) {
            Vectors.copy(y, origin);
            hasOrigin = true;
        }
    }

    /** Examines the structure of the current Jacobian for the following calls of {@link #find}. */
    public void scanJacobian() {
        MassMatrix mass = run.system().mass();
        SquareMatrix massMatrix = mass == null ? null : mass.matrix();
        loops.scan(iterationMatrix.jacobianMatrix(), massMatrix);
        isIsolated = hasFocus() && loops.isolate(massMatrix, arnoldi.capacity());
    }

    /** Returns whether the last {@link #scanJacobian} found a few components that are likely to be unstable. */
    public boolean hasFocus() {
        return loops.activeCount() > 0 && loops.activeCount() <= MAX_DIMENSION / 2;
    }

    /** Returns whether the last {@link #scanJacobian} found negative feedback throughout the system. */
    public boolean hasNegativeFeedback() {
        return loops.hasNegativeFeedback();
    }

    /**
     * Searches for a growing mode, directly after a Newton solve has converged. Returns true if there is one, which the
     * other methods of this class then describe.
     *
     * @param isFollowing whether the previous search found a mode, from which a search in a large system then starts
     * @param minRate the growth rate below which a mode is ignored
     */
    public boolean find(double[] y, boolean isFollowing, double minRate) {
        boolean isSmall = y.length <= MAX_DIMENSION;
        Vectors.copy(run.norm().weights(), weights);
        if (isFollowing && !isSmall && !isIsolated) {
            Vectors.multiply(shape, weights, arnoldi.start(), 0, y.length);
        } else {
            formStart(y, !isSmall && hasFocus());
        }
        if (!isSmall && !isIsolated && (isFollowing || !hasFocus() || !loops.hasStrongNegativeLoop())) {
            boolean found = iterate(y, MIN_DIMENSION, isFollowing ? SOLVE_TOLERANCE : SCREENING_TOLERANCE, minRate);
            if (found
                    || !(sawOscillation || isFollowing || (hasFocus() && !iterationMatrix.isIterative()))
                    || arnoldi.capacity() == MIN_DIMENSION) {
                return found;
            }
        }
        boolean found = iterate(y, arnoldi.capacity(), SOLVE_TOLERANCE, minRate);
        if (isSmall && Vectors.maxNorm(peaks) > MAX_IMBALANCE) {
            for (int i = 0; i < y.length; i++) {
                weights[i] /= Math.max(1, peaks[i]);
            }
            return iterate(y, arnoldi.capacity(), SOLVE_TOLERANCE, minRate);
        }
        return found;
    }

    /**
     * Runs Arnoldi's method up to the given dimension, and selects a growing mode.
     *
     * @param tolerance the relative error at which an iterative linear solver may stop
     */
    private boolean iterate(double[] y, int limit, double tolerance, double minRate) {
        Arrays.fill(peaks, 0);
        sawOscillation = false;
        leadingRate = Double.NEGATIVE_INFINITY;
        double gamma = 0;
        for (boolean canGrow = arnoldi.begin(); canGrow && arnoldi.dimension() < limit; canGrow = arnoldi.extend()) {
            double[] v = arnoldi.next();
            for (int i = 0; i < v.length; i++) {
                v[i] /= weights[i];
            }
            gamma = iterationMatrix.applySpectralTransformation(v, tolerance);
            if (Double.isNaN(gamma)) {
                return false;
            }
            for (int i = 0; i < v.length; i++) {
                v[i] = isIsolated && !loops.isUpstream(i) ? 0 : v[i] * weights[i];
            }
            for (int i = 0; i < peaks.length; i++) {
                peaks[i] = Math.max(peaks[i], Math.abs(v[i]));
            }
        }
        return arnoldi.computeRitzValues()
                && selectMode(y, gamma, iterationMatrix.isIterative() ? tolerance : DIRECT_SOLVE_ERROR, minRate);
    }

    /**
     * Forms the first Arnoldi vector from the eighth root of each component's displacement in tolerances. The root
     * gives a component that has barely moved nearly the same weight as the others.
     */
    private void formStart(double[] y, boolean isFocused) {
        for (int i = 0; i < y.length; i++) {
            double moved = isFocused && !loops.isActive(i) ? 0 : (y[i] - origin[i]) * weights[i];
            arnoldi.start()[i] = Math.copySign(Math.sqrt(Math.sqrt(Math.sqrt(Math.abs(moved)))), moved);
        }
    }

    /**
     * Converts the Ritz values to eigenvalues λ of the Jacobian, and keeps the reliable one that grows fastest.
     *
     * @param noise the relative error of the linear solves
     */
    private boolean selectMode(double[] y, double gamma, double noise, double minRate) {
        boolean isInverse = iterationMatrix.transformsByResolvent();
        double imbalance = arnoldi.nonNormality();
        // Components that the active ones merely drive add to the imbalance, but not to the error of the eigenvalue.
        double condition = hasFocus() ? 1 : imbalance;
        double floor = noise + ROUNDOFF * imbalance * imbalance;
        double fastest = minRate;
        for (int k = 0; k < arnoldi.dimension(); k++) {
            double a = arnoldi.real(k);
            double b = arnoldi.imaginary(k);
            double squared = a * a + b * b;
            // The Ritz value a + ib is 1/(1 − γλ) for the resolvent, and otherwise γλ.
            double stretch = isInverse ? 1 / (gamma * squared) : 1 / gamma;
            double rate = stretch * (isInverse ? squared - a : a);
            double magnitude = Math.sqrt(rate * rate + (stretch * b) * (stretch * b));
            if (b < 0 || squared < MIN_RITZ_VALUE * MIN_RITZ_VALUE || magnitude < minRate) {
                continue;
            }
            boolean oscillates = b > 0 && rate > -LIGHT_DAMPING * magnitude;
            if (rate < 0 && !oscillates && (sawOscillation || rate < leadingRate)) {
                continue;
            }
            double error = CERTAINTY * stretch * (condition * arnoldi.residual(k) + floor);
            if (error < magnitude && (oscillates || !sawOscillation)) {
                leadingRate = oscillates == sawOscillation ? Math.max(leadingRate, rate) : rate;
                sawOscillation = oscillates;
            }
            if (rate > Math.max(fastest, Math.max(error, MIN_GROWTH_RATIO * magnitude))
                    && rate > CERTAINTY * stretch * arnoldi.drift(k)
                    && adopt(y, arnoldi.ritzVector(k), b == 0)) {
                fastest = rate;
                growthRate = rate;
                modulus = magnitude;
            }
        }
        return fastest > minRate;
    }

    /**
     * Stores the Ritz vector and its largest component. Returns false, without storing them, for the real mode of an
     * amount that multiplies itself near zero, whose control is a matter of the absolute tolerance.
     */
    private boolean adopt(double[] y, double[] vector, boolean isReal) {
        double[] errorWeights = run.norm().weights();
        int largest = 0;
        for (int i = 0; i < y.length; i++) {
            vector[i] *= errorWeights[i] / weights[i];
            largest = Math.abs(vector[i]) > Math.abs(vector[largest]) ? i : largest;
        }
        SquareMatrix jacobian = iterationMatrix.jacobianMatrix();
        if (isReal
                && Math.abs(y[largest]) * errorWeights[largest] < 1
                && (jacobian == null || jacobian.entry(largest, largest) > 0)) {
            return false;
        }
        component = largest;
        relativeNorm = Math.sqrt(Vectors.dot(vector, vector) / y.length) / Math.abs(vector[largest]);
        for (int i = 0; i < y.length; i++) {
            shape[i] = vector[i] / (Math.abs(vector[largest]) * errorWeights[i]);
        }
        return true;
    }

    /** Returns Re λ for the eigenvalue λ of the mode that was last found. */
    public double growthRate() {
        return growthRate;
    }

    /** Returns |λ| for the eigenvalue λ of the mode that was last found. */
    public double modulus() {
        return modulus;
    }

    /** Returns the component in which the mode that was last found is largest, relative to the tolerances. */
    public int component() {
        return component;
    }

    /** Returns the error norm of the mode that was last found, when its largest component is one tolerance. */
    public double relativeNorm() {
        return relativeNorm;
    }

    /**
     * Returns Re λ for the mode of the last search that is most likely to become unstable, or −∞ if there is none. It
     * is the least damped mode, among the lightly damped oscillations if there are any.
     */
    public double leadingRate() {
        return leadingRate;
    }

    /** Returns whether the last search found a lightly damped or growing oscillation. */
    public boolean sawOscillation() {
        return sawOscillation;
    }
}
