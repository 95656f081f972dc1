package io.eigenstep.internal.method;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.system.Breakdown;
import io.eigenstep.internal.system.RunContext;

/** One attempt at a step of a {@link Formula}: predict, solve the stages, estimate the error, and keep it or not. */
final class TrialStep {
    private final RunContext run;
    private final NewtonSolver newton;
    private final History history;
    private final double[] state;
    private final SignKeeper signs;
    private final double[] slope;
    private int order;
    private double end;
    private double error;
    private FailureReason failure = FailureReason.STEP_TOO_SMALL;
    private int culprit = Breakdown.NO_COMPONENT;

    /**
     * Set once f has been non-finite: the edge of its domain is near, so every new point is tried before it is kept.
     */
    private boolean wary;

    TrialStep(RunContext run, NewtonSolver newton, History history) {
        this.run = run;
        this.newton = newton;
        this.history = history;
        this.state = new double[run.size()];
        this.signs = new SignKeeper(run);
        this.slope = new double[run.size()];
    }

    /** Solves for the state at {@code end}; if that fails, {@link #failure} says why. */
    boolean solve(Formula formula, double end, int roundLimit) {
        this.order = formula.order();
        this.end = end;
        StageMatrix matrix = formula.matrix();
        Stages stages = newton.stages();
        int last = matrix.stageCount() - 1;
        double stepSize = end - history.time();
        double quadrature = 0;
        for (int i = 0; i <= last; i++) {
            history.predict(
                    order, matrix.node(i) * stepSize, stepSize, stages.prediction(i), stages.predictedIncrement(i));
            quadrature += matrix.entry(last, i) * history.errorShapeSlope(order);
        }
        NewtonSolver.Outcome outcome = newton.solve(matrix, history.time(), stepSize, roundLimit);
        if (outcome != NewtonSolver.Outcome.CONVERGED) {
            return fail(
                    switch (outcome) {
                        case NON_FINITE -> FailureReason.NON_FINITE;
                        case SINGULAR -> FailureReason.SINGULAR_MATRIX;
                        default -> FailureReason.NEWTON_FAILED;
                    },
                    newton.culprit());
        }
        Vectors.add(stages.prediction(last), correction(), state);

        // The formula integrates the slope of the prediction's error only approximately. On equal steps the error
        // constant covers that defect; after a deep cut, the defect is the larger.
        double defect = Math.abs(quadrature / history.errorShape(order) - 1);
        error = (defect > formula.errorConstant() ? defect : formula.errorConstant())
                * run.norm().of(correction());
        int overflow = Vectors.firstNonFinite(state);
        return overflow < 0 || fail(FailureReason.NON_FINITE, overflow);
    }

    /** The local error of the solved step, in units of the tolerance. */
    double error() {
        return error;
    }

    /** Records that the error was too large. */
    void blameError() {
        fail(FailureReason.STEP_TOO_SMALL, run.norm().worstComponent(correction()));
    }

    /** Whether the non-negative components undershoot zero by little enough to be raised to it. */
    boolean respectsSigns() {
        int component = signs.undershooter(state);
        return component < 0 || fail(FailureReason.NEGATIVE_COMPONENT, component);
    }

    /** Raises undershoots to zero and adds the new point to the history, unless f is undefined there. */
    boolean commit() {
        double[] correction = correction();
        signs.raise(end, end - history.time(), state, correction);
        if (wary || lastUpdateCrossedZero()) {
            run.evaluate(end, state, slope);
            int undefined = Vectors.firstNonFinite(slope);
            if (undefined >= 0) {
                return fail(FailureReason.NON_FINITE, undefined);
            }
        }
        history.append(order, end, state, correction);
        return true;
    }

    FailureReason failure() {
        return failure;
    }

    int culprit() {
        return culprit;
    }

    /**
     * Newton's last update is never evaluated. Roots and logarithms end at zero, so that is where it may have left f.
     */
    private boolean lastUpdateCrossedZero() {
        double[] evaluated = newton.stages().lastEvaluatedPoint(newton.stages().count() - 1);
        for (int i = 0; i < state.length; i++) {
            if (state[i] < 0 && evaluated[i] >= 0) {
                return true;
            }
        }
        return false;
    }

    private double[] correction() {
        return newton.stages().correction(newton.stages().count() - 1);
    }

    private boolean fail(FailureReason reason, int component) {
        failure = reason;
        culprit = component;
        wary |= reason == FailureReason.NON_FINITE;
        return false;
    }
}
