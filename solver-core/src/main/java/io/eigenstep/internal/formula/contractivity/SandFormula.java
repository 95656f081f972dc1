package io.eigenstep.internal.formula.contractivity;

import java.util.Arrays;

/**
 * Generates the coefficients of Sand's contractive linear multistep formula of order p for variable step sizes (report
 * DAIMI PB-164, 1983, Lemma 2.2). The formula sets a confluent divided difference of the solution to zero. Each
 * selected grid point, or node, enters with multiplicity two, through y and f, except that at odd orders the oldest
 * node enters only through y.
 *
 * <p>Instances are immutable. {@link #fill}, {@link #maxStepSize} and {@link #errorRatio} allocate nothing.
 */
public final class SandFormula {
    private final int order;
    private final int[] nodes;

    /**
     * Creates the formula of order p on the given nodes.
     *
     * @param nodes the indices of the grid points used, ascending from 0 (the oldest) to the number of steps k (the
     *     newest); there must be ⌈(p + 2)/2⌉ of them
     */
    public SandFormula(int order, int... nodes) {
        this.order = order;
        this.nodes = nodes.clone();
    }

    /**
     * Returns the grid times t₀..tₖ for the given step size ratios, normalized so that tₖ₋₁ = 0 and tₖ = 1.
     *
     * @param ratios the ratio of each step size to the previous one, oldest first
     */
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

    /** Returns the number of steps, k. */
    public int steps() {
        return nodes[nodes.length - 1];
    }

    /**
     * Returns the multiplicity of a node in the divided difference: 2 if the formula uses both y and f there, and 1 if
     * it uses only y.
     */
    private int multiplicity(int node) {
        return node == 0 && order % 2 == 1 ? 1 : 2;
    }

    /** Returns the coefficients of the formula for a constant step size. */
    public LinearMultistepFormula onEqualSteps() {
        double[] ratios = new double[steps() - 1];
        Arrays.fill(ratios, 1);
        return on(grid(ratios));
    }

    /** Returns the coefficients of the formula for the grid times t₀..tₖ, oldest first. */
    public LinearMultistepFormula on(double[] times) {
        LinearMultistepFormula formula = new LinearMultistepFormula(new double[times.length], new double[times.length]);
        fill(times, formula.alpha(), formula.beta());
        return formula;
    }

    /**
     * Computes the coefficients of the k-step formula Σ αⱼyⱼ = h Σ βⱼfⱼ for the grid times t₀..tₖ, and writes them into
     * {@code alpha} and {@code beta}. They are normalized so that αₖ = 1.
     */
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
     * Returns the largest size h of the next step for which the formula is contractive. The result is infinite if there
     * is no limit, and not positive if no step is contractive.
     *
     * <p>The k-step formula Σ αⱼyⱼ = h Σ βⱼfⱼ is contractive if hρ ≤ −αⱼ/βⱼ at every past point j where it uses f. By
     * Sand's Lemma 2.2, −αⱼ/(hβⱼ) is the sum of mᵢ/(tᵢ − tⱼ) over the formula's other points i, where mᵢ is the
     * {@link #multiplicity}. The new time tₖ occurs only in the last term, so the condition can be solved for h.
     *
     * @param times the past grid times t₀..tₖ₋₁
     * @param radius ρ, the radius in the circle condition ‖J + ρI‖ ≤ ρ
     */
    public double maxStepSize(double[] times, double radius) {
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
     * Returns the factor that converts hβₖ(fₖ − f̂ₖ) into an estimate of the local error. Here fₖ is f at the new time
     * tₖ, and βₖ is its coefficient in the formula. The prediction f̂ₖ is extrapolated from f at the previous p step
     * points, where p is the order.
     *
     * <p>To leading order both quantities are multiples of y⁽ᵖ⁺¹⁾, and the factor is N/((p + 1)D). N is the product of
     * the distances from tₖ to the past points that the formula uses, each squared if both y and f are used there. D is
     * the product of the distances from tₖ to the previous p step points.
     *
     * @param distances tₖ − tₖ₋₁₋ᵢ for i = 0..p − 1, in any unit
     */
    public double errorRatio(double[] distances) {
        double ratio = 1.0 / (order + 1);
        int used = 0;
        for (int j : nodes) {
            for (int count = 0; j < steps() && count < multiplicity(j); count++) {
                ratio *= distances[steps() - 1 - j] / distances[used++];
            }
        }
        return ratio;
    }
}
