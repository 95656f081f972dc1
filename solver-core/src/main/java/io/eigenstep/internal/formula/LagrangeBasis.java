package io.eigenstep.internal.formula;

/**
 * Evaluates Lagrange basis polynomials and their derivatives. The interpolation nodes are {@code nodes[from]} up to,
 * but not including, {@code nodes[to]}.
 */
public final class LagrangeBasis {
    private LagrangeBasis() {}

    /**
     * Returns ℓⱼ(x), where ℓⱼ is the Lagrange polynomial that is 1 at {@code nodes[j]} and 0 at the other nodes with
     * indices in [from, to).
     */
    public static double value(double[] nodes, int from, int to, int j, double x) {
        double value = 1;
        for (int k = from; k < to; k++) {
            value *= k == j ? 1 : (x - nodes[k]) / (nodes[j] - nodes[k]);
        }
        return value;
    }

    /**
     * Returns unit · ℓ′ⱼ(x), where ℓⱼ is the Lagrange polynomial that is 1 at {@code nodes[j]} and 0 at the other nodes
     * with indices in [from, to).
     *
     * @param unit a length on the scale of the node spacing, such as the step size; it is applied inside the
     *     computation, which prevents overflow for very closely spaced nodes
     */
    public static double derivative(double[] nodes, int from, int to, int j, double x, double unit) {
        double value = 1;
        double derivative = 0;
        for (int k = from; k < to; k++) {
            if (k != j) {
                double factor = (x - nodes[k]) / (nodes[j] - nodes[k]);
                derivative = derivative * factor + value * (unit / (nodes[j] - nodes[k]));
                value *= factor;
            }
        }
        return derivative;
    }
}
