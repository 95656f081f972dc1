package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.Interpolant;
import java.util.Arrays;

/**
 * The polynomial for y, by its derivatives at the newest point. Each term is a vector of n numbers. The first d − 1 are
 * y, y′, … themselves, and the rest are Nordsieck's array aₘ of u = y⁽ᵈ⁻¹⁾: with x in units of the last step, u = Σ
 * aₘxᵐ up to the degree. The two terms after that hold what the next two would be, for estimates.
 */
final class NordsieckArray implements Interpolant {
    final double[][] terms;
    /** The index of a₀. */
    final int top;

    double time;
    double stepSize = 1;
    /** The sign of the user's time, in which the derivatives are. */
    int direction = 1;

    int degree;
    /**
     * A differentiated polynomial misses the derivatives that the last step started from, by these multiples of the
     * term beyond the degree. Blending them in keeps the dense output continuous.
     */
    final double[] gaps;

    NordsieckArray(int equationOrder, double[][] terms) {
        this.terms = terms;
        this.top = equationOrder - 1;
        this.gaps = new double[equationOrder];
    }

    /** aₘ. */
    double[] nordsieck(int m) {
        return terms[top + m];
    }

    /** Writes derivative r at an offset from the newest point, from the terms up to the given degree. */
    void evaluate(int r, double offset, int highest, double[] weights, double[] value) {
        Arrays.fill(weights, 0);
        double weight = 1;
        for (int k = r; k <= top + highest; k++) {
            weights[k] = weight;
            weight *= (k < top ? direction * offset : offset / stepSize * (k - top + 1)) / (k - r + 1);
        }
        weights[top + highest + 1] = offset < 0 ? gaps[r] * offset / stepSize : 0;
        Vectors.combine(weights, terms, top + highest + (weights[top + highest + 1] == 0 ? 1 : 2), value);
    }

    /** Writes the whole state at an offset from the newest point. The other arrays are work space. */
    void evaluate(double offset, int highest, double[] weights, double[] part, double[] y) {
        for (int r = 0; r <= top; r++) {
            evaluate(r, offset, highest, weights, part);
            System.arraycopy(part, 0, y, r * part.length, part.length);
        }
    }

    /** Writes h u′ at the end of a next step of the length h. */
    void increment(double h, int highest, double[] weights, double[] increment) {
        Arrays.fill(weights, 0);
        double power = 1;
        for (int m = 1; m <= highest; m++) {
            power *= h / stepSize;
            weights[top + m] = m * power;
        }
        Vectors.combine(weights, terms, top + highest + 1, increment);
    }

    /**
     * Moves the array to the end of a next step, and adds a multiple of a polynomial to it.
     *
     * @param factors those of the correction, for a₁ to the term beyond the degree
     */
    void advance(double end, int newDegree, double[] factors, double[] correction) {
        double ratio = (end - time) / stepSize;
        for (int from = 0; from < correction.length; from += Vectors.TILE) {
            int to = Vectors.tileEnd(from, correction);
            double power = 1;
            for (int m = 1; m <= newDegree + 1; m++) {
                power *= ratio;
                Vectors.scale(power, nordsieck(m), nordsieck(m), from, to);
            }
            // Pascal's triangle shifts the origin by one step. The caller sets a₀.
            for (int pass = 0; pass < newDegree; pass++) {
                for (int m = newDegree - 1; m >= Math.max(1, pass); m--) {
                    Vectors.addScaled(1, nordsieck(m + 1), nordsieck(m), from, to);
                }
            }
            for (int m = 1; m <= newDegree; m++) {
                Vectors.addScaled(factors[m], correction, nordsieck(m), from, to);
            }
            double[] next = nordsieck(newDegree + 1);
            double[] last = nordsieck(newDegree + 2);
            Vectors.scale(-1.0 / (newDegree + 2), next, last, from, to);
            Vectors.scale(factors[newDegree + 1], correction, next, from, to);
            Vectors.addScaled(1.0 / (newDegree + 2), next, last, from, to);
        }
        stepSize = end - time;
        time = end;
        degree = newDegree;
    }

    void setState(double[] y) {
        for (int r = 0; r <= top; r++) {
            System.arraycopy(y, r * terms[r].length, terms[r], 0, terms[r].length);
        }
    }

    @Override
    public void evaluate(double elapsed, double[] y) {
        evaluate(elapsed - time, degree, new double[terms.length], new double[terms[0].length], y);
    }

    @Override
    public double vectors() {
        return terms.length / (top + 1.0);
    }

    NordsieckArray copy() {
        NordsieckArray copy = new NordsieckArray(
                top + 1,
                Arrays.stream(terms, 0, top + degree + 2).map(double[]::clone).toArray(double[][]::new));
        copy.time = time;
        copy.stepSize = stepSize;
        copy.direction = direction;
        copy.degree = degree;
        Vectors.copy(gaps, copy.gaps);
        return copy;
    }
}
