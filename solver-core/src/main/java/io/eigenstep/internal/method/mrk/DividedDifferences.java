package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.LagrangeInterpolant;
import java.util.Arrays;

/**
 * The recent step points, as Newton's divided differences Dₖ = y[tₙ, …, tₙ₋ₖ].
 *
 * <p>The table holds Sₖ = Hᵏ Dₖ, where H is the last step, which keeps it clear of overflow on any time scale. With
 * x = (t − tₙ)/H, the polynomial through the last p + 1 points is
 *
 * <pre>P(t) = Σₖ Sₖ ωₖ(x),    ωₖ(x) = Π_{j&lt;k} (x + (tₙ − tₙ₋ⱼ)/H),    k = 0..p.</pre>
 */
final class DividedDifferences {
    private final double[][] table;

    /** tₙ, tₙ₋₁, … */
    private final double[] times;

    /** ωₖ and its derivative at the point last asked for. */
    private final double[] basis;

    private final double[] basisSlope;
    private final double[][] keptStates;
    private final double[] firstState;
    private boolean hasKept;
    private double scale = 1;
    private int highestDifference;
    private int degree;

    DividedDifferences(int size, int highestOrder) {
        int depth = highestOrder + 3;
        table = new double[depth][size];
        times = new double[depth];
        basis = new double[depth];
        basisSlope = new double[depth];
        keptStates = new double[depth][];
        firstState = new double[size];
    }

    /** Holds the single point y. */
    void restart(double time, double[] y) {
        Vectors.copy(y, table[0]);
        times[0] = time;
        highestDifference = 0;
        degree = 0;
        Vectors.copy(y, firstState);
        hasKept = false;
    }

    /** Forgets all but the newest point, and doubles that with the slope there. Only a step of order 1 can follow. */
    void reduceToTangent(double[] slope) {
        Vectors.copy(slope, table[1]);
        times[1] = times[0];
        scale = 1;
        highestDifference = 1;
        degree = 1;
    }

    double time() {
        return times[0];
    }

    double[] state() {
        return table[0];
    }

    int degree() {
        return degree;
    }

    /** The largest k for which Sₖ is known. */
    int highestDifference() {
        return highestDifference;
    }

    /** Sₖ. After equal steps, k! Sₖ is the backward difference of order k. */
    double[] difference(int k) {
        return table[k];
    }

    /** Writes P and h P′ at tₙ + offset, for the polynomial of the given order. */
    void predict(int order, double offset, double stepSize, double[] value, double[] increment) {
        evaluateBasis(order + 1, offset, stepSize);
        for (int from = 0; from < value.length; from += Vectors.TILE) {
            int to = Vectors.tileEnd(from, value);
            Vectors.combine(basis, table, order + 1, value, from, to);
            Vectors.combine(basisSlope, table, order + 1, increment, from, to);
        }
    }

    /** ωₚ₊₁ at the point of the last {@link #predict}: the shape of that prediction's error. */
    double errorShape(int order) {
        return basis[order + 1];
    }

    /** h times the time derivative of {@link #errorShape}. */
    double errorShapeSlope(int order) {
        return basisSlope[order + 1];
    }

    /** Writes the state at a time within the last step. */
    void interpolate(double time, double[] y) {
        if (time == times[0]) {
            Vectors.copy(table[0], y);
        } else {
            evaluateBasis(degree, time - times[0], scale);
            Vectors.combine(basis, table, degree + 1, y);
        }
    }

    private void evaluateBasis(int highest, double offset, double stepSize) {
        double value = 1;
        double slope = 0;
        double rate = stepSize / scale;
        basis[0] = value;
        basisSlope[0] = slope;
        for (int k = 0; k < highest; k++) {
            double factor = (offset + (times[0] - times[k])) / scale;
            slope = slope * factor + value * rate;
            value *= factor;
            basis[k + 1] = value;
            basisSlope[k + 1] = slope;
        }
    }

    /**
     * Adds the point y at {@code time}, which lies {@code correction} away from the prediction of the given order. The
     * table is built from the top down out of that small correction, so rounding in y does not enter the differences.
     */
    void append(int order, double time, double[] y, double[] correction) {
        System.arraycopy(times, 0, times, 1, times.length - 1);
        times[0] = time;
        for (int from = 0; from < y.length; from += Vectors.TILE) {
            updateDifferences(order, correction, from, Vectors.tileEnd(from, y));
        }
        Vectors.copy(y, table[0]);
        scale = time - times[1];
        degree = order;
        highestDifference = order + (highestDifference > order ? 2 : 1);
    }

    private void updateDifferences(int order, double[] correction, int from, int to) {
        double time = times[0];
        double step = time - times[1];
        double ratio = step / scale;
        double leading = 1;
        double rescaling = 1;
        for (int k = 1; k <= order + 1; k++) {
            leading *= step / (time - times[k]);
            rescaling *= ratio;
        }
        if (highestDifference > order) {
            double weight = step / (time - times[order + 2]);
            Vectors.blend(
                    -weight * rescaling, table[order + 1], weight * leading, correction, table[order + 2], from, to);
        }
        Vectors.scale(leading, correction, table[order + 1], from, to);
        for (int k = order; k >= 1; k--) {
            rescaling /= ratio;
            Vectors.blend(rescaling, table[k], (time - times[k + 1]) / step, table[k + 1], table[k], from, to);
        }
    }

    /** Adds a point like {@link #append}, where the correction is to the polynomial through all the points so far. */
    void appendRaisingDegree(double time, double[] y, double[] correction) {
        append(degree, time, y, correction);
        degree++;
    }

    /** The polynomial of the last step; see {@link io.eigenstep.internal.step.Stepper#keep}. */
    Interpolant keep() {
        if (!hasKept) {
            keptStates[0] = firstState.clone();
            hasKept = true;
        }
        System.arraycopy(keptStates, 0, keptStates, 1, keptStates.length - 1);
        keptStates[0] = table[0].clone();
        return new LagrangeInterpolant(Arrays.copyOf(times, degree + 1), Arrays.copyOf(keptStates, degree + 1));
    }
}
