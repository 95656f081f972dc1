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
 * Integrates with a fixed step size and one formula, without error control.
 *
 * <p>A multistep formula needs starting values, and computing them with lower-order formulas at the same step size
 * would reduce its order of convergence. Unless the user supplies them, each starting step is integrated by an
 * {@link AdaptiveStepper}, the starter, at a much tighter tolerance. The starter also takes any later step that the
 * formula cannot take.
 */
public final class FixedStepper implements Stepper {
    /**
     * The limit on Newton iterations in a fixed step. It is generous because the step size cannot be reduced after a
     * convergence failure.
     */
    public static final int MAX_NEWTON_ITERATIONS = 60;
    /**
     * The factor by which the tolerances are divided in a fixed-step run, where they govern only the starting steps and
     * the Newton iteration. A smaller factor is used if the relative tolerance would become unattainable in double
     * precision.
     */
    private static final double TOLERANCE_TIGHTENING = 1e4;
    /**
     * Fixed steps end on a grid of multiples of the step size, counted from the last restart. A breakpoint or target
     * time within this fraction of the step size from a grid point is treated as that point, the difference being
     * roundoff error.
     */
    public static final double GRID_TOLERANCE = 1e-6;
    /**
     * Starting steps, and other steps that the fixed-step formula cannot take, are integrated in substeps by an
     * adaptive method. If one step needs more than this many substeps, the fixed step size is far too large for the
     * problem, and the run fails.
     */
    private static final int MAX_SUBSTEPS = 100_000;

    private final FixedStepScheme scheme;
    private final AdaptiveStepper starter;
    private final double stepSize;
    private final StepAttempt attempt;
    private final double[] state;
    private List<double[]> startingValues;
    /**
     * The dense output over the last step if that step came from the adaptive starting method or the user's starting
     * values. Null if the fixed-step formula took the step.
     */
    private @Nullable Interpolant starterInterpolant;

    /** The number of steps since the last restart, including starting steps. */
    private long stepsTaken;
    /** Whether the adaptive starting method took the last step, so that it can continue without a restart. */
    private boolean starterIsCurrent;
    /** Whether the last step was shortened to end on a breakpoint or target time between grid points. */
    private boolean offGrid;

    /**
     * Creates a stepper for the method's formula of the given order, and tightens the tolerances of the run's error
     * norm.
     *
     * @param startingValues the user's starting values: the states at the first grid points after the start, or an
     *     empty list; they are not used again after a later restart
     * @throws IllegalArgumentException if starting values are given, but not the number that the formula needs
     */
    public FixedStepper(
            MethodDefinition definition,
            int order,
            double stepSize,
            List<double[]> startingValues,
            StepAttempt attempt) {
        ErrorNorm norm = attempt.run().norm();
        this.scheme = definition.fixedStepScheme(order, attempt);
        this.starter = definition.starter(stepSize, attempt);
        this.stepSize = stepSize;
        this.startingValues = startingValues;
        this.attempt = attempt;
        this.state = new double[attempt.run().size()];
        if (!startingValues.isEmpty() && startingValues.size() != scheme.startingValues()) {
            throw new IllegalArgumentException("the formula takes " + scheme.startingValues()
                    + " starting values after the initial state, not " + startingValues.size());
        }
        norm.setTightening(1);
        norm.setTightening(norm.attainableTightening(TOLERANCE_TIGHTENING));
    }

    @Override
    public void restart(double[] y) {
        scheme.restart(0, y);
        attempt.iterationMatrix().discard();
        startingValues = stepsTaken == 0 ? startingValues : List.of();
        stepsTaken = 0;
        starterIsCurrent = false;
    }

    @Override
    public void stepToward(double limit) {
        double gridPoint = (stepsTaken + 1) * stepSize;
        double end = gridPoint > limit - GRID_TOLERANCE * stepSize ? limit : gridPoint;
        boolean whole = end >= gridPoint - GRID_TOLERANCE * stepSize;
        int starting =
                startingValues.size() == scheme.startingValues() ? startingValues.size() : scheme.startingSteps();
        if (stepsTaken < startingValues.size() && whole) {
            takeGivenStep(end);
        } else if (stepsTaken < starting || !scheme.canStep(end, limit, whole)) {
            takeStarterStep(end);
        } else {
            takeOwnStep(end);
        }
        stepsTaken++;
        offGrid = !whole;
    }

    /**
     * Returns true after a shortened step. A short step among long ones can make the formula unstable, and there is no
     * error control to detect that.
     */
    @Override
    public boolean needsRestart() {
        return offGrid;
    }

    private void takeOwnStep(double end) {
        attempt.run().norm().updateWeights(scheme.state());
        boolean solved =
                scheme.attempt(end) || (attempt.iterationMatrix().requestDirectSolver() && scheme.attempt(end));
        if (!solved && stepsTaken == 0 && attempt.failure() == FailureReason.NEWTON_FAILED) {
            updateWeightsFromBothEnds(end);
            solved = scheme.attempt(end);
        }
        if (!solved || !scheme.commit(end)) {
            throw StepFailureException.of(attempt.failure(), attempt.failedComponent());
        }
        starterInterpolant = null;
        starterIsCurrent = false;
    }

    /**
     * Recomputes the error weights from the larger magnitude of each component at the two ends of the step. The
     * adaptive starting method supplies the end state. A component that starts at zero has no scale yet, and its tiny
     * tolerance can prevent the Newton iteration from converging.
     */
    private void updateWeightsFromBothEnds(double end) {
        runStarter(end);
        double[] start = scheme.state();
        Arrays.setAll(state, i -> Math.max(Math.abs(start[i]), Math.abs(state[i])));
        attempt.run().norm().updateWeights(state);
    }

    /**
     * Advances to the user's next starting value. The dense output over these steps is the polynomial through the
     * initial state and all the starting values.
     */
    private void takeGivenStep(double end) {
        int next = (int) stepsTaken;
        if (next == 0) {
            double[] times = new double[startingValues.size() + 1];
            double[][] states = new double[times.length][];
            for (int k = 0; k < times.length; k++) {
                times[k] = k * stepSize;
                states[k] = k == 0 ? scheme.state().clone() : startingValues.get(k - 1);
            }
            starterInterpolant = new LagrangeInterpolant(times, states);
        }
        scheme.seed(end, startingValues.get(next));
        attempt.run().counters().helperSteps++;
    }

    /**
     * Takes the step to {@code end} with the adaptive starting method instead of the fixed-step formula, and adds the
     * result to the formula's history.
     */
    private void takeStarterStep(double end) {
        starterInterpolant = runStarter(end);
        scheme.seed(end, state);
        attempt.run().counters().helperSteps++;
    }

    /**
     * Integrates to {@code end} with the adaptive starting method. Returns the dense output over that interval, and
     * leaves the final state in {@code state}.
     */
    private Interpolant runStarter(double end) {
        if (!starterIsCurrent) {
            starter.restart(scheme.time(), scheme.state());
            starterIsCurrent = true;
        }
        NavigableMap<Double, Interpolant> pieces = new TreeMap<>();
        while (starter.elapsed() < end) {
            if (pieces.size() == MAX_SUBSTEPS) {
                throw StepFailureException.of(FailureReason.STEP_TOO_SMALL, StepFailureException.NO_COMPONENT);
            }
            starter.stepToward(end);
            pieces.put(starter.elapsed(), starter.saveInterpolant());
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
        if (starterInterpolant != null) {
            starterInterpolant.evaluate(elapsed, y);
        } else {
            scheme.interpolate(elapsed, y);
        }
    }

    @Override
    public Interpolant saveInterpolant() {
        Interpolant onGrid = scheme.saveInterpolant();
        return starterInterpolant != null ? starterInterpolant : onGrid;
    }

    /**
     * The dense output over one fixed step that the adaptive starting method took in substeps. The interpolant of each
     * substep is keyed by the elapsed time at which the substep ends.
     */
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
