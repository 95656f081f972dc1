package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.tolerance.ErrorNorm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One formula on a grid of equal steps, without error control.
 *
 * <p>A multistep formula needs starting values, and lower orders would spoil its convergence. Unless the caller
 * gives them, they are each covered by an {@link AdaptiveStepper} at a much tighter tolerance, and so is any later step
 * that the formula cannot take.
 */
public final class FixedStepper implements Stepper {
    /** There is no shorter step to fall back on, so Newton gets every chance. */
    public static final int NEWTON_ROUNDS = 60;
    /** The tolerances are tightened this much, for the start and for Newton. */
    private static final double STRICTNESS = 1e4;
    /** A limit within this share of a step from a grid point is that grid point, but for rounding. */
    public static final double SNAP = 1e-6;
    /** A covered step that needs more pieces than this is far too long for the problem. */
    private static final int MOST_PIECES = 100_000;

    private final FixedStepScheme scheme;
    private final AdaptiveStepper starter;
    private final double stepSize;
    private final StepAttempt attempt;
    private final double[] state;
    private List<double[]> given;
    /** The solution over the last step, if the formula did not take it. */
    private @Nullable Interpolant covering;

    private long stepsTaken;
    private boolean starterIsCurrent;
    private boolean offGrid;

    /**
     * A stepper for the formula of the given order.
     *
     * @param given the states at the first grid points after the start, which serve until the first restart
     * @throws IllegalArgumentException if there are some, but not as many as the formula needs
     */
    public FixedStepper(
            MethodDefinition definition, int order, double stepSize, List<double[]> given, StepAttempt attempt) {
        ErrorNorm norm = attempt.run().norm();
        this.scheme = definition.onGrid(order, attempt);
        this.starter = definition.starter(stepSize, attempt);
        this.stepSize = stepSize;
        this.given = given;
        this.attempt = attempt;
        this.state = new double[attempt.run().size()];
        if (!given.isEmpty() && given.size() != scheme.startingValues()) {
            throw new IllegalArgumentException("the formula takes " + scheme.startingValues()
                    + " starting values after the initial state, not " + given.size());
        }
        norm.setStrictness(1);
        norm.setStrictness(norm.attainable(STRICTNESS));
    }

    @Override
    public void restart(double[] y) {
        scheme.restart(0, y);
        attempt.iterationMatrix().discard();
        given = stepsTaken == 0 ? given : List.of();
        stepsTaken = 0;
        starterIsCurrent = false;
    }

    @Override
    public void stepToward(double limit) {
        double gridPoint = (stepsTaken + 1) * stepSize;
        double end = gridPoint > limit - SNAP * stepSize ? limit : gridPoint;
        boolean whole = end >= gridPoint - SNAP * stepSize;
        int starting = given.size() == scheme.startingValues() ? given.size() : scheme.startingSteps();
        if (stepsTaken < given.size() && whole) {
            takeGivenStep(end);
        } else if (stepsTaken < starting || !scheme.canStep(end, limit, whole)) {
            cover(end);
        } else {
            takeOwnStep(end);
        }
        stepsTaken++;
        offGrid = !whole;
    }

    /** Without error control, nothing would check the instability that a short step among long ones brings. */
    @Override
    public boolean needsRestart() {
        return offGrid;
    }

    private void takeOwnStep(double end) {
        attempt.run().norm().weighBy(scheme.state());
        boolean solved = scheme.attempt(end) || (attempt.iterationMatrix().giveUpIterating() && scheme.attempt(end));
        if (!solved && stepsTaken == 0 && attempt.failure() == FailureReason.NEWTON_FAILED) {
            weighByBothEnds(end);
            solved = scheme.attempt(end);
        }
        if (!solved || !scheme.commit(end)) {
            throw StepFailureException.of(attempt.failure(), attempt.culprit());
        }
        covering = null;
        starterIsCurrent = false;
    }

    /** A component that starts at zero has no scale yet, so Newton cannot converge. The starter finds one. */
    private void weighByBothEnds(double end) {
        runStarter(end);
        double[] start = scheme.state();
        Arrays.setAll(state, i -> Math.max(Math.abs(start[i]), Math.abs(state[i])));
        attempt.run().norm().weighBy(state);
    }

    /** Between the caller's values, the solution is the polynomial through them all. */
    private void takeGivenStep(double end) {
        int next = (int) stepsTaken;
        if (next == 0) {
            double[] times = new double[given.size() + 1];
            double[][] states = new double[times.length][];
            for (int k = 0; k < times.length; k++) {
                times[k] = k * stepSize;
                states[k] = k == 0 ? scheme.state().clone() : given.get(k - 1);
            }
            covering = new LagrangeInterpolant(times, states);
        }
        scheme.seed(end, given.get(next));
        attempt.run().counters().helperSteps++;
    }

    private void cover(double end) {
        covering = runStarter(end);
        scheme.seed(end, state);
        attempt.run().counters().helperSteps++;
    }

    /** Returns the solution over the step, and leaves its end in {@code state}. */
    private Interpolant runStarter(double end) {
        if (!starterIsCurrent) {
            starter.restart(scheme.time(), scheme.state());
            starterIsCurrent = true;
        }
        NavigableMap<Double, Interpolant> pieces = new TreeMap<>();
        while (starter.elapsed() < end) {
            if (pieces.size() == MOST_PIECES) {
                throw StepFailureException.of(FailureReason.STEP_TOO_SMALL, StepFailureException.NO_COMPONENT);
            }
            starter.stepToward(end);
            pieces.put(starter.elapsed(), starter.keep());
        }
        starter.interpolate(end, state);
        return new Pieces(pieces);
    }

    @Override
    public double elapsed() {
        return scheme.time();
    }

    @Override
    public double[] state() {
        return scheme.state();
    }

    @Override
    public void interpolate(double elapsed, double[] y) {
        if (covering != null) {
            covering.evaluate(elapsed, y);
        } else {
            scheme.interpolate(elapsed, y);
        }
    }

    @Override
    public Interpolant keep() {
        Interpolant onGrid = scheme.keep();
        return covering != null ? covering : onGrid;
    }

    /** Interpolants by the ends of their steps. */
    private record Pieces(NavigableMap<Double, Interpolant> pieces) implements Interpolant {
        @Override
        public void evaluate(double elapsed, double[] y) {
            Map.Entry<Double, Interpolant> piece = pieces.ceilingEntry(elapsed);
            (piece == null ? pieces.lastEntry() : piece).getValue().evaluate(elapsed, y);
        }

        @Override
        public double vectors() {
            return pieces.values().stream().mapToDouble(Interpolant::vectors).sum();
        }
    }
}
