package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;

/**
 * Detects a Newton iteration that has converged in the stiff directions but stalled in the direction of motion.
 *
 * <p>The Jacobian is evaluated at a predicted state. If that lies a distance δ off a curved slow manifold of radius R
 * which attracts at the rate r, the Jacobian has a spurious eigenvalue of about rδ/R along the manifold. Once γ times
 * this is large, the iteration matrix suppresses all corrections along the manifold. The updates then look converged
 * and the error estimate is small, while the solution merely extrapolates its predictor.
 *
 * <p>The check applies the power method to the iteration's error propagation matrix (M − γJ)⁻¹γ(J* − J), starting from
 * the direction of motion. J* is the Jacobian at the corrected state, applied by central differences of f.
 *
 * <p>Shorter steps alone are no cure: they move the state by so few tolerances that the errors which the Newton
 * iteration may leave add up to a wrong speed. Repeated stalls and failures therefore tighten the tolerances, which
 * keeps the predictor close to the manifold.
 */
public final class SlowMotionCheck {
    /** The factor by which an error must shrink in one Newton iteration, or else the iteration has stalled. */
    private static final double MAX_RATE = 0.5;

    /** The check passes once the error has shrunk to this fraction of its initial size. */
    private static final double SUFFICIENT_REDUCTION = 0.02;

    /** The largest number of iterations of the power method. */
    private static final int MAX_ITERATIONS = 3;

    /** The number of Newton solves after a stall in which the check runs even without a new factorization. */
    private static final int WATCHED_SOLVES = 50;

    /** The predicted change of the state, in tolerances, below which it is too noisy to give a direction of motion. */
    private static final double MIN_MOTION = 1e-3;

    /** The halvings of the tolerances that a stall adds to the one for the failure of its Newton solve. */
    private static final double HALVINGS_PER_STALL = 2;

    /** The number of halvings that have no effect, so that an occasional failure leaves the tolerances as they are. */
    private static final double FREE_HALVINGS = 4;

    /** The fraction of a halving of the tolerances that each step undoes. */
    private static final double RECOVERY_PER_STEP = 0.01;

    /** A Newton failure counts only if its step would move the state by fewer than this many tolerances. */
    private static final double SHORT_STEP_TOLERANCES = 1e4;

    /** A Newton failure counts only if its step would change the state by less than this fraction. */
    private static final double SHORT_STEP_FRACTION = 0.02;

    /** The relative perturbation of the state with which the user's Jacobian is compared with f after a stall. */
    private static final double RELATIVE_PERTURBATION = 1e-7;

    private final RunContext run;
    private final Stages stages;
    private final IterationMatrix iterationMatrix;
    private final JacobianProvider jacobian;

    /** The vector of the power method: an error in the state, of which the Newton iteration leaves a part. */
    private final double[] error;

    private final double[] point;
    private final double[] forward;
    private final double[] backward;
    private long factorizationRounds;
    private int watchedSolves;

    /** Whether the current Newton solve has a new iteration matrix and a first residual that allows a stall. */
    private boolean isSuspect;

    private boolean isDue;

    /** Whether the run has had a stall. Until then, Newton failures may have other causes, such as a jump of f. */
    private boolean hasEverStalled;

    /** The recent stalls and failures with a new Jacobian, counted in halvings of the tolerances. */
    private double halvings;

    /** The factor by which the tolerances of the current step are divided. */
    private double tightening = 1;

    SlowMotionCheck(RunContext run, Stages stages, IterationMatrix iterationMatrix, JacobianProvider jacobian) {
        this.run = run;
        this.stages = stages;
        this.iterationMatrix = iterationMatrix;
        this.jacobian = jacobian;
        this.error = new double[run.size()];
        this.point = new double[run.size()];
        this.forward = new double[run.size()];
        this.backward = new double[run.size()];
    }

    /**
     * Decides whether this Newton solve is to be checked, when its first residual has been formed. The residual is
     * about γrδ and the predicted change of the state is below R, so a stall needs a residual above that change.
     */
    void begin(StageDecoupling decoupling) {
        boolean isNewMatrix = factorizationRounds != run.counters().factorizationRounds;
        factorizationRounds = run.counters().factorizationRounds;
        // A slow manifold needs two unknowns. In a scalar equation, such symptoms come from a jump of f.
        isSuspect = isNewMatrix
                && run.size() > 1
                && iterationMatrix.transformsByResolvent()
                && !run.norm().hasHigherIndex()
                && decoupling.residualNorm() > run.norm().of(stages.baseMassIncrement());
        isDue = watchedSolves > 0 || isSuspect;
        watchedSolves = Math.max(0, watchedSolves - 1);
    }

    /** Returns true if the Newton solve that has just passed the convergence test has in fact stalled. */
    boolean hasStalled() {
        if (!isDue) {
            return false;
        }
        Vectors.copy(stages.baseIncrement(), error);
        double size = largestEntry(error);
        if (!(size > MIN_MOTION) || !seemsStiff(size)) {
            return false;
        }
        if (!errorPersists(false, 1)) {
            return false;
        }
        watchedSolves = WATCHED_SOLVES;
        hasEverStalled = true;
        if (iterationMatrix.jacobianIsFresh()) {
            halvings += HALVINGS_PER_STALL;
            // A Jacobian that disagrees with f even at its own point is wrong, which no tolerance can remedy.
            if (isTroubled()
                    && jacobian.isExact()
                    && errorPersists(
                            true,
                            RELATIVE_PERTURBATION * tightening / run.norm().relative())) {
                jacobian.abandonUserFunction();
                iterationMatrix.discard();
                halvings = 0;
            }
        }
        return true;
    }

    /**
     * Returns whether Newton iterations would fail to remove an error in the direction of motion.
     *
     * @param isAtPrediction whether f is linearized at the predicted state instead of the corrected one
     * @param length the largest weighted entry of the perturbation for the differences of f
     */
    private boolean errorPersists(boolean isAtPrediction, double length) {
        Vectors.copy(stages.baseIncrement(), error);
        double size = largestEntry(error);
        double reduction = 1;
        for (int iteration = 0; iteration < MAX_ITERATIONS && reduction > SUFFICIENT_REDUCTION; iteration++) {
            Vectors.scale(length / size, error, error);
            if (!propagateError(isAtPrediction, length)) {
                return false;
            }
            size = largestEntry(error);
            reduction *= size / length;
        }
        return reduction > SUFFICIENT_REDUCTION && size > MAX_RATE * length;
    }

    /** Records that a Newton solve has diverged or stalled although its Jacobian was new. */
    void noteFailure() {
        double limit =
                Math.min(SHORT_STEP_TOLERANCES, SHORT_STEP_FRACTION / run.norm().relative());
        if (isSuspect && run.norm().of(stages.baseIncrement()) < limit) {
            halvings++;
        }
    }

    /** Tightens the tolerances for one step, if necessary. Must be called after each update of the error weights. */
    public void tightenTolerances() {
        halvings = Math.max(0, halvings - RECOVERY_PER_STEP);
        tightening = 1;
        if (isTroubled()) {
            tightening = run.norm().attainableTightening(Math.pow(2, halvings - FREE_HALVINGS));
            halvings = FREE_HALVINGS + Math.log(tightening) / Math.log(2);
            run.norm().loosen(1 / tightening);
        }
    }

    /** Returns whether recent stalls or failures suggest that the Jacobian has spurious eigenvalues. */
    public boolean isTroubled() {
        return hasEverStalled && halvings > FREE_HALVINGS;
    }

    /**
     * Returns whether the iteration matrix changes the direction of motion enough for a stall. This needs no call of f.
     *
     * @param size the largest weighted entry of the direction, which is in {@link #error}
     */
    private boolean seemsStiff(double size) {
        Vectors.copy(error, point);
        if (Double.isNaN(iterationMatrix.applyResolvent(point))) {
            return false;
        }
        double[] weights = run.norm().weights();
        for (int i = 0; i < point.length; i++) {
            double excess = Math.abs(point[i] - error[i]) - MAX_RATE * Math.abs(error[i]);
            if (excess * weights[i] > SUFFICIENT_REDUCTION * size) {
                return true;
            }
        }
        return false;
    }

    private double largestEntry(double[] v) {
        double[] weights = run.norm().weights();
        double largest = 0;
        for (int i = 0; i < v.length; i++) {
            largest = Math.max(largest, Math.abs(v[i] * weights[i]));
        }
        return largest;
    }

    /**
     * Replaces the {@link #error} by what one Newton iteration would leave of it. Returns false if f is not finite or
     * the linear solve fails.
     */
    private boolean propagateError(boolean isAtPrediction, double length) {
        evaluateAt(isAtPrediction, 1, forward);
        evaluateAt(isAtPrediction, -1, backward);
        double gamma = iterationMatrix.appliedGamma();
        Vectors.copy(error, point);
        stages.applyMass(point);
        for (int i = 0; i < point.length; i++) {
            point[i] -= gamma * (forward[i] - backward[i]) / 2;
        }
        if (Vectors.firstNonFinite(point) >= 0
                || !iterationMatrix.solveFirst(point, length * SUFFICIENT_REDUCTION / 4)) {
            return false;
        }
        Vectors.addScaled(-1, point, error);
        return true;
    }

    private void evaluateAt(boolean isAtPrediction, double sign, double[] rhs) {
        stages.baseState(isAtPrediction ? 0 : 1, point);
        Vectors.addScaled(sign, error, point);
        run.evaluate(stages.baseTime(), point, rhs);
    }
}
