package io.eigenstep;

import io.eigenstep.internal.formula.Roots;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;

/**
 * Numerical helpers for the tests of linear multistep and one-leg formulas: bisection, maximization, order conditions
 * and stability.
 */
final class Formulas {
    private Formulas() {}

    /**
     * Finds by bisection the point at which a predicate changes from true to false, and returns it from the true side.
     *
     * @param passing a point at which the predicate is true
     * @param failing a point, on either side of {@code passing}, at which the predicate is false
     */
    static double bisect(double passing, double failing, DoublePredicate test) {
        for (int bisection = 0; bisection < 55; bisection++) {
            double middle = (passing + failing) / 2;
            if (test.test(middle)) {
                passing = middle;
            } else {
                failing = middle;
            }
        }
        return passing;
    }

    /**
     * Returns the maximum of f on [from, to], found by a grid search that is refined repeatedly around the best point.
     */
    static double maximum(double from, double to, DoubleUnaryOperator f) {
        double best = from;
        for (int refinement = 0; refinement < 5; refinement++) {
            double spacing = (to - from) / 200;
            for (int k = 0; k <= 200; k++) {
                best = f.applyAsDouble(from + k * spacing) > f.applyAsDouble(best) ? from + k * spacing : best;
            }
            to = Math.min(to, best + spacing);
            from = Math.max(from, best - spacing);
        }
        return f.applyAsDouble(best);
    }

    static LinearMultistep bdf(int order) {
        return LinearMultistep.of(
                OneLegFormula.bdf(order).alpha(), OneLegFormula.bdf(order).beta());
    }

    /**
     * Evaluates the order condition of degree q on equal steps, Σⱼ (αⱼxⱼ^q − qβⱼxⱼ^(q−1)). Here αⱼ and βⱼ are the
     * formula's coefficients of y and f, and xⱼ is the time of point j, in steps from the newest point.
     *
     * @return the residual, and the sum of the magnitudes of its terms
     */
    static double[] orderResidual(LinearMultistep formula, int q) {
        double[] alpha = formula.alpha();
        double[] beta = formula.beta();
        double sum = 0;
        double magnitude = 0;
        for (int j = 0; j < alpha.length; j++) {
            int x = j + 1 - alpha.length;
            double value = alpha[j] * Math.pow(x, q);
            double derivativeTerm = q == 0 ? 0 : q * beta[j] * Math.pow(x, q - 1);
            sum += value - derivativeTerm;
            magnitude += Math.abs(value) + Math.abs(derivativeTerm);
        }
        return new double[] {sum, magnitude};
    }

    /**
     * Computes Lenferink's amplification factors γₙ for wᵢ′ = wᵢ₋₁ − wᵢ in 40 unknowns. γₙ is the largest maximum norm
     * of the n-th new value, over all starting values of norm 1. The propagation matrices are lower triangular
     * Toeplitz, so their norm follows from the first column, which has the same entries as the last row.
     *
     * @return an array with γₙ at index n, for n = 1 to {@code count}
     */
    static double[] amplification(LinearMultistep formula, double step, int count) {
        double[] alpha = formula.alpha();
        double[] beta = formula.beta();
        int k = alpha.length - 1;
        double[] factors = new double[count + 1];
        for (int start = 0; start < k; start++) {
            double[][] w = new double[k + count][40];
            w[start][0] = 1;
            for (int n = k; n < w.length; n++) {
                for (int i = 0; i < 40; i++) {
                    double sum = 0;
                    for (int j = 0; j <= k; j++) {
                        double[] old = w[n - k + j];
                        sum += step * beta[j] * ((i > 0 ? old[i - 1] : 0) - old[i]) - alpha[j] * old[i];
                    }
                    w[n][i] = sum / (alpha[k] + step * beta[k]);
                    factors[n - k + 1] += Math.abs(w[n][i]);
                }
            }
        }
        return factors;
    }

    /**
     * Returns the spectral radius of a linear multistep formula on y′ = λy, at q = hλ. This is the largest modulus
     * among the roots ζ of Σⱼ (αⱼ − qβⱼ) ζʲ, or of Σⱼ βⱼζʲ if q is infinite.
     *
     * @param alpha the formula's coefficients αⱼ of y, oldest first
     * @param beta the formula's coefficients βⱼ of f, oldest first
     */
    static double spectralRadius(double[] alpha, double[] beta, double q) {
        int k = alpha.length - 1;
        DoubleUnaryOperator coefficient =
                j -> Double.isInfinite(q) ? beta[(int) j] : alpha[(int) j] - q * beta[(int) j];
        double[] weights = new double[k];
        Arrays.setAll(weights, j -> -coefficient.applyAsDouble(j) / coefficient.applyAsDouble(k));
        return Roots.largestParasitic(weights, 0);
    }

    /**
     * Returns the left end of the stability interval that extends from 0 along the negative real axis. The interval
     * must be bounded.
     */
    static double stabilityInterval(double[] alpha, double[] beta) {
        double q = -0.01;
        while (spectralRadius(alpha, beta, q) <= 1) {
            q -= 0.01;
        }
        return bisect(q + 0.01, q, x -> spectralRadius(alpha, beta, x) <= 1);
    }
}
