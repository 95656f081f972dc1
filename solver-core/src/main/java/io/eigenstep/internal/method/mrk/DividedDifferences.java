package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.LagrangeInterpolant;
import java.util.Arrays;

/**
 * The solution history of the multistep Runge-Kutta and BDF methods, stored as Newton divided differences Dₖ = y[tₙ, …,
 * tₙ₋ₖ]. It provides the predictor, the dense output, and the differences for order selection.
 *
 * <p>The table holds the scaled differences Sₖ = Hᵏ Dₖ, where H is the last step size; the scaling prevents overflow on
 * any time scale. With x = (t − tₙ)/H, the polynomial through the last p + 1 points is
 *
 * <pre>P(t) = Σₖ Sₖ ωₖ(x),    ωₖ(x) = Π_{j&lt;k} (x + (tₙ − tₙ₋ⱼ)/H),    k = 0..p.</pre>
 */
final class DividedDifferences {
    /** The highest order for which a prediction can be made. */
    private static final int MAX_ORDER = 7;

    /** Up to this many components, one scalar loop predicts them faster than several vectorized loops do. */
    private static final int MAX_SHORT_LENGTH = 64;

    /**
     * The divided differences of the solution. Row k holds the difference of order k, multiplied by the k-th power of
     * the last step size. Row 0 is the newest state yₙ.
     */
    private final double[][] table;

    /** The times of the recent step points, newest first: tₙ, tₙ₋₁, … */
    private final double[] times;

    /**
     * The values of the basis polynomials of Newton's interpolation formula, indexed by degree, at the time of the last
     * prediction or interpolation.
     */
    private final double[] basis;

    /** For each of the {@link #times}, its distance from the newest, in units of the last step size. */
    private final double[] distances;

    /**
     * The time derivatives of the basis polynomials of Newton's interpolation formula, multiplied by the step size, at
     * the time of the last prediction or interpolation.
     */
    private final double[] basisDerivative;

    /**
     * Copies of the recent states, newest first. {@link #saveInterpolant} adds one for each step, and the interpolants
     * of neighbouring steps share them.
     */
    private final double[][] savedStates;
    /**
     * A copy of the state at the last restart. The first call of {@link #saveInterpolant} after the restart needs it as
     * the oldest interpolation point.
     */
    private final double[] firstState;

    private boolean hasSavedStates;
    /**
     * The last step size, by whose k-th power the divided difference of order k is multiplied. It is set to 1 by
     * {@link #restartFromDerivative}.
     */
    private double scale = 1;

    /** For each row k of the table, the k-th power of the ratio of the last step size to the one before. */
    private final double[] rescalings;

    private double differencePerCorrection;
    private int highestDifference;
    private int degree;

    /**
     * Entry k is the ratio of Newton's basis polynomial of degree k + 1 to that of degree k, at the time of the last
     * prediction or interpolation. It is 0 for the degrees that were not needed.
     */
    private final double[] factors = new double[MAX_ORDER + 1];

    /** The ratio of the step size of the last prediction to that of the last accepted step. */
    private double stepRatio;

    private final double[] zeros;
    private final RowSweep prediction;
    private final RowSweep update;

    // The arguments of the current predict or append call, passed to the sweeps in fields so that a call allocates
    // nothing.
    private int sweepOrder;
    private double[] sweepState = {};
    private double[] sweepChange = {};

    DividedDifferences(RunContext run, int highestOrder) {
        int size = run.size();
        int depth = highestOrder + 3;
        table = new double[depth][size];
        times = new double[depth];
        basis = new double[depth];
        basisDerivative = new double[depth];
        distances = new double[depth];
        rescalings = new double[depth];
        savedStates = new double[depth][];
        firstState = new double[size];
        zeros = new double[Math.min(size, MAX_SHORT_LENGTH)];
        prediction = run.sweep(size <= MAX_SHORT_LENGTH ? this::predictShort : this::predictTile);
        update = run.sweep(this::updateTile);
    }

    /** Discards the history, and stores y at the given time as its only point. */
    void restart(double time, double[] y) {
        Vectors.copy(y, table[0]);
        times[0] = time;
        highestDifference = 0;
        degree = 0;
        Vectors.copy(y, firstState);
        hasSavedStates = false;
    }

    /**
     * Discards all points except the newest, and makes that a double node with {@code derivative} as y′. The next step
     * must be of order 1.
     */
    void restartFromDerivative(double[] derivative) {
        Vectors.copy(derivative, table[1]);
        times[1] = times[0];
        distances[1] = 0;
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

    /** Returns the degree of the dense output polynomial of the last step. */
    int degree() {
        return degree;
    }

    /** Returns the highest order for which a divided difference is available. */
    int highestDifference() {
        return highestDifference;
    }

    /**
     * Returns the divided difference of order k, multiplied by the k-th power of the last step size, without copying.
     * After equal steps, k! times the result is the backward difference ∇ᵏyₙ.
     */
    double[] difference(int k) {
        return table[k];
    }

    /**
     * Evaluates the predictor P, the polynomial through the last {@code order + 1} points, at tₙ + offset.
     *
     * @param value receives P
     * @param increment receives P′ multiplied by {@code stepSize}
     */
    void predict(int order, double offset, double stepSize, double[] value, double[] increment) {
        evaluateBasis(order + 1, offset, stepSize);
        run(prediction, order, value, increment);
    }

    private void predictTile(int tile, int from, int to) {
        Vectors.combine(basis, table, sweepOrder + 1, sweepState, from, to);
        Vectors.combine(basisDerivative, table, sweepOrder + 1, sweepChange, from, to);
    }

    /**
     * Evaluates the predictor and its derivative for a short state, by Horner's rule in one pass over the table. The
     * loop is written out for the highest order, 7, because a short inner loop would be much slower. At a lower order,
     * zeros take the place of the unused rows.
     */
    private void predictShort(int tile, int from, int to) {
        double[] s0 = table[0];
        double[] s1 = row(1);
        double[] s2 = row(2);
        double[] s3 = row(3);
        double[] s4 = row(4);
        double[] s5 = row(5);
        double[] s6 = row(6);
        double[] s7 = row(7);
        double x0 = factors[0];
        double x1 = factors[1];
        double x2 = factors[2];
        double x3 = factors[3];
        double x4 = factors[4];
        double x5 = factors[5];
        double x6 = factors[6];
        double rate = stepRatio;
        double[] values = sweepState;
        double[] increments = sweepChange;
        for (int i = from; i < to; i++) {
            double p7 = s7[i];
            double p6 = Math.fma(x6, p7, s6[i]);
            double p5 = Math.fma(x5, p6, s5[i]);
            double p4 = Math.fma(x4, p5, s4[i]);
            double p3 = Math.fma(x3, p4, s3[i]);
            double p2 = Math.fma(x2, p3, s2[i]);
            double p1 = Math.fma(x1, p2, s1[i]);
            double upper = Math.fma(x3, Math.fma(x4, Math.fma(x5, p7, p6), p5), p4);
            values[i] = Math.fma(x0, p1, s0[i]);
            increments[i] = rate * Math.fma(x0, Math.fma(x1, Math.fma(x2, upper, p3), p2), p1);
        }
    }

    /** Returns row k of the table if the current prediction uses it, and otherwise a row of zeros. */
    private double[] row(int k) {
        return k <= sweepOrder ? table[k] : zeros;
    }

    private void run(RowSweep sweep, int order, double[] state, double[] change) {
        sweepOrder = order;
        sweepState = state;
        sweepChange = change;
        sweep.run();
    }

    /**
     * Returns the value of the Newton basis polynomial of degree {@code order + 1} at the time last passed to
     * {@link #predict}. To leading order, the error of that prediction is proportional to this value.
     */
    double errorShape(int order) {
        return basis[order + 1];
    }

    /**
     * Returns h times the time derivative of the Newton basis polynomial that {@link #errorShape} evaluates, for the
     * order and the time last passed to {@link #predict}.
     */
    double errorShapeDerivative() {
        return basisDerivative[sweepOrder + 1];
    }

    /** Evaluates the dense output at a time within the last step, and writes it to y. */
    void interpolate(double time, double[] y) {
        if (time == times[0]) {
            Vectors.copy(table[0], y);
        } else {
            evaluateBasis(degree, time - times[0], scale);
            Vectors.combine(basis, table, degree + 1, y);
        }
    }

    private void evaluateBasis(int highest, double offset, double stepSize) {
        double x = offset / scale;
        double value = 1;
        double derivative = 0;
        stepRatio = stepSize / scale;
        basis[0] = value;
        for (int k = 0; k <= MAX_ORDER; k++) {
            factors[k] = k < highest ? x + distances[k] : 0;
            if (k < highest) {
                derivative = derivative * factors[k] + value;
                value *= factors[k];
                basis[k + 1] = value;
                basisDerivative[k + 1] = stepRatio * derivative;
            }
        }
    }

    /**
     * Adds a new step point, and updates the divided differences. They are computed from the highest order down,
     * starting from the small correction, so that the roundoff error in y does not enter them.
     *
     * @param correction y minus its prediction by the polynomial of degree {@code order}
     */
    void append(int order, double time, double[] y, double[] correction) {
        System.arraycopy(times, 0, times, 1, times.length - 1);
        times[0] = time;
        computeUpdateFactors(order);
        run(update, order, y, correction);
        scale = time - times[1];
        degree = order;
        highestDifference = order + (highestDifference > order ? 2 : 1);
    }

    /** Computes the factors with which {@link #updateTile} adds the newest of the {@link #times} to the table. */
    private void computeUpdateFactors(int order) {
        double step = times[0] - times[1];
        double ratio = step / scale;
        double product = 1;
        double rescaling = 1;
        distances[1] = 1;
        for (int k = 1; k <= order + 1; k++) {
            distances[k + 1] = (times[0] - times[k + 1]) / step;
            rescaling *= ratio;
            product *= distances[k];
            rescalings[k] = rescaling;
        }
        differencePerCorrection = 1 / product;
    }

    private void updateTile(int tile, int from, int to) {
        int top = sweepOrder + 1;
        double[] correction = sweepChange;
        if (highestDifference >= top) {
            double weight = 1 / distances[top + 1];
            Vectors.blend(
                    -weight * rescalings[top],
                    table[top],
                    weight * differencePerCorrection,
                    correction,
                    table[top + 1],
                    from,
                    to);
        }
        Vectors.scale(differencePerCorrection, correction, table[top], from, to);
        for (int k = top - 1; k >= 1; k--) {
            Vectors.blend(rescalings[k], table[k], distances[k + 1], table[k + 1], table[k], from, to);
        }
        System.arraycopy(sweepState, from, table[0], from, to - from);
    }

    /** Returns the ratio of the difference of order p + 1 to the correction, after a step of order p was appended. */
    double differencePerCorrection() {
        return differencePerCorrection;
    }

    /**
     * Adds a starting value as a new step point, and raises the degree of the polynomial by one.
     *
     * @param correction y minus its prediction by the polynomial through all previous points
     */
    void appendRaisingDegree(double time, double[] y, double[] correction) {
        append(degree, time, y, correction);
        degree++;
    }

    /**
     * Returns the dense output of the last step as an immutable interpolant. Successive interpolants share their copies
     * of the states, so this method must be called after every step since the restart, or after none.
     */
    Interpolant saveInterpolant() {
        if (!hasSavedStates) {
            savedStates[0] = firstState.clone();
            hasSavedStates = true;
        }
        System.arraycopy(savedStates, 0, savedStates, 1, savedStates.length - 1);
        savedStates[0] = table[0].clone();
        return new LagrangeInterpolant(Arrays.copyOf(times, degree + 1), Arrays.copyOf(savedStates, degree + 1));
    }
}
