package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Stability limit detection for the orders above 2, which are not A-stable. It has the purpose of CVODE's stability
 * limit detection for BDF, but uses a different algorithm.
 *
 * <p>If the Jacobian has eigenvalues near the imaginary axis, error control alone drives the step size to the stability
 * boundary, where the formula neither damps nor amplifies their oscillatory mode. The mode then never decays, and the
 * step size never grows. When the step size has not grown for a number of steps, this class estimates such an
 * eigenvalue λ by two Arnoldi iterations. At order p they start from the solution's divided difference of order p + 1.
 * From then on the class allows only steps that damp the mode: short steps, steps of a lower order, and steps so long
 * that hλ lies beyond the region of instability.
 */
public final class StabilityLimitDetector {
    /** The operator (M − γJ)⁻¹M of the first-order system, for some γ on the scale of the step size. */
    public interface Resolvent {
        /** Multiplies v in place by the operator. Returns the γ that was used, or NaN if the solve failed. */
        double apply(double[] v);
    }

    /** The linear stability region of a formula at a constant step size. */
    public interface Region {
        /**
         * Returns true if every root of the formula's characteristic polynomial has a modulus below {@code radius}, for
         * the test equation with the eigenvalue λ given by hλ = x + iy.
         *
         * @param re workspace for the real parts of the coefficients, of length at least the formula's order plus 2
         * @param im workspace for their imaginary parts, of the same length
         */
        boolean rootsAreWithin(double radius, double x, double y, double[] re, double[] im);
    }

    /** The highest order at which the formulas are A-stable, and therefore need no stability limit. */
    private static final int MAX_A_STABLE_ORDER = 2;

    /**
     * If the step size stops growing, the detector searches the Jacobian for an oscillatory mode that limits it. The
     * first search comes after this many accepted steps without growth, counting only steps above order 2. The number
     * doubles after each such search, up to {@link #MAX_SEARCH_INTERVAL}.
     */
    private static final int INITIAL_SEARCH_INTERVAL = 12;

    /**
     * While the step size does not grow, the Jacobian is searched for an oscillatory mode at intervals that double each
     * time. This is the longest interval, in accepted steps above order 2.
     */
    private static final int MAX_SEARCH_INTERVAL = 96;

    /**
     * The number of accepted steps for which a detected oscillatory mode of the Jacobian limits the step size. Because
     * the Jacobian changes, the search for the mode is then repeated, starting from its stored vector. The mode is
     * discarded if that search fails.
     */
    private static final int MODE_LIFETIME = 100;

    /**
     * An oscillatory mode is sought by two Arnoldi iterations with the inverse of the iteration matrix. The resulting
     * complex Ritz value is accepted only if the norm of the Arnoldi residual is below this fraction of the Ritz
     * value's imaginary part.
     */
    private static final double MAX_RELATIVE_RESIDUAL = 0.1;

    /**
     * A step must damp a detected oscillatory mode of the Jacobian at about this fraction of the mode's true decay
     * rate, or faster. For the eigenvalue λ, the amplification factor must be below exp(fraction · h Re λ) plus
     * {@link #AMPLIFICATION_MARGIN}; a positive Re λ counts as 0. A factor below {@link #SUFFICIENT_DAMPING} always
     * passes.
     */
    private static final double MIN_DECAY_FRACTION = 0.5;

    /**
     * An amplification factor per step below this value always counts as sufficient damping of a detected oscillatory
     * mode, however fast the mode decays in the exact solution.
     */
    private static final double SUFFICIENT_DAMPING = 0.95;

    /**
     * The factor by which a step amplifies a detected oscillatory mode is bounded according to the mode's true decay
     * rate; see {@link #MIN_DECAY_FRACTION}. This margin is added to the bound. Every high-order formula amplifies a
     * well-resolved oscillation slightly, and growth this slow is left to error control.
     */
    private static final double AMPLIFICATION_MARGIN = 2e-3;

    /**
     * The factor by which a step size is reduced, repeatedly, until the formula damps the detected oscillatory mode.
     */
    private static final double STEP_REDUCTION_FACTOR = 0.9;

    private final Resolvent resolvent;
    private final ErrorNorm norm;
    /**
     * The normalized starting vector of the last Arnoldi search that found an oscillatory mode of the Jacobian. The
     * mode dominates in this vector, so the search is repeated from it when the mode expires.
     */
    private final double[] mode;
    /** Workspace for the first Arnoldi vector. */
    private final double[] first;

    private final double[] second;
    private final double[] third;
    /** Workspace for the real parts of the coefficients of the characteristic polynomial. */
    private final double[] re;

    private final double[] im;
    /**
     * The next search for an oscillatory mode of the Jacobian is made when {@link #stepsWithoutGrowth} reaches this
     * number of steps.
     */
    private int searchInterval;

    /**
     * The number of accepted steps above order 2 since the step size last grew, or since this count last triggered a
     * search for an oscillatory mode.
     */
    private int stepsWithoutGrowth;
    /**
     * The number of further accepted steps for which the detected oscillatory mode of the Jacobian limits the step
     * size, or 0 if no mode is known.
     */
    private int stepsUntilExpiry;
    /** The decay rate −Re λ of the detected oscillatory mode with eigenvalue λ, or 0 if the mode grows. */
    private double decay;
    /** The angular frequency Im λ of the detected oscillatory mode with eigenvalue λ. */
    private double frequency;

    public StabilityLimitDetector(Resolvent resolvent, ErrorNorm norm, int size, int highestOrder) {
        this.resolvent = resolvent;
        this.norm = norm;
        this.mode = new double[size];
        this.first = new double[size];
        this.second = new double[size];
        this.third = new double[size];
        this.re = new double[highestOrder + 2];
        this.im = new double[highestOrder + 2];
    }

    /** Discards the detected mode, and resets the search interval. */
    public void restart() {
        searchInterval = INITIAL_SEARCH_INTERVAL;
        stepsWithoutGrowth = 0;
        stepsUntilExpiry = 0;
    }

    /** Records that the step size has grown, which postpones the next search for an oscillatory mode. */
    public void stepGrew() {
        stepsWithoutGrowth = 0;
    }

    /**
     * Records an accepted step, and searches for an oscillatory mode if a search is due.
     *
     * @param difference the divided difference of the solution of order {@code order + 1}, from which a new search
     *     starts
     */
    public void observe(int order, double[] difference) {
        if (stepsUntilExpiry > 0 && --stepsUntilExpiry == 0) {
            search(mode);
        }
        if (order > MAX_A_STABLE_ORDER && ++stepsWithoutGrowth >= searchInterval) {
            stepsWithoutGrowth = 0;
            searchInterval = Math.min(2 * searchInterval, MAX_SEARCH_INTERVAL);
            search(difference);
        }
    }

    private void search(double[] start) {
        if (findMode(start)) {
            Vectors.copy(first, mode);
            stepsUntilExpiry = MODE_LIFETIME;
        }
    }

    /** Returns true if an oscillatory mode has been detected and has not expired. */
    public boolean hasMode() {
        return stepsUntilExpiry > 0;
    }

    /**
     * Returns the step size {@code wanted}, reduced as far as necessary for the formula with the given order and
     * stability region to damp the detected oscillatory mode. It is returned unchanged if no mode is known or the
     * formula is A-stable.
     */
    public double limitStepSize(int order, Region region, double wanted) {
        double stepSize = wanted;
        while (hasMode() && order > MAX_A_STABLE_ORDER && !damps(region, stepSize)) {
            stepSize *= STEP_REDUCTION_FACTOR;
        }
        return stepSize;
    }

    private boolean damps(Region region, double stepSize) {
        double radius =
                Math.max(Math.exp(-MIN_DECAY_FRACTION * decay * stepSize) + AMPLIFICATION_MARGIN, SUFFICIENT_DAMPING);
        return region.rootsAreWithin(radius, -decay * stepSize, frequency * stepSize, re, im);
    }

    /**
     * Estimates a complex eigenvalue λ of the Jacobian J by two Arnoldi iterations from {@code start}. Returns true if
     * one is found, and then has set {@code decay} and {@code frequency}.
     *
     * <p>The iteration uses the inverse B = (I − γJ)⁻¹ of the iteration matrix instead of J. Its factorization is
     * already available, and B suppresses the noise in stiff components, which J would amplify.
     */
    private boolean findMode(double[] start) {
        Vectors.scale(1 / norm.of(start), start, first);
        Vectors.copy(first, second);
        double gamma = resolvent.apply(second);
        double h11 = orthogonalize(second, first);
        double h21 = norm.of(second);
        Vectors.scale(1 / h21, second, second);
        Vectors.copy(second, third);
        if (Double.isNaN(resolvent.apply(third))) {
            return false;
        }
        double h12 = orthogonalize(third, first);
        double h22 = orthogonalize(third, second);

        // The Ritz values of the inverse of the iteration matrix I − γJ are μ = mean ± i·spread, and the eigenvalues of
        // J are λ = (1 − 1/μ)/γ. If the Ritz values are real, spread is NaN and the test below fails.
        double mean = (h11 + h22) / 2;
        double modulusSquared = h11 * h22 - h12 * h21;
        double spread = Math.sqrt(modulusSquared - mean * mean);
        if (!(norm.of(third) < MAX_RELATIVE_RESIDUAL * spread)) {
            return false;
        }
        double newDecay = Math.max(0, (mean / modulusSquared - 1) / gamma);
        double newFrequency = spread / modulusSquared / gamma;
        if (!Double.isFinite(newDecay + newFrequency)) {
            return false;
        }
        decay = newDecay;
        frequency = newFrequency;
        return true;
    }

    private double orthogonalize(double[] v, double[] unit) {
        double projection = norm.inner(v, unit);
        Vectors.addScaled(-projection, unit, v);
        return projection;
    }
}
