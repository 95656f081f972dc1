package io.eigenstep.internal.formula;

/** The Lagrange basis on the nodes {@code from} up to {@code to}. */
public final class LagrangeBasis {
    private LagrangeBasis() {}

    /** ℓⱼ(x). */
    public static double value(double[] nodes, int from, int to, int j, double x) {
        double value = 1;
        for (int k = from; k < to; k++) {
            value *= k == j ? 1 : (x - nodes[k]) / (nodes[j] - nodes[k]);
        }
        return value;
    }

    /** ℓ′ⱼ(x) times a unit of length, which keeps it clear of overflow on any scale. */
    public static double slope(double[] nodes, int from, int to, int j, double x, double unit) {
        double value = 1;
        double slope = 0;
        for (int k = from; k < to; k++) {
            if (k != j) {
                double factor = (x - nodes[k]) / (nodes[j] - nodes[k]);
                slope = slope * factor + value * (unit / (nodes[j] - nodes[k]));
                value *= factor;
            }
        }
        return slope;
    }
}
