package io.eigenstep;

import io.eigenstep.internal.formula.Roots;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;

/** What the tests of formulas share. */
final class Formulas {
    private Formulas() {}

    /** The largest x in [passing, failing] that passes. */
    static double edge(double passing, double failing, DoublePredicate test) {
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

    /** The largest value on an interval: a scan, and then a finer one about the best point, a few times over. */
    static double largest(double from, double to, DoubleUnaryOperator f) {
        double best = from;
        for (int round = 0; round < 5; round++) {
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

    /** Σ αⱼxⱼ^q − qβⱼxⱼ^(q−1) on equal steps, with x counted from the newest point, and the size of its terms. */
    static double[] miss(LinearMultistep formula, int q) {
        double[] alpha = formula.alpha();
        double[] beta = formula.beta();
        double sum = 0;
        double size = 0;
        for (int j = 0; j < alpha.length; j++) {
            int x = j + 1 - alpha.length;
            double value = alpha[j] * Math.pow(x, q);
            double slope = q == 0 ? 0 : q * beta[j] * Math.pow(x, q - 1);
            sum += value - slope;
            size += Math.abs(value) + Math.abs(slope);
        }
        return new double[] {sum, size};
    }

    /**
     * Lenferink's γₙ for n = 1..count: the largest maximum norm of the n-th new value of wᵢ′ = wᵢ₋₁ − wᵢ in 40
     * unknowns, from starting values of norm 1. The matrices are lower Toeplitz, so the last row of each is its first
     * column.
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

    /** The largest modulus among the roots of ρ − qσ, or of σ for an infinite q. */
    static double spectralRadius(double[] alpha, double[] beta, double q) {
        int k = alpha.length - 1;
        DoubleUnaryOperator coefficient =
                j -> Double.isInfinite(q) ? beta[(int) j] : alpha[(int) j] - q * beta[(int) j];
        double[] weights = new double[k];
        Arrays.setAll(weights, j -> -coefficient.applyAsDouble(j) / coefficient.applyAsDouble(k));
        return Roots.largestParasitic(weights, 0);
    }

    /** Where stability first ends on the negative axis. */
    static double stabilityInterval(double[] alpha, double[] beta) {
        double q = -0.01;
        while (spectralRadius(alpha, beta, q) <= 1) {
            q -= 0.01;
        }
        return edge(q + 0.01, q, x -> spectralRadius(alpha, beta, x) <= 1);
    }
}
