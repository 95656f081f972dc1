package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.IterationMatrix;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds the result of the current step attempt, for any method: the new state and its local error estimate, or the
 * reason for the failure. It also gives the schemes access to the Newton solver and the iteration matrix.
 *
 * <p>Whenever a non-private boolean method of this class returns false, it has recorded the cause in
 * {@link #failure()}.
 */
public final class StepAttempt {
    private final RunContext run;
    private final NewtonSolver newton;
    private final @Nullable CircleConditionMonitor circle;
    private final InitialStep initialStep;
    private final SignPreservation signs;
    private final @Nullable PoleCheck poles;

    /** Null with a fixed step size, whose error is not controlled at any magnitude. */
    private final @Nullable AmplificationMonitor amplification;

    private final StallDetector stallDetector;
    private final double[] state;
    private final double[] derivative;
    private final CorrectedState correctedState;
    private final double[] point;
    private final DomainCheck domainCheck = new DomainCheck();

    /**
     * The vector from which the local error was computed, kept to identify the worst component after an error test
     * failure.
     */
    private double[] errorVector = {};

    /** The factor that turns {@link #errorVector} into the local error estimate. */
    private double errorFactor;

    private double error;
    private FailureReason failure = FailureReason.STEP_TOO_SMALL;
    private int failedComponent = StepFailureException.NO_COMPONENT;

    /**
     * Creates the instance that all steps of one run share.
     *
     * @param isAdaptive false if the run has a fixed step size
     */
    public StepAttempt(
            RunContext run,
            ProblemDefinition problem,
            boolean isAdaptive,
            NewtonSolver newton,
            InitialStep initialStep,
            StallDetector stallDetector,
            @Nullable CircleConditionMonitor circle) {
        this.stallDetector = stallDetector;
        this.initialStep = initialStep;
        this.circle = circle;
        this.run = run;
        this.newton = newton;
        this.state = new double[run.size()];
        this.derivative = new double[run.size()];
        this.correctedState = new CorrectedState(run, state);
        this.point = new double[run.size()];
        this.poles =
                isAdaptive && problem.denominators != null ? new PoleCheck(run, problem.denominators, state) : null;
        this.signs = new SignPreservation(run, problem, state, isAdaptive);
        this.amplification =
                isAdaptive ? new AmplificationMonitor(run, problem, newton.iterationMatrix(), state) : null;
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

    StallDetector stallDetector() {
        return stallDetector;
    }

    InitialStep initialStep() {
        return initialStep;
    }

    /**
     * Returns the source of the radius ρ in the circle condition ‖J + ρI‖ ≤ ρ. May be called only in a run that has a
     * contractivity guarantee.
     */
    public CircleConditionMonitor circle() {
        return Objects.requireNonNull(circle);
    }

    public Stages stages() {
        return newton.stages();
    }

    /** Returns the array into which the scheme writes the state at the end of the attempted step. */
    public double[] state() {
        return state;
    }

    /**
     * Sets the state at the end of the attempted step to a prediction plus its correction, and the local error estimate
     * to {@code errorFactor} times the weighted norm of the correction. The caller must not change the state
     * afterwards.
     *
     * @return false if the state is not finite
     */
    public boolean setState(double[] prediction, double[] correction, double errorFactor) {
        errorVector = correction;
        this.errorFactor = errorFactor;
        error = errorFactor * correctedState.form(prediction, correction);
        return !Double.isNaN(error) || isFinite(state);
    }

    /**
     * Returns true if the outcome of the Newton iteration is convergence. Otherwise records the corresponding failure
     * and returns false.
     */
    public boolean converged(NewtonSolver.Outcome outcome) {
        return switch (outcome) {
            case CONVERGED -> true;
            case NON_FINITE -> fail(FailureReason.NON_FINITE, newton.failingComponent());
            case SINGULAR -> fail(FailureReason.SINGULAR_MATRIX, newton.failingComponent());
            case DIVERGED -> fail(FailureReason.NEWTON_FAILED, newton.failingComponent());
        };
    }

    /**
     * Returns true if all entries of the vector, a state or a value of f, are finite. Otherwise records a failure and
     * returns false.
     */
    public boolean isFinite(double[] vector) {
        int undefined = Vectors.firstNonFinite(vector);
        return undefined < 0 || fail(FailureReason.NON_FINITE, undefined);
    }

    /**
     * Estimates the error of an approximate solution u at one point from its defect f − Mu′. The estimate is (M −
     * hλJ)⁻¹ hλ (f − Mu′), where M − hλJ is the step's iteration matrix. In a stiff component this is the distance from
     * the slowly varying solution. In the other components it is the defect accumulated over the step.
     *
     * @param point the value of u, which may be modified
     * @param lambda the method's coefficient λ in the iteration matrix
     * @param increment h·u′ on entry, and the error estimate on return
     * @return false if f is not finite at the point or the linear solve fails
     */
    public boolean measureDefect(double time, double[] point, double stepSize, double lambda, double[] increment) {
        return findDefect(time, point, stepSize, lambda, increment) && filter(increment);
    }

    /**
     * Estimates the error of an approximate solution from its defect, at a time later than the stage at which the
     * Jacobian was evaluated. The estimate and the parameters are those of {@link #measureDefect}. Because the
     * stiffness may have vanished since that stage, the Jacobian may also be checked against f; see
     * {@link IterationMatrix#filterAt}.
     *
     * @return false if f is not finite at the point, the linear solve fails, or the Jacobian fails the check
     */
    public boolean measureDefectAhead(double time, double[] point, double stepSize, double lambda, double[] increment) {
        return findDefect(time, point, stepSize, lambda, increment)
                && (iterationMatrix().filterAt(time, point, derivative, increment)
                        || fail(FailureReason.NEWTON_FAILED, StepFailureException.NO_COMPONENT));
    }

    private boolean findDefect(double time, double[] point, double stepSize, double lambda, double[] increment) {
        run.evaluate(time, point, derivative);
        stages().applyMass(increment);
        for (int i = 0; i < derivative.length; i++) {
            increment[i] = lambda * (stepSize * derivative[i] - increment[i]);
        }
        return isFinite(derivative);
    }

    /**
     * Multiplies a defect in place by the inverse of the step's iteration matrix, which damps its stiff components; see
     * {@link IterationMatrix#filter}. Records a failure and returns false if an iterative linear solver does not
     * converge.
     */
    public boolean filter(double[] defect) {
        return iterationMatrix().filter(defect) || fail(FailureReason.NEWTON_FAILED, StepFailureException.NO_COMPONENT);
    }

    /**
     * Sets the local error estimate to {@code factor} times the weighted norm of {@code errorVector}. The vector is not
     * copied, and must stay unchanged until the step is accepted or rejected.
     */
    public void setError(double factor, double[] errorVector) {
        this.errorVector = errorVector;
        this.errorFactor = factor;
        this.error = factor * run.norm().of(errorVector);
    }

    /** Returns the local error estimate relative to the tolerance. The error test passes if it is at most 1. */
    public double error() {
        return error;
    }

    /** Records an error test failure, attributed to the component with the largest weighted error. */
    void failErrorTest(double end) {
        fail(FailureReason.STEP_TOO_SMALL, run.norm().worstComponent(errorVector));
        signs.removeCause(failedComponent, end);
    }

    /**
     * Prepares the checks of the components near zero for variable steps from the state y, whose weights must be set.
     */
    void restart(double time, double[] y) {
        signs.restart(y);
        if (poles != null) {
            poles.restart();
        }
        if (amplification != null) {
            amplification.restart(time, y);
        }
    }

    /**
     * Returns true unless the step takes a component or a denominator across a zero that the exact solution does not
     * cross. Otherwise records a failure.
     *
     * @param previous the state at the start of the step
     */
    boolean preservesSigns(double[] previous, double start, double end) {
        boolean wasClamped = run.system().takeClamped();
        if (wasClamped) {
            domainCheck.noteNonFinite();
        }
        int component = signs.worstUndershoot(previous, end, end - start, wasClamped);
        if (component >= 0) {
            return fail(FailureReason.NEGATIVE_COMPONENT, component);
        }
        component = poles == null ? -1 : poles.crossedComponent(previous, start, end);
        return component < 0 || fail(FailureReason.NON_FINITE, component);
    }

    /**
     * Lets the {@link AmplificationMonitor} see a step that is about to be committed.
     *
     * @param previous the state at the start of the step
     * @param limit the elapsed time of the next breakpoint or target time
     */
    void watchSmallAmounts(double[] previous, double start, double end, double limit) {
        if (run.norm().needsJacobian()) {
            iterationMatrix().requestJacobian();
        }
        if (amplification != null) {
            amplification.observe(previous, errorVector, errorFactor, start, end, limit);
        }
    }

    /**
     * Prepares the new state for being committed. Projects the components that keep their sign to zero if they lie
     * beyond it, and adjusts {@code correction} by the same amounts. Then, if the state may have left the domain of f,
     * checks that f is finite there.
     *
     * @return false if f is not finite at the new state
     * @throws StepFailureException if the equations themselves drive a non-negative component below zero
     */
    public boolean projectAndCheck(double start, double end, double[] correction) {
        signs.project(end, end - start, correction);
        run.norm().noteStep(end - start);
        if (domainCheck.isDue()) {
            Vectors.copy(state, point);
            run.evaluate(end, point, derivative);
            return isFinite(derivative);
        }
        return true;
    }

    /** Returns whether the last step stopped a component at zero so abruptly that the history must be discarded. */
    boolean takeKink() {
        return signs.takeArrival();
    }

    /** Returns the reason for the most recently recorded failure. */
    public FailureReason failure() {
        return failure;
    }

    /** Returns the component that caused the most recently recorded failure, or −1 if there is none. */
    int failedComponent() {
        return failedComponent;
    }

    /**
     * Records the reason for a failed attempt and the component that caused it. Always returns false, for use in
     * boolean expressions.
     */
    public boolean fail(FailureReason reason, int component) {
        failure = reason;
        failedComponent = component;
        if (reason == FailureReason.NON_FINITE) {
            domainCheck.noteNonFinite();
        }
        if (component >= 0) {
            run.norm().noteRejection(component);
        }
        return false;
    }
}
