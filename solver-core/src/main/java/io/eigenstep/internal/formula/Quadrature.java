package io.eigenstep.internal.formula;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The part of Li's construction that all six classes share: the nodes, γ and C₁₂, from α. By B and E, the stages are a
 * quadrature rule for L[g] = Σⱼ αⱼ ∫ g from ζⱼ to 1, and γᵢ C₁₂[i,j] is back value j's share of the weight γᵢ.
 */
final class Quadrature {
    /** Closer nodes than this count as one, and a node this far away as infinite. */
    private static final double LEAST_GAP = 1e-6;

    private static final double FARTHEST = 1e6;

    final double[] alpha;
    final double[] nodes;
    final double[] gamma;
    final double[][] backRows;

    /** The rule of the highest degree that has the given nodes among its own. */
    Quadrature(int stageCount, double[] alpha, double[] fixedNodes) {
        this.alpha = alpha.clone();
        this.nodes = DoubleStream.concat(Arrays.stream(fixedNodes), Arrays.stream(freeNodes(stageCount, fixedNodes)))
                .sorted()
                .toArray();
        LiConstruction.require(nodes.length == stageCount, "the remaining nodes, the roots of (3.7), must be real");
        for (int i = 1; i < stageCount; i++) {
            LiConstruction.require(
                    nodes[i] - nodes[i - 1] > LEAST_GAP,
                    "the nodes must be distinct (1.4c), but %s is double",
                    nodes[i]);
        }
        double[][] shares = Matrices.of(stageCount, alpha.length, (i, j) -> share(Polynomial.lagrange(nodes, i), j));
        this.gamma = Arrays.stream(shares)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .toArray();
        for (int i = 0; i < stageCount; i++) {
            LiConstruction.require(
                    gamma[i] > 0,
                    "every weight gamma must be positive, but that at the node %s is %s",
                    nodes[i],
                    gamma[i]);
        }
        this.backRows = Matrices.of(stageCount, alpha.length, (i, j) -> shares[i][j] / gamma[i]);
    }

    /** The roots of (3.7): the polynomial that is orthogonal to all lower ones under L, weighted by the fixed nodes. */
    private double[] freeNodes(int stageCount, double[] fixedNodes) {
        int degree = stageCount - fixedNodes.length;
        Polynomial fixed = Polynomial.withRoots(fixedNodes);
        double[] moments = new double[2 * degree];
        Arrays.setAll(moments, k -> integral(fixed.times(Polynomial.power(k))));
        double[] lower = Matrices.solve(
                Matrices.of(degree, degree, (i, j) -> -moments[i + j]),
                Arrays.copyOfRange(moments, degree, 2 * degree));
        String degenerate = "the polynomial (3.7) must have its full degree, but a node lies at infinity";
        LiConstruction.require(Arrays.stream(lower).allMatch(Double::isFinite), degenerate);
        double[] monic = Arrays.copyOf(lower, degree + 1);
        monic[degree] = 1;
        double[] roots = new Polynomial(monic).realRoots();
        LiConstruction.require(Arrays.stream(roots).allMatch(root -> Math.abs(root) < FARTHEST), degenerate);
        return roots;
    }

    /** L[g]. */
    double integral(Polynomial g) {
        return Coefficients.sum(alpha.length, j -> share(g, j));
    }

    private double share(Polynomial g, int j) {
        return alpha[j] * g.integralFrom(j + 1.0 - alpha.length).at(1);
    }
}
