package io.eigenstep.internal.method.contractive;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.formula.contractivity.SandFormula;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.BackValues;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.Scheme;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Computes the steps of the contractive method, by Sand's variable-coefficient linear multistep formulas Σ αⱼyⱼ = h Σ
 * βⱼfⱼ, with αₖ = 1 at the new point k.
 *
 * <p>Let ρ be the largest radius of the circle condition ‖J + ρI‖ ≤ ρ at the previous points of the formula. If hρ is
 * at most the formula's threshold factor on the actual grid, a step can be written with sums over the previous points
 * as
 *
 * <pre>yₖ − hβₖfₖ = Σ |αⱼ| (yⱼ + τⱼfⱼ),    τⱼ = hβⱼ/|αⱼ| ≤ 1/ρ,    Σ |αⱼ| = 1.</pre>
 *
 * <p>This is a backward Euler step from a convex combination of forward Euler steps no longer than 1/ρ. Each of these
 * three operations is contractive, so the whole step is.
 */
class ContractiveScheme implements Scheme {
    /**
     * The fraction by which the largest contractive step size is reduced, so that roundoff error in the coefficients
     * cannot make a step violate the contractivity bound.
     */
    private static final double MARGIN = 1e-13;

    /**
     * When positivity is guaranteed, a step fails if a component of the new state is negative by more than this
     * fraction of the state's maximum norm. The larger of the norms before and after the step is used. A smaller
     * undershoot is attributed to roundoff error, and the component is set to zero.
     */
    private static final double NEGATIVITY_TOLERANCE = 1e-13;

    /** The number of step points that are stored. */
    private static final int DEPTH = ContractiveMethod.HIGHEST_ORDER + 1;

    private final StepAttempt attempt;
    private final CircleConditionMonitor circle;
    private final int maxNewtonIterations;
    private final BackValues states;
    private final BackValues derivatives;
    /** The radius ρ of the circle condition ‖J + ρI‖ ≤ ρ at each stored step point, newest first. */
    private final double[] radii = new double[DEPTH];

    private final double[] grid = new double[DEPTH];
    private final double[] alpha = new double[DEPTH];
    private final double[] beta = new double[DEPTH];
    private final double[] derivative;
    private SandFormula formula = ContractiveMethod.formula(1);
    private double stepSize;
    /** Whether the last step was backward Euler, whose dense output is linear. */
    private boolean linearOutput;

    ContractiveScheme(StepAttempt attempt, int maxNewtonIterations) {
        int size = attempt.run().size();
        this.attempt = attempt;
        this.circle = attempt.circle();
        this.maxNewtonIterations = maxNewtonIterations;
        this.states = new BackValues(size, DEPTH, attempt.run()::sweep);
        this.derivatives = new BackValues(size, DEPTH, attempt.run()::sweep);
        this.derivative = new double[size];
        attempt.newton().prepareSingle(1);
        attempt.iterationMatrix().preferFreshFactorization();
    }

    /** Returns the values of the right-hand side f at the stored step points. */
    final BackValues derivatives() {
        return derivatives;
    }

    /** Selects the order of the following steps. */
    final void select(int order) {
        formula = ContractiveMethod.formula(order);
    }

    @Override
    public final void restart(double time, double[] y) {
        states.truncate(0);
        derivatives.truncate(0);
        states.add(time, y);
    }

    /**
     * Discards all history except the newest point, and takes {@code initialDerivative} as f there. Also determines the
     * radius ρ of the circle condition ‖J + ρI‖ ≤ ρ at that point.
     */
    final void restartFromDerivative(double[] initialDerivative) {
        states.truncate(1);
        derivatives.truncate(0);
        derivatives.add(time(), initialDerivative);
        radii[0] = circle.radiusAt(time(), state());
    }

    /**
     * Adds a step point with its value of f, and determines the radius ρ of the circle condition ‖J + ρI‖ ≤ ρ there.
     */
    final void add(double time, double[] y, double[] newDerivative) {
        double radius = circle.radiusAt(time, y);
        System.arraycopy(radii, 0, radii, 1, DEPTH - 1);
        radii[0] = radius;
        states.add(time, y);
        derivatives.add(time, newDerivative);
    }

    /**
     * Returns the largest radius ρ of the circle condition ‖J + ρI‖ ≤ ρ among the given number of most recent step
     * points.
     */
    final double radius(int points) {
        double radius = 0;
        for (int k = 0; k < points; k++) {
            radius = Math.max(radius, radii[k]);
        }
        return radius;
    }

    /**
     * Returns the largest size of a next step for which the formula of the given order is contractive. The result may
     * be infinite. It is 0 if there are too few back values for that order, and may be negative if no step size is
     * contractive.
     */
    final double longestStep(int order) {
        SandFormula candidate = ContractiveMethod.formula(order);
        if (derivatives.count() < candidate.steps()) {
            return 0;
        }
        double unit = candidate.steps() > 1 ? time() - states.time(1) : 1;
        states.grid(candidate.steps(), unit, grid);
        return (1 - MARGIN) * unit * candidate.maxStepSize(grid, unit * radius(candidate.steps()));
    }

    @Override
    public boolean attempt(double end) {
        int k = formula.steps();
        // The interval end − time() may exceed the contractivity bound by the roundoff error of the times, so cap the
        // step size that enters the formula.
        stepSize = Math.min(end - time(), longestStep(formula.order()));
        states.grid(k, stepSize, grid);
        formula.fill(grid, alpha, beta);
        Stages stages = attempt.stages();
        derivatives.interpolate(end, formula.order() - 1, stages.predictedIncrement(0));
        Vectors.scale(stepSize * beta[k], stages.predictedIncrement(0), stages.predictedIncrement(0));
        predict();
        boolean solved = attempt.converged(attempt.newton().solveSingle(end, stepSize * beta[k], maxNewtonIterations));
        if (!((solved && refineToRoundoff()) || (retryWithDamping() && refineToRoundoff()))) {
            return false;
        }
        Vectors.add(stages.prediction(0), stages.correction(0), attempt.state());
        return attempt.isFinite(attempt.state()) && (!circle.guaranteesPositivity() || isPositive(attempt.state()));
    }

    /**
     * Continues a converged Newton iteration until its updates are at roundoff level, and returns false if that fails.
     */
    private boolean refineToRoundoff() {
        return attempt.converged(attempt.newton().refineToRoundoff());
    }

    /**
     * Computes the predictor: the explicit part of the formula plus a prediction of its implicit term, the one with f
     * at the new point. The caller must have stored that prediction in the stages.
     */
    final void predict() {
        int k = formula.steps();
        double[] prediction = attempt.stages().prediction(0);
        states.combine(alpha, k, prediction);
        Vectors.scale(-1, prediction, prediction);
        for (int j = 0; j < k; j++) {
            if (beta[j] != 0) {
                Vectors.addScaled(stepSize * beta[j], derivatives.state(k - 1 - j), prediction);
            }
        }
        Vectors.addScaled(1, attempt.stages().predictedIncrement(0), prediction);
        Vectors.addScaled(1, state(), prediction);
    }

    /**
     * Retries a step whose Newton iteration has failed, and returns true on success. This implementation makes no
     * retry, because with an adaptive step size a shorter step is the better remedy.
     */
    boolean retryWithDamping() {
        return false;
    }

    /**
     * Returns true if y is non-negative up to roundoff error, and otherwise records a failure. The check is needed
     * because the implicit equation may also have a negative solution, to which the Newton iteration may converge.
     */
    private boolean isPositive(double[] y) {
        double lowerLimit = -NEGATIVITY_TOLERANCE * Math.max(Vectors.maxNorm(y), Vectors.maxNorm(state()));
        for (int i = 0; i < y.length; i++) {
            if (y[i] < lowerLimit) {
                return attempt.fail(FailureReason.NEGATIVE_COMPONENT, i);
            }
        }
        return true;
    }

    /**
     * Returns the ratio of the local error of the attempted step to its correction (new value minus prediction), for
     * the actual step sizes.
     */
    final double errorRatio(double end) {
        for (int i = 0; i < formula.order(); i++) {
            grid[i] = end - derivatives.time(i);
        }
        return formula.errorRatio(grid);
    }

    @Override
    public final boolean commit(double end) {
        int k = formula.steps();
        double[] correction = attempt.stages().correction(0);
        // Recover f at the new point from the formula. This saves an evaluation of f, in which the stiffness would
        // amplify the roundoff error in y.
        Vectors.add(attempt.stages().predictedIncrement(0), correction, derivative);
        Vectors.scale(1 / (stepSize * beta[k]), derivative, derivative);
        if (!attempt.projectAndCheck(time(), end, correction)) {
            return false;
        }
        CertificateCounters certificateCounters = circle.certificateCounters();
        for (int j = 0; j < k; j++) {
            double ratio = beta[j] == 0 ? 0 : stepSize * radius(k) * beta[j] / -alpha[j];
            certificateCounters.worstRatio = Math.max(certificateCounters.worstRatio, ratio);
        }
        certificateCounters.lastOrder = formula.order();
        add(end, attempt.state(), derivative);
        linearOutput = formula.order() == 1;
        return true;
    }

    @Override
    public final double time() {
        return states.time(0);
    }

    @Override
    public final double[] state() {
        return states.state(0);
    }

    @Override
    public final void interpolate(double time, double[] y) {
        if (time == time()) {
            Vectors.copy(state(), y);
            return;
        }
        double step = time() - states.time(1);
        double[] firstDerivative = linearOutput ? HermiteInterpolant.NO_DERIVATIVE : derivatives.state(1);
        HermiteInterpolant.evaluate(
                (time - states.time(1)) / step,
                step,
                states.state(1),
                state(),
                firstDerivative,
                derivatives.state(0),
                y);
    }

    @Override
    public final Interpolant saveInterpolant() {
        return new HermiteInterpolant(
                states.time(1),
                time(),
                states.savedState(1),
                states.savedState(0),
                linearOutput ? HermiteInterpolant.NO_DERIVATIVE : derivatives.savedState(1),
                linearOutput ? HermiteInterpolant.NO_DERIVATIVE : derivatives.savedState(0));
    }
}
