package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.Interpolant;
import java.util.Arrays;

/**
 * The solution history of GBDF in Nordsieck form, which serves as predictor and dense output. For n equations of order
 * d, it represents the polynomial for y by its derivatives at the newest step point.
 *
 * <p>Each term is a vector of length n. The first d − 1 terms are the unscaled derivatives y, y′, …, y⁽ᵈ⁻²⁾. The rest
 * are the Nordsieck coefficients aₘ of u = y⁽ᵈ⁻¹⁾: with x the time from the newest point in units of the last step
 * size, u = Σ aₘxᵐ for m = 0 to the degree. The two terms beyond the degree hold estimates of the next two
 * coefficients, from which errors are estimated.
 */
final class NordsieckArray implements Interpolant {
    final double[][] terms;
    /**
     * The index in {@link #terms} of the first Nordsieck coefficient. For equations of order d it is d − 1, and that
     * term is y⁽ᵈ⁻¹⁾.
     */
    final int nordsieckOffset;

    /** The elapsed time of the newest step point. */
    double time;
    /** The size of the last step, by which the Nordsieck coefficients are scaled. */
    double stepSize = 1;
    /**
     * The direction of integration, 1 or −1. Elapsed time always increases, whereas the derivatives in the state are
     * taken with respect to the user's time.
     */
    int direction = 1;

    /** The degree of the polynomial for the highest derivative in the state. */
    int degree;
    /**
     * The corrections that keep the dense output continuous. If the formula obtains y⁽ʳ⁾ by differentiation, the
     * polynomial for y⁽ʳ⁾ does not reproduce the value from which the last step started. The mismatch is entry r times
     * the vector {@code coefficient(degree + 1)}. The dense output subtracts it, with a weight that falls linearly from
     * 1 at the start of the step to 0 at its end.
     */
    final double[] jumps;

    NordsieckArray(int equationOrder, double[][] terms) {
        this.terms = terms;
        this.nordsieckOffset = equationOrder - 1;
        this.jumps = new double[equationOrder];
    }

    /** Returns the Nordsieck coefficient of degree m of the highest derivative in the state, without copying. */
    double[] coefficient(int m) {
        return terms[nordsieckOffset + m];
    }

    /**
     * Evaluates the derivative y⁽ʳ⁾ at a time offset from the newest step point.
     *
     * @param highest the degree at which the polynomial for the highest derivative in the state is truncated
     * @param weights workspace with one entry for each term
     * @param value receives the result, of length n
     */
    void evaluate(int r, double offset, int highest, double[] weights, double[] value) {
        Arrays.fill(weights, 0);
        double weight = 1;
        for (int k = r; k <= nordsieckOffset + highest; k++) {
            weights[k] = weight;
            weight *= (k < nordsieckOffset ? direction * offset : offset / stepSize * (k - nordsieckOffset + 1))
                    / (k - r + 1);
        }
        weights[nordsieckOffset + highest + 1] = offset < 0 ? jumps[r] * offset / stepSize : 0;
        Vectors.combine(
                weights,
                terms,
                nordsieckOffset + highest + (weights[nordsieckOffset + highest + 1] == 0 ? 1 : 2),
                value);
    }

    /**
     * Evaluates the whole state, y to y⁽ᵈ⁻¹⁾ for equations of order d, at a time offset from the newest step point.
     *
     * @param highest the degree at which the polynomial for y⁽ᵈ⁻¹⁾ is truncated
     * @param weights workspace with one entry for each term
     * @param part workspace of length n
     * @param y receives the state
     */
    void evaluate(double offset, int highest, double[] weights, double[] part, double[] y) {
        for (int r = 0; r <= nordsieckOffset; r++) {
            evaluate(r, offset, highest, weights, part);
            System.arraycopy(part, 0, y, r * part.length, part.length);
        }
    }

    /**
     * Computes the prediction of hu′ at the end of a following step of size h, where u is the highest derivative in the
     * state.
     *
     * @param highest the degree at which the polynomial for u is truncated
     * @param weights workspace with one entry for each term
     * @param increment receives the result, of length n
     */
    void increment(double h, int highest, double[] weights, double[] increment) {
        Arrays.fill(weights, 0);
        double power = 1;
        for (int m = 1; m <= highest; m++) {
            power *= h / stepSize;
            weights[nordsieckOffset + m] = m * power;
        }
        Vectors.combine(weights, terms, nordsieckOffset + highest + 1, increment);
    }

    /**
     * Advances the Nordsieck coefficients by one step: rescales them to the new step size, shifts their origin to
     * {@code end}, and applies the correction. The caller must then set the state by {@link #setState}.
     *
     * @param factors at index m, the multiple of the correction that enters the coefficient of degree m, for m = 1 to
     *     {@code newDegree + 1}
     * @param correction the new value of the highest derivative in the state minus its prediction
     */
    void advance(double end, int newDegree, double[] factors, double[] correction) {
        double ratio = (end - time) / stepSize;
        for (int from = 0; from < correction.length; from += Vectors.TILE) {
            int to = Vectors.tileEnd(from, correction);
            double power = 1;
            for (int m = 1; m <= newDegree + 1; m++) {
                power *= ratio;
                Vectors.scale(power, coefficient(m), coefficient(m), from, to);
            }
            // Multiply the Nordsieck coefficients by the Pascal triangle matrix, which moves the origin of the
            // polynomial forward by one step. The coefficient of degree 0 is skipped, because the caller sets it.
            for (int pass = 0; pass < newDegree; pass++) {
                for (int m = newDegree - 1; m >= Math.max(1, pass); m--) {
                    Vectors.addScaled(1, coefficient(m + 1), coefficient(m), from, to);
                }
            }
            for (int m = 1; m <= newDegree; m++) {
                Vectors.addScaled(factors[m], correction, coefficient(m), from, to);
            }
            double[] next = coefficient(newDegree + 1);
            double[] last = coefficient(newDegree + 2);
            Vectors.scale(-1.0 / (newDegree + 2), next, last, from, to);
            Vectors.scale(factors[newDegree + 1], correction, next, from, to);
            Vectors.addScaled(1.0 / (newDegree + 2), next, last, from, to);
        }
        stepSize = end - time;
        time = end;
        degree = newDegree;
    }

    /**
     * Computes a multiple of the state's difference of order {@code degree + 1}, for equations of order 1 or 2. Modes
     * that the steps barely resolve dominate in it.
     *
     * <p>For order 2 the array holds differences of y′ only. The result is then the mean of that difference over the
     * last two steps, followed by its rate of change. An oscillation appears in these with the same phase relation as
     * in y and y′.
     */
    void highestDifference(double[] difference) {
        double[] newest = coefficient(degree + 1);
        if (nordsieckOffset == 0) {
            Vectors.copy(newest, difference);
            return;
        }
        double[] next = coefficient(degree + 2);
        for (int i = 0; i < newest.length; i++) {
            double change = (degree + 2) * next[i];
            difference[i] = newest[i] - change / 2;
            difference[newest.length + i] = direction * change / stepSize;
        }
    }

    /** Copies the state at the newest step point, y, y′, …, y⁽ᵈ⁻¹⁾ for equations of order d, into the first d terms. */
    void setState(double[] y) {
        for (int r = 0; r <= nordsieckOffset; r++) {
            System.arraycopy(y, r * terms[r].length, terms[r], 0, terms[r].length);
        }
    }

    @Override
    public void evaluate(double elapsed, double[] y) {
        evaluate(elapsed - time, degree, new double[terms.length], new double[terms[0].length], y);
    }

    @Override
    public double vectors() {
        return terms.length / (nordsieckOffset + 1.0);
    }

    NordsieckArray copy() {
        NordsieckArray copy = new NordsieckArray(
                nordsieckOffset + 1,
                Arrays.stream(terms, 0, nordsieckOffset + degree + 2)
                        .map(double[]::clone)
                        .toArray(double[][]::new));
        copy.time = time;
        copy.stepSize = stepSize;
        copy.direction = direction;
        copy.degree = degree;
        Vectors.copy(jumps, copy.jumps);
        return copy;
    }
}
