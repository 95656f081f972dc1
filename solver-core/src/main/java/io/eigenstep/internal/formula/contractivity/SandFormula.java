package io.eigenstep.internal.formula.contractivity;

import java.util.Arrays;

/**
 * The multistep formula of Sand's Lemma 2.2 (report DAIMI PB-164, 1983), on any grid. It says that a divided difference
 * vanishes: the one in which each node counts twice, by y and by f, except that the oldest counts once at odd orders.
 * Immutable; no method but {@link #on} allocates.
 */
public final class SandFormula {
    private final int order;
    private final int[] nodes;

    /** The nodes ascend from 0 to k. They number (p + 2)/2, rounded up. */
    public SandFormula(int order, int... nodes) {
        this.order = order;
        this.nodes = nodes.clone();
    }

    /** The times of a grid whose newest step is 1, from the ratios of its steps, oldest first. */
    public static double[] grid(double[] ratios) {
        int steps = ratios.length + 1;
        double[] times = new double[steps + 1];
        double step = 1;
        times[steps] = 1;
        for (int j = steps - 2; j >= 0; j--) {
            step /= ratios[j];
            times[j] = times[j + 1] - step;
        }
        return times;
    }

    public int order() {
        return order;
    }

    /** k. */
    public int steps() {
        return nodes[nodes.length - 1];
    }

    /** How often a node counts. */
    private int multiplicity(int node) {
        return node == 0 && order % 2 == 1 ? 1 : 2;
    }

    /** The formula at a constant step. */
    public LinearMultistepFormula onEqualSteps() {
        double[] ratios = new double[steps() - 1];
        Arrays.fill(ratios, 1);
        return on(grid(ratios));
    }

    /** The formula for the times t₀..tₖ. */
    public LinearMultistepFormula on(double[] times) {
        LinearMultistepFormula formula = new LinearMultistepFormula(new double[times.length], new double[times.length]);
        fill(times, formula.alpha(), formula.beta());
        return formula;
    }

    /** Writes α₀..αₖ and β₀..βₖ, with αₖ = 1. */
    public void fill(double[] times, double[] alpha, double[] beta) {
        int k = steps();
        double stepSize = times[k] - times[k - 1];
        Arrays.fill(alpha, 0);
        Arrays.fill(beta, 0);
        for (int j : nodes) {
            double product = 1;
            double sum = 0;
            for (int i : nodes) {
                double tau = stepSize / (times[j] - times[i]);
                for (int count = 0; i != j && count < multiplicity(i); count++) {
                    product *= tau;
                    sum += tau;
                }
            }
            alpha[j] = multiplicity(j) == 2 ? product * sum : -product;
            beta[j] = multiplicity(j) == 2 ? product : 0;
        }
        double leading = alpha[k];
        for (int j : nodes) {
            alpha[j] /= leading;
            beta[j] /= leading;
        }
    }

    /**
     * The longest step from tₖ₋₁ with hρ ≤ S, which may be infinite or negative. By the lemma, −αⱼ/(hβⱼ) is the sum of
     * mᵢ/(tᵢ − tⱼ) over the other nodes, with their multiplicities, and the new time enters only its last term.
     */
    public double longestStep(double[] times, double radius) {
        int k = steps();
        double longest = Double.POSITIVE_INFINITY;
        for (int j : nodes) {
            if (j < k && multiplicity(j) == 2) {
                double needed = radius;
                for (int i : nodes) {
                    needed -= i == j || i == k ? 0 : multiplicity(i) / (times[i] - times[j]);
                }
                longest = needed > 0 ? Math.min(longest, 2 / needed - (times[k - 1] - times[j])) : longest;
            }
        }
        return longest;
    }

    /**
     * The local error over hβₖ times the miss of f by its extrapolation from the last p points. Both are multiples of
     * y⁽ᵖ⁺¹⁾, by the products of the distances to their nodes.
     *
     * @param distances tₖ − tₖ₋₁₋ᵢ for i = 0..p − 1, in any unit
     */
    public double errorShare(double[] distances) {
        double share = 1.0 / (order + 1);
        int used = 0;
        for (int j : nodes) {
            for (int count = 0; j < steps() && count < multiplicity(j); count++) {
                share *= distances[steps() - 1 - j] / distances[used++];
            }
        }
        return share;
    }
}
