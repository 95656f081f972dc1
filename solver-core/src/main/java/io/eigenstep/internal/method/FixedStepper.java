package io.eigenstep.internal.method;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.system.Breakdown;
import io.eigenstep.internal.system.RunContext;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * One {@link Formula} on a grid of equal steps, without error control.
 *
 * <p>A formula of order p needs p + 1 points. Lower orders would spoil its convergence, so the first p steps are each
 * covered by an {@link AdaptiveStepper} at a much tighter tolerance.
 */
public final class FixedStepper implements Stepper {
    /** There is no shorter step to fall back on, so Newton gets every chance. */
    private static final int NEWTON_ROUNDS = 30;

    /** The tolerances are tightened this much, for the start and for Newton, but not beyond the reach of doubles. */
    private static final double STRICTNESS = 1e4;

    private static final double TIGHTEST_TOLERANCE = 1e-13;

    /** A limit within this share of a step from a grid point is that grid point, but for rounding. */
    private static final double SNAP = 1e-6;

    /** A starting step that needs more pieces than this is far too long for the problem. */
    private static final int MOST_STARTING_PIECES = 100_000;

    private final Formula formula;
    private final double stepSize;
    private final RunContext run;
    private final NewtonSolver newton;
    private final Stepper starter;
    private final History history;
    private final TrialStep trial;
    private final double[] state;
    private final double[] correction;
    private NavigableMap<Double, Interpolant> startingPieces = new TreeMap<>();
    private long stepsTaken;
    private boolean offGrid;

    /** A stepper for the formula of the given order. */
    public FixedStepper(Family family, int order, double stepSize, RunContext run, NewtonSolver newton) {
        this.formula = family.formula(order);
        this.stepSize = stepSize;
        this.run = run;
        this.newton = newton;
        this.starter = new AdaptiveStepper(family, family.highestOrder(), stepSize, run, newton);
        this.history = new History(run.size(), order);
        this.trial = new TrialStep(run, newton, history);
        this.state = new double[run.size()];
        this.correction = new double[run.size()];
        run.norm().setStrictness(Math.max(1, Math.min(STRICTNESS, run.norm().relative() / TIGHTEST_TOLERANCE)));
    }

    @Override
    public void restart(double[] y) {
        starter.restart(y);
        history.restart(y);
        stepsTaken = 0;
    }

    @Override
    public void stepToward(double limit) {
        double gridPoint = (stepsTaken + 1) * stepSize;
        double end = gridPoint > limit - SNAP * stepSize ? limit : gridPoint;
        if (stepsTaken < formula.order()) {
            takeStartingStep(end);
        } else {
            run.norm().weighBy(history.state());
            boolean solved = trial.solve(formula, end, NEWTON_ROUNDS)
                    || (newton.giveUpIterating() && trial.solve(formula, end, NEWTON_ROUNDS));
            if (!solved || !trial.commit()) {
                throw Breakdown.of(trial.failure(), trial.culprit());
            }
        }
        stepsTaken++;
        offGrid = end < gridPoint - SNAP * stepSize;
    }

    /** Without error control, nothing would check the instability that a short step among long ones brings. */
    @Override
    public boolean needsRestart() {
        return offGrid;
    }

    private void takeStartingStep(double end) {
        NavigableMap<Double, Interpolant> pieces = new TreeMap<>();
        while (starter.elapsed() < end) {
            if (pieces.size() == MOST_STARTING_PIECES) {
                throw Breakdown.of(FailureReason.STEP_TOO_SMALL, Breakdown.NO_COMPONENT);
            }
            starter.stepToward(end);
            pieces.put(starter.elapsed(), starter.keep());
        }
        startingPieces = pieces;
        starter.interpolate(end, state);
        // The polynomial through the grid points so far misses the new one by the correction.
        history.interpolate(end, correction);
        Vectors.scale(-1, correction, correction);
        Vectors.addScaled(1, state, correction);
        history.appendRaisingDegree(end, state, correction);
    }

    @Override
    public double elapsed() {
        return history.time();
    }

    @Override
    public void interpolate(double elapsed, double[] y) {
        if (isStarting()) {
            evaluate(startingPieces, elapsed, y);
        } else {
            history.interpolate(elapsed, y);
        }
    }

    @Override
    public Interpolant keep() {
        Interpolant onGrid = history.keep();
        NavigableMap<Double, Interpolant> pieces = startingPieces;
        return isStarting() ? (elapsed, y) -> evaluate(pieces, elapsed, y) : onGrid;
    }

    private boolean isStarting() {
        return stepsTaken <= formula.order();
    }

    private static void evaluate(NavigableMap<Double, Interpolant> pieces, double elapsed, double[] y) {
        Map.Entry<Double, Interpolant> piece = pieces.ceilingEntry(elapsed);
        (piece == null ? pieces.lastEntry() : piece).getValue().evaluate(elapsed, y);
    }
}
