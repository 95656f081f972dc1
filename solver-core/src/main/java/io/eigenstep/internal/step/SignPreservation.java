package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;

/**
 * Keeps components from crossing a zero that the exact solution does not cross. Beyond such a zero f often has a pole
 * or drives the component away, so that an error within the tolerance would ruin the result.
 *
 * <p>A crossing is genuine if f, evaluated with the component at zero, points across. A component that made a false
 * crossing is <em>held</em> from then on: a step that takes it far beyond zero is rejected, and a small undershoot is
 * projected to zero. Components that are declared non-negative or are known to keep their sign are held from the start.
 * A genuine crossing releases a held component, or ends the run if it is declared non-negative.
 */
final class SignPreservation {
    private enum Status {
        /** Crossings are tested once they exceed the error that the error test allows. */
        WATCHED,
        /** The component is kept on its side of zero until f drives it across. */
        HELD,
        /** Held, and declared non-negative. */
        DECLARED
    }

    /**
     * A variable step is rejected if the weighted error norm of the undershoots of the held components exceeds this
     * limit. The limit is well below 1, the tolerance, because each projection permanently adds material to the system.
     */
    private static final double MAX_UNDERSHOOT = 0.01;

    /**
     * Once projections to zero have added this multiple of a component's tolerance to it, f is evaluated to check
     * whether the equations themselves drive the component across zero.
     */
    private static final double MAX_PROJECTED_TOTAL = 2;

    /** A crossing is genuine if h·yᵢ′, evaluated at yᵢ = 0, accounts for this fraction of the step's undershoot. */
    private static final double GENUINE_FRACTION = 0.25;

    /**
     * A component is no longer tested after this many genuine crossings, because f is evidently meant for both signs.
     * One would not suffice, since a component that starts at zero is presumed to be positive.
     */
    private static final int MAX_GENUINE_CROSSINGS = 2;

    /**
     * At a restart, a component that lies beyond zero by this multiple of its allowed absolute error is taken to have
     * been put there on purpose. A smaller value may be an error of the dense output.
     */
    private static final double MIN_RESET_DEPTH = 10;

    /** The largest number of components in one step whose crossing is tested alone, at two calls of f each. */
    private static final int MAX_SINGLE_TESTS = 3;

    /** The magnitude, in tolerances, above which a component is no longer numerical noise or a small vibration. */
    private static final double LARGE = 300;

    /**
     * The limit on {@link #noiseDepth} times rtol. No value can exceed 1/rtol tolerances, so the limit is well below 1.
     */
    private static final double MAX_RELATIVE_NOISE = 0.01;

    private final RunContext run;
    private final double[] state;
    private final double[] weights;

    /** The side of zero on which each component belongs, +1 or −1, or 0 if it may have either sign. */
    private final double[] sides;

    private final Status[] statuses;
    private final byte[] genuineCrossings;

    /** For each component, whether its magnitude has exceeded {@link #LARGE} tolerances. */
    private final boolean[] wasLarge;

    /** For each component, the amount that projections have added since f was last checked for a genuine crossing. */
    private final double[] projectedTotals;

    /** The error, in tolerances, that the root-mean-square norm allows in a single component. */
    private final double noiseDepth;

    private final RowSweep search;

    /** The components that the last search found beyond zero. Each tile lists them from its own first index on. */
    private final int[] found;

    private final int[] tileCounts;
    private final double[] point;
    private final double[] derivative;

    /** The depth beyond zero, in tolerances, from which the crossing of a watched component is tested. */
    private double watchThreshold;

    /** The number of components beyond zero in the attempted step, which are the first entries of {@link #found}. */
    private int count;

    /** Whether {@link #found} belongs to the step that is about to be committed. */
    private boolean isSearched;

    /** The component that last caused a rejection, until it has been projected to zero; otherwise −1. */
    private int arriving = -1;

    /** Whether a component that caused a rejection has been projected since the last {@link #takeArrival}. */
    private boolean hasArrived;

    /**
     * Creates the mechanism for one run.
     *
     * @param state the array that holds the state at the end of each attempted step
     * @param isAdaptive whether steps can be rejected; if not, only the declared components are held, and none is
     *     watched
     */
    SignPreservation(RunContext run, ProblemDefinition problem, double[] state, boolean isAdaptive) {
        this.run = run;
        this.state = state;
        this.weights = run.norm().weights();
        this.sides = run.system().sides();
        this.statuses = new Status[state.length];
        this.genuineCrossings = new byte[state.length];
        this.noiseDepth = Math.max(
                1,
                Math.min(
                        Math.sqrt(state.length), MAX_RELATIVE_NOISE / run.norm().relative()));
        this.wasLarge = new boolean[state.length];
        this.projectedTotals = new double[state.length];
        this.search = run.sweep(this::searchTile);
        this.found = new int[state.length];
        this.tileCounts = new int[search.tileCount()];
        this.point = new double[state.length];
        this.derivative = new double[state.length];
        Arrays.fill(statuses, Status.WATCHED);
        for (int i : problem.signPreserving) {
            statuses[i] = Status.HELD;
        }
        if (isAdaptive && problem.order == 1 && problem.indices.length == 0) {
            MassMatrix mass = problem.mass;
            for (int i = 0; i < state.length; i++) {
                sides[i] = mass != null && !mass.isExplicit(i) ? 0 : problem.initialState[i] < 0 ? -1 : 1;
            }
        }
        for (int i : problem.nonNegative) {
            statuses[i] = Status.DECLARED;
            sides[i] = 1;
        }
    }

    /** Adopts the signs of a state from which the method restarts, and which an event or the user may have changed. */
    void restart(double[] y) {
        for (int i = 0; i < y.length; i++) {
            double depth = -sides[i] * y[i];
            if (depth > 0 && statuses[i] != Status.DECLARED) {
                double absoluteTolerance = run.norm().tolerance(i) - run.norm().relative() * depth;
                if (depth > MIN_RESET_DEPTH * noiseDepth * absoluteTolerance) {
                    sides[i] = -sides[i];
                }
            }
        }
    }

    /**
     * Tests the crossings of zero in the attempted step, which led from {@code previous} to the new state.
     *
     * @param end the elapsed time at the end of the step
     * @param isUndefinedBeyond whether f was not finite at a point beyond zero, so that the smallest crossing matters
     * @return −1 if the step can be accepted, and otherwise the held component that lies furthest beyond zero
     */
    int worstUndershoot(double[] previous, double end, double stepSize, boolean isUndefinedBeyond) {
        findCrossings(isUndefinedBeyond ? 0 : noiseDepth);
        isSearched = true;
        if (count == 0) {
            return -1;
        }
        // A released component can pull its neighbours across, so the test is repeated.
        boolean released;
        do {
            released = releaseGenuineCrossings(previous, end, stepSize);
        } while (released);
        holdFalseCrossings(end);
        Arrays.fill(point, 0);
        for (int k = 0; k < count; k++) {
            int i = found[k];
            if (depth(i) > 0 && statuses[i] != Status.WATCHED) {
                point[i] = Math.max(0, depth(i) - Math.max(0, -sides[i] * previous[i]));
            }
        }
        isSearched = run.norm().of(point) <= MAX_UNDERSHOOT;
        if (isSearched) {
            return -1;
        }
        arriving = run.norm().worstComponent(point);
        removeCause(arriving, end);
        return arriving;
    }

    /**
     * If component i is held and lies beyond zero in a rejected step, removes the two causes that a shorter step would
     * not remove.
     */
    void removeCause(int i, double end) {
        if (statuses[i] == Status.WATCHED || !(depth(i) > 0)) {
            return;
        }
        double atZero = outwardDerivativeAt(i, 0, end);
        if (atZero < 0 && outwardDerivativeAt(i, state[i], end) > 0) {
            // A source feeds the component at zero, but f beyond zero drives it further out. It settles next to a pole
            // or a second root of f, as the substrate of an enzyme does whose Michaelis constant is below the
            // tolerance. Newton's iteration must then resolve its value.
            run.norm().refine(i);
        } else if (atZero > 0) {
            // Watched components drag it across, while their own crossings are still too small to be tested.
            for (int j = 0; j < state.length; j++) {
                if (statuses[j] == Status.WATCHED && depth(j) > 0 && genuineCrossings[j] == 0) {
                    statuses[j] = Status.HELD;
                }
            }
        }
    }

    /** Releases the components that f drives across zero, and returns true if there were any. */
    private boolean releaseGenuineCrossings(double[] previous, double end, double stepSize) {
        boolean isEvaluated = false;
        boolean released = false;
        for (int k = 0; k < count; k++) {
            int i = found[k];
            if (needsTest(i)) {
                if (!isEvaluated) {
                    evaluateAtZero(end);
                    isEvaluated = true;
                }
                // If the crossing lies in an earlier step, growth beyond zero may account for most of the depth.
                double needed = sides[i] * previous[i] < 0 ? 0 : GENUINE_FRACTION * depth(i);
                if (!(stepSize * outwardDerivative(i) <= needed)) {
                    release(i);
                    released = true;
                }
            }
        }
        return released;
    }

    /**
     * Holds the watched components that are still beyond zero, if they have fallen from a large value without ever
     * crossing zero. Any other may be part of a small vibration, and is held only if one of them fails to return
     * because of its own value.
     */
    private void holdFalseCrossings(double end) {
        boolean isProven = false;
        int tests = 0;
        for (int k = 0; k < count; k++) {
            int i = found[k];
            if (statuses[i] == Status.WATCHED && depth(i) > 0) {
                boolean hasFallen = wasLarge[i] && genuineCrossings[i] == 0;
                if (!hasFallen && !isProven && tests++ < MAX_SINGLE_TESTS) {
                    double beyond = outwardDerivativeAt(i, state[i], end);
                    isProven = beyond >= 0 && outwardDerivativeAt(i, 0, end) <= GENUINE_FRACTION * beyond;
                }
                statuses[i] = hasFallen || isProven ? Status.HELD : Status.WATCHED;
            }
        }
    }

    private boolean needsTest(int i) {
        return statuses[i] == Status.WATCHED
                ? depth(i) > 0
                : statuses[i] == Status.HELD && depth(i) * weights[i] > MAX_UNDERSHOOT;
    }

    /**
     * Sets the held components that lie beyond zero in the new state to zero. Adds the same changes to
     * {@code correction}, so that the data from which the scheme updates its history match the new state.
     *
     * @param end the elapsed time at the end of the step
     * @throws StepFailureException if the equations themselves drive a component declared non-negative below zero
     */
    void project(double end, double stepSize, double[] correction) {
        if (!isSearched) {
            findCrossings(Double.POSITIVE_INFINITY);
        }
        isSearched = false;
        boolean isEvaluated = false;
        for (int k = 0; k < count; k++) {
            int i = found[k];
            double undershoot = depth(i);
            if (undershoot <= 0 || statuses[i] == Status.WATCHED) {
                continue;
            }
            correction[i] -= state[i];
            state[i] = 0;
            hasArrived |= i == arriving;
            arriving = i == arriving ? -1 : arriving;
            projectedTotals[i] += undershoot;
            if (projectedTotals[i] > MAX_PROJECTED_TOTAL * run.norm().tolerance(i)) {
                if (!isEvaluated) {
                    evaluateAtZero(end);
                    isEvaluated = true;
                }
                projectedTotals[i] = 0;
                if (stepSize * outwardDerivative(i) > GENUINE_FRACTION * undershoot) {
                    release(i);
                }
            }
        }
    }

    /**
     * Returns whether a component that ran into zero has been stopped there since the last call. The history then has a
     * kink, from which the predictor would keep leading beyond zero.
     */
    boolean takeArrival() {
        boolean result = hasArrived;
        hasArrived = false;
        return result;
    }

    private void release(int i) {
        if (statuses[i] == Status.DECLARED) {
            throw StepFailureException.of(FailureReason.NEGATIVE_COMPONENT, i);
        }
        statuses[i] = Status.WATCHED;
        sides[i] = ++genuineCrossings[i] < MAX_GENUINE_CROSSINGS ? -sides[i] : 0;
    }

    /** Returns how far the new state of a component lies beyond zero; the result is not positive if it does not. */
    private double depth(int i) {
        return -sides[i] * state[i];
    }

    /** Evaluates f at the new state, with every component that lies beyond zero set to zero. */
    private void evaluateAtZero(double end) {
        Vectors.copy(state, point);
        run.system().clampToSides(point);
        run.evaluate(end, point, derivative);
    }

    /** Returns the {@link #outwardDerivative} of component i at the new state, with that component set to a value. */
    private double outwardDerivativeAt(int i, double value, double end) {
        Vectors.copy(state, point);
        point[i] = value;
        run.evaluate(end, point, derivative);
        return outwardDerivative(i);
    }

    /** Returns the rate at which f drives a component away from its side, according to the last call of f. */
    private double outwardDerivative(int i) {
        return -sides[i] * run.system().explicitDerivative(i, derivative);
    }

    /** Lists the held components beyond zero, and the watched ones beyond the given number of tolerances. */
    private void findCrossings(double threshold) {
        watchThreshold = threshold;
        search.run();
        count = 0;
        for (int tile = 0; tile < tileCounts.length; tile++) {
            for (int k = 0; k < tileCounts[tile]; k++) {
                found[count++] = found[tile * Vectors.TILE + k];
            }
        }
    }

    private void searchTile(int tile, int from, int to) {
        int next = from;
        for (int i = from; i < to; i++) {
            double depth = depth(i) * weights[i];
            if (depth < -LARGE) {
                wasLarge[i] = true;
            } else if (depth(i) > 0 && (statuses[i] != Status.WATCHED || depth > watchThreshold)) {
                found[next++] = i;
            }
        }
        tileCounts[tile] = next - from;
    }
}
