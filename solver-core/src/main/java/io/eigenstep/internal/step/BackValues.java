package io.eigenstep.internal.step;

import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The history of a multistep method, stored as the times and states of the most recent steps, newest first, with
 * polynomial interpolation through them.
 *
 * <p>Linear combinations are formed from deltas, where the delta of a state y is y − yₙ and yₙ is the newest state.
 * This keeps the roundoff error proportional to the change in the solution instead of its magnitude.
 */
public final class BackValues {
    private final double[] times;
    private final double[][] states;
    /**
     * Cached copies of the states, shared by the saved interpolants of neighbouring steps. An entry is an empty array
     * until {@link #savedState(int)} makes the copy.
     */
    private final double[][] savedStates;

    private final double[] none = {};
    /** Workspace for the coefficients of a linear combination of the stored states, newest first. */
    private final double[] weights;
    /** Workspace for interpolation nodes, with room for the stored times and one new time. */
    private final double[] nodes;

    private final RowSweep summation;
    private int count;

    // The arguments of the current linear combination of the states, passed to the sweep in fields so that a call
    // allocates nothing.
    private int firstPoint;
    private int endPoint;
    private double[] result = {};

    /**
     * Creates an empty history for up to {@code depth} states of {@code size} components each.
     *
     * @param sweeps creates the parallel loop that runs a task over the components
     */
    public BackValues(int size, int depth, Function<RowSweep.Task, RowSweep> sweeps) {
        times = new double[depth];
        states = new double[depth][size];
        savedStates = new double[depth][];
        weights = new double[depth];
        nodes = new double[depth + 1];
        Arrays.fill(savedStates, none);
        summation = sweeps.apply((tile, from, to) -> sumTile(firstPoint, endPoint, result, from, to));
    }

    public int count() {
        return count;
    }

    /** Returns the time of the point k steps back; k = 0 is the newest point. */
    public double time(int k) {
        return times[k];
    }

    /**
     * Returns the state k steps back; k = 0 is the newest. The array is not a copy, and is reused once the point leaves
     * the history.
     */
    public double[] state(int k) {
        return states[k];
    }

    /**
     * Returns the number of points, counted from the newest, before the first step shorter than {@code gap}. The result
     * is at least 1.
     */
    public int countUntilGapBelow(double gap) {
        int k = 1;
        while (k < count && times[k - 1] - times[k] >= gap) {
            k++;
        }
        return k;
    }

    /** Discards all points except the newest {@code remaining} ones. */
    public void truncate(int remaining) {
        count = remaining;
    }

    /** Adds a copy of y as the newest point, and drops the oldest point if the history is full. */
    public void add(double time, double[] y) {
        double[] oldest = states[states.length - 1];
        System.arraycopy(times, 0, times, 1, times.length - 1);
        System.arraycopy(states, 0, states, 1, states.length - 1);
        System.arraycopy(savedStates, 0, savedStates, 1, savedStates.length - 1);
        Vectors.copy(y, oldest);
        times[0] = time;
        states[0] = oldest;
        savedStates[0] = none;
        count = Math.min(count + 1, times.length);
    }

    /** Computes the difference between the state k steps back and the newest state. */
    public void deltaOf(int k, double[] delta) {
        weights[k] = 1;
        sum(k, k + 1, delta);
    }

    /**
     * Computes P(tₙ + offset) − yₙ, where (tₙ, yₙ) is the newest point and P is the polynomial through the stored
     * points nearest to that time. The degree is reduced if there are too few points.
     */
    public void deltaAt(double offset, int degree, double[] delta) {
        int length = Math.min(degree + 1, count);
        int older = 0;
        for (int k = 0; k < count; k++) {
            nodes[k] = times[k] - times[0];
            older = nodes[k] > offset ? k + 1 : older;
        }
        if (older < count && nodes[older] == offset) {
            deltaOf(older, delta);
            return;
        }
        int from = Math.max(0, Math.min(older - (length + 1) / 2, count - length));
        for (int k = from; k < from + length; k++) {
            weights[k] = LagrangeBasis.value(nodes, from, from + length, k, offset);
        }
        sum(from, from + length, delta);
    }

    /**
     * Computes the scaled derivative h·P′(tₙ + h) at the end of a new step of size h. P is the polynomial of the given
     * degree through the step's end point and the newest stored points.
     *
     * @param stateChange the change of the state over the new step
     * @param increment receives the result
     */
    public void scaledDerivativeAfter(double stepSize, double[] stateChange, int degree, double[] increment) {
        int length = Math.min(degree, count);
        for (int k = 0; k < length; k++) {
            nodes[k] = times[k] - times[0];
        }
        nodes[length] = stepSize;
        for (int k = 0; k < length; k++) {
            weights[k] = LagrangeBasis.derivative(nodes, 0, length + 1, k, stepSize, stepSize);
        }
        sum(0, length, increment);
        Vectors.addScaled(
                LagrangeBasis.derivative(nodes, 0, length + 1, length, stepSize, stepSize), stateChange, increment);
    }

    /**
     * Estimates the dense output error at the midpoint of a new step. Let P be the polynomial of the given degree
     * through the step's end point and the newest stored points. The result is the highest term of P in Newton form,
     * which estimates the error of the interpolant of one degree less.
     *
     * @param stateChange the change of the state over the new step
     * @param term receives the result
     */
    public void highestTermAfter(double stepSize, double[] stateChange, int degree, double[] term) {
        int length = Math.min(degree, count);
        nodes[0] = stepSize;
        for (int k = 0; k < length; k++) {
            nodes[k + 1] = times[k] - times[0];
        }
        for (int k = 0; k < length; k++) {
            weights[k] = weightInHighestTerm(length, k + 1, stepSize / 2);
        }
        sum(0, length, term);
        Vectors.addScaled(weightInHighestTerm(length, 0, stepSize / 2), stateChange, term);
    }

    private double weightInHighestTerm(int degree, int j, double x) {
        return LagrangeBasis.value(nodes, 0, degree + 1, j, x)
                - (j < degree ? LagrangeBasis.value(nodes, 0, degree, j, x) : 0);
    }

    /**
     * Writes into y the state at a time within the last step, from the polynomial of the given degree through the
     * newest points. The degree is reduced if there are too few points.
     */
    public void interpolate(double time, int degree, double[] y) {
        int length = Math.min(degree + 1, count);
        for (int k = 0; k < length; k++) {
            weights[k] = LagrangeBasis.value(times, 0, length, k, time);
        }
        // Dense output may be requested after the run has been cancelled, so it does not use the run's threads.
        for (int first = 0; first < y.length; first += Vectors.TILE) {
            sumTile(0, time == times[0] ? 0 : length, y, first, Vectors.tileEnd(first, y));
        }
        Vectors.addScaled(1, states[0], y);
    }

    /**
     * Computes Σⱼ factors[j]·(yⱼ − yₙ) over the newest {@code length} points, where j = 0 is the oldest of them and yₙ
     * is the newest state.
     */
    public void combine(double[] factors, int length, double[] target) {
        for (int k = 0; k < length; k++) {
            weights[k] = factors[length - 1 - k];
        }
        sum(0, length, target);
    }

    /**
     * Computes q!·H^q times the divided difference of order q of the newest points, where H is the last step size. For
     * equal steps this is the backward difference ∇^q y.
     */
    public void difference(int q, double[] target) {
        double lastStep = times[0] - times[1];
        for (int k = 0; k <= q; k++) {
            weights[k] = StepAndOrderController.factorial(q);
            for (int j = 0; j <= q; j++) {
                weights[k] *= j == k ? 1 : lastStep / (times[k] - times[j]);
            }
        }
        sum(0, q + 1, target);
    }

    /**
     * Writes into {@code grid} the time grid of a new step of size h, in units of h and measured from the newest point.
     * The times of the newest {@code length} points come first, from the oldest to the newest at 0. The last entry is
     * 1, the end of the new step.
     */
    public void grid(int length, double stepSize, double[] grid) {
        for (int k = 0; k < length; k++) {
            grid[length - 1 - k] = (times[k] - times[0]) / stepSize;
        }
        grid[length] = 1;
    }

    /**
     * Writes into {@code target} the sum of weights[k]·(states[k] − states[0]) for k from {@code from} (inclusive) to
     * {@code to} (exclusive).
     */
    private void sum(int from, int to, double[] target) {
        firstPoint = from;
        endPoint = to;
        result = target;
        summation.run();
    }

    /** Computes the components first ≤ i &lt; last of the {@link #sum} over the points from ≤ k &lt; to. */
    private void sumTile(int from, int to, double[] target, int first, int last) {
        double[] newest = states[0];
        Arrays.fill(target, first, last, 0);
        for (int k = Math.max(1, from); k < to; k++) {
            double[] state = states[k];
            double weight = weights[k];
            for (int i = first; i < last; i++) {
                target[i] += weight * (state[i] - newest[i]);
            }
        }
    }

    /**
     * Returns the polynomial that {@link #interpolate} evaluates, as an immutable interpolant that remains valid after
     * further steps.
     */
    public Interpolant saveInterpolant(int degree) {
        int length = Math.min(degree + 1, count);
        double[][] copies = new double[length][];
        Arrays.setAll(copies, this::savedState);
        return new LagrangeInterpolant(Arrays.copyOf(times, length), copies);
    }

    /**
     * Returns a copy of the state k steps back that remains valid after further steps. The copy is cached and shared,
     * so the caller must not modify it.
     */
    public double[] savedState(int k) {
        savedStates[k] = savedStates[k].length == 0 ? states[k].clone() : savedStates[k];
        return savedStates[k];
    }
}
