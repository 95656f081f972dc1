package io.eigenstep.internal.step;

import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * The recent step points as they were computed, newest first. Polynomials through them are summed as departures from
 * the newest state, which keeps rounding in proportion to the change.
 */
public final class BackValues {
    private final double[] times;
    private final double[][] states;
    /** Copies for {@link #keep}, which neighbouring steps share; empty where none has been made. */
    private final double[][] kept;

    private final double[] none = {};
    private final double[] weights;
    /** Work space for times, among them a new one. */
    private final double[] nodes;

    private int count;

    public BackValues(int size, int depth) {
        times = new double[depth];
        states = new double[depth][size];
        kept = new double[depth][];
        weights = new double[depth];
        nodes = new double[depth + 1];
        Arrays.fill(kept, none);
    }

    public int count() {
        return count;
    }

    /** That of the point k steps back. */
    public double time(int k) {
        return times[k];
    }

    public double[] state(int k) {
        return states[k];
    }

    /** The number of the newest points that have no shorter step between them than the given one. */
    public int countUntilGapBelow(double gap) {
        int k = 1;
        while (k < count && times[k - 1] - times[k] >= gap) {
            k++;
        }
        return k;
    }

    /** Forgets all but so many of the newest points. */
    public void truncate(int remaining) {
        count = remaining;
    }

    public void add(double time, double[] y) {
        double[] oldest = states[states.length - 1];
        System.arraycopy(times, 0, times, 1, times.length - 1);
        System.arraycopy(states, 0, states, 1, states.length - 1);
        System.arraycopy(kept, 0, kept, 1, kept.length - 1);
        Vectors.copy(y, oldest);
        times[0] = time;
        states[0] = oldest;
        kept[0] = none;
        count = Math.min(count + 1, times.length);
    }

    /** Writes the departure of the point k steps back. */
    public void departureOf(int k, double[] departure) {
        weights[k] = 1;
        sum(k, k + 1, departure);
    }

    /** Writes the departure at an offset from the newest time, by the polynomial through the points nearest to it. */
    public void departureAt(double offset, int degree, double[] departure) {
        int length = Math.min(degree + 1, count);
        int older = 0;
        for (int k = 0; k < count; k++) {
            nodes[k] = times[k] - times[0];
            older = nodes[k] > offset ? k + 1 : older;
        }
        if (older < count && nodes[older] == offset) {
            departureOf(older, departure);
            return;
        }
        int from = Math.max(0, Math.min(older - (length + 1) / 2, count - length));
        for (int k = from; k < from + length; k++) {
            weights[k] = LagrangeBasis.value(nodes, from, from + length, k, offset);
        }
        sum(from, from + length, departure);
    }

    /** Writes h P′ at the end of a next step, for the polynomial P through that step's rise and the newest points. */
    public void slopeAfter(double stepSize, double[] rise, int degree, double[] increment) {
        int length = Math.min(degree, count);
        for (int k = 0; k < length; k++) {
            nodes[k] = times[k] - times[0];
        }
        nodes[length] = stepSize;
        for (int k = 0; k < length; k++) {
            weights[k] = LagrangeBasis.slope(nodes, 0, length + 1, k, stepSize, stepSize);
        }
        sum(0, length, increment);
        Vectors.addScaled(LagrangeBasis.slope(nodes, 0, length + 1, length, stepSize, stepSize), rise, increment);
    }

    /**
     * Writes the highest term of that polynomial in the middle of the next step. It is the error of the interpolant of
     * one degree less.
     */
    public void highestTermAfter(double stepSize, double[] rise, int degree, double[] term) {
        int length = Math.min(degree, count);
        nodes[0] = stepSize;
        for (int k = 0; k < length; k++) {
            nodes[k + 1] = times[k] - times[0];
        }
        for (int k = 0; k < length; k++) {
            weights[k] = weightInHighestTerm(length, k + 1, stepSize / 2);
        }
        sum(0, length, term);
        Vectors.addScaled(weightInHighestTerm(length, 0, stepSize / 2), rise, term);
    }

    private double weightInHighestTerm(int degree, int j, double x) {
        return LagrangeBasis.value(nodes, 0, degree + 1, j, x)
                - (j < degree ? LagrangeBasis.value(nodes, 0, degree, j, x) : 0);
    }

    /** Writes the state at a time within the last step, by the polynomial through the newest points. */
    public void interpolate(double time, int degree, double[] y) {
        int length = Math.min(degree + 1, count);
        for (int k = 0; k < length; k++) {
            weights[k] = LagrangeBasis.value(times, 0, length, k, time);
        }
        sum(0, time == times[0] ? 0 : length, y);
        Vectors.addScaled(1, states[0], y);
    }

    /** Writes Σ factors[j] times the departure of point j, where so many of the newest points count from the oldest. */
    public void combine(double[] factors, int length, double[] target) {
        for (int k = 0; k < length; k++) {
            weights[k] = factors[length - 1 - k];
        }
        sum(0, length, target);
    }

    /** Writes q! H^q times the divided difference of order q, where H is the last step. On equal steps that is ∇^q. */
    public void difference(int q, double[] target) {
        double lastStep = times[0] - times[1];
        for (int k = 0; k <= q; k++) {
            weights[k] = OrderController.factorial(q);
            for (int j = 0; j <= q; j++) {
                weights[k] *= j == k ? 1 : lastStep / (times[k] - times[j]);
            }
        }
        sum(0, q + 1, target);
    }

    /** Writes the times of so many of the newest points, oldest first, in units of a next step that starts at 0. */
    public void grid(int length, double stepSize, double[] grid) {
        for (int k = 0; k < length; k++) {
            grid[length - 1 - k] = (times[k] - times[0]) / stepSize;
        }
        grid[length] = 1;
    }

    private void sum(int from, int to, double[] target) {
        double[] newest = states[0];
        for (int first = 0; first < target.length; first += Vectors.TILE) {
            int last = Vectors.tileEnd(first, target);
            Arrays.fill(target, first, last, 0);
            for (int k = Math.max(1, from); k < to; k++) {
                double[] state = states[k];
                double weight = weights[k];
                for (int i = first; i < last; i++) {
                    target[i] += weight * (state[i] - newest[i]);
                }
            }
        }
    }

    /** The polynomial of {@link #interpolate}, for keeping. */
    public Interpolant keep(int degree) {
        int length = Math.min(degree + 1, count);
        double[][] copies = new double[length][];
        Arrays.setAll(copies, this::kept);
        return new LagrangeInterpolant(Arrays.copyOf(times, length), copies);
    }

    /** A lasting copy of the state k steps back. */
    public double[] kept(int k) {
        kept[k] = kept[k].length == 0 ? states[k].clone() : kept[k];
        return kept[k];
    }
}
