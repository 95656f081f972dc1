package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.IterationMatrix;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The attempt at a step that is under way, whatever the method: its new state, its error, or why it failed. Methods
 * that return false have recorded a failure.
 */
public final class StepAttempt {
    private final RunContext run;
    private final NewtonSolver newton;
    private final @Nullable CircleConditionMonitor circle;
    private final InitialStep initialStep;
    private final NonNegativity nonNegativity;
    private final double[] state;
    private final double[] slope;
    private double[] deviation = {};
    private double error;
    private FailureReason failure = FailureReason.STEP_TOO_SMALL;
    private int culprit = StepFailureException.NO_COMPONENT;
    /**
     * Set once f has been non-finite: the edge of its domain is near, so every new point is tried before it is kept.
     */
    private boolean wary;

    public StepAttempt(
            RunContext run, NewtonSolver newton, InitialStep initialStep, @Nullable CircleConditionMonitor circle) {
        this.initialStep = initialStep;
        this.circle = circle;
        this.run = run;
        this.newton = newton;
        this.nonNegativity = new NonNegativity(run);
        this.state = new double[run.size()];
        this.slope = new double[run.size()];
    }

    public RunContext run() {
        return run;
    }

    public NewtonSolver newton() {
        return newton;
    }

    public IterationMatrix iterationMatrix() {
        return newton.iterationMatrix();
    }

    InitialStep initialStep() {
        return initialStep;
    }

    /** Only a run with a certificate has one. */
    public CircleConditionMonitor circle() {
        return Objects.requireNonNull(circle);
    }

    public Stages stages() {
        return newton.stages();
    }

    /** Where the scheme writes the state at the end of the step. */
    public double[] state() {
        return state;
    }

    /** Takes the outcome of Newton's iteration. */
    public boolean converged(NewtonSolver.Outcome outcome) {
        return switch (outcome) {
            case CONVERGED -> true;
            case NON_FINITE -> fail(FailureReason.NON_FINITE, newton.culprit());
            case SINGULAR -> fail(FailureReason.SINGULAR_MATRIX, newton.culprit());
            case DIVERGED -> fail(FailureReason.NEWTON_FAILED, newton.culprit());
        };
    }

    /** Checks the state, or a value of f. */
    public boolean isFinite(double[] vector) {
        int undefined = Vectors.firstNonFinite(vector);
        return undefined < 0 || fail(FailureReason.NON_FINITE, undefined);
    }

    /**
     * Turns the slope of an approximation at some point into an estimate of its error there, (M − hλJ)⁻¹ hλ (f − Mu′).
     * In a stiff component that is the distance from the slow solution, and in the others the defect over the step.
     *
     * @param point u, which may be changed
     * @param increment h u′, which the estimate overwrites
     */
    public boolean measureDefect(double time, double[] point, double stepSize, double lambda, double[] increment) {
        return findDefect(time, point, stepSize, lambda, increment) && filter(increment);
    }

    /**
     * The same for a point later than the stage at which the Jacobian is taken; see {@link IterationMatrix#filterAt}.
     */
    public boolean measureDefectAhead(double time, double[] point, double stepSize, double lambda, double[] increment) {
        return findDefect(time, point, stepSize, lambda, increment)
                && (iterationMatrix().filterAt(time, point, slope, increment)
                        || fail(FailureReason.NEWTON_FAILED, StepFailureException.NO_COMPONENT));
    }

    private boolean findDefect(double time, double[] point, double stepSize, double lambda, double[] increment) {
        run.evaluate(time, point, slope);
        stages().applyMass(increment);
        for (int i = 0; i < slope.length; i++) {
            increment[i] = lambda * (stepSize * slope[i] - increment[i]);
        }
        return isFinite(slope);
    }

    /** See {@link IterationMatrix#filter}. */
    public boolean filter(double[] defect) {
        return iterationMatrix().filter(defect) || fail(FailureReason.NEWTON_FAILED, StepFailureException.NO_COMPONENT);
    }

    /** Sets the local error to a multiple of a vector's norm. The vector must last until the step is decided. */
    public void rate(double factor, double[] deviation) {
        this.deviation = deviation;
        this.error = factor * run.norm().of(deviation);
    }

    /** The local error, in units of the tolerance. */
    public double error() {
        return error;
    }

    /** Records that the error was too large. */
    void blameError() {
        fail(FailureReason.STEP_TOO_SMALL, run.norm().worstComponent(deviation));
    }

    /** Whether the non-negative components undershoot zero by little enough to be raised to it. */
    boolean respectsSigns() {
        int component = nonNegativity.undershooter(state);
        return component < 0 || fail(FailureReason.NEGATIVE_COMPONENT, component);
    }

    /** Raises the state's undershoots to zero, and the correction with them; false if f is undefined there. */
    public boolean settle(double start, double end, double[] correction) {
        nonNegativity.raise(end, end - start, state, correction);
        if (wary || lastUpdateCrossedZero()) {
            run.evaluate(end, state, slope);
            return isFinite(slope);
        }
        return true;
    }

    public FailureReason failure() {
        return failure;
    }

    int culprit() {
        return culprit;
    }

    /**
     * Newton's last update is never evaluated. Roots and logarithms end at zero, so that is where it may have left f.
     */
    private boolean lastUpdateCrossedZero() {
        double[] evaluated = newton.stages().lastEvaluatedPoint();
        for (int i = 0; i < state.length; i++) {
            if (state[i] < 0 && evaluated[i] >= 0) {
                return true;
            }
        }
        return false;
    }

    /** Records a failure. */
    public boolean fail(FailureReason reason, int component) {
        failure = reason;
        culprit = component;
        wary |= reason == FailureReason.NON_FINITE;
        return false;
    }
}
