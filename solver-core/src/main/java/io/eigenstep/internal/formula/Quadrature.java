package io.eigenstep.internal.formula;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Computes the nodes and weights of a multistep Runge-Kutta method, given the weights α of the back values (previous
 * solution values) in the new value. The results are the nodes, the weights γ of the stage derivatives, and the weights
 * C₁₂ of the back values in the stages. This part of {@link LiConstruction} is common to all six of Li's classes of
 * methods.
 *
 * <p>By the {@link SimplifyingConditions simplifying conditions} B and E, the nodes and γ form a quadrature rule for
 * the functional L[g] = Σⱼ αⱼ ∫ g. The j-th integral runs from the time of back value j to 1, the end of the step. The
 * product γᵢ C₁₂[i,j] is the contribution of the j-th integral to the weight γᵢ.
 */
final class Quadrature {
    /** Two nodes that are at most this far apart, in units of the step size, are rejected as coincident. */
    private static final double MIN_NODE_SEPARATION = 1e-6;

    /**
     * A computed node whose magnitude reaches this value, in units of the step size, is rejected as lying at infinity.
     */
    private static final double MAX_NODE_MAGNITUDE = 1e6;

    final double[] alpha;
    final double[] nodes;
    final double[] gamma;
    final double[][] backRows;

    /**
     * Constructs the quadrature rule of the highest possible degree that has {@code stageCount} nodes, including the
     * given fixed nodes.
     *
     * @throws IllegalArgumentException unless all nodes are real, finite and distinct, and all weights are positive
     */
    Quadrature(int stageCount, double[] alpha, double[] fixedNodes) {
        this.alpha = alpha.clone();
        this.nodes = DoubleStream.concat(Arrays.stream(fixedNodes), Arrays.stream(freeNodes(stageCount, fixedNodes)))
                .sorted()
                .toArray();
        LiConstruction.require(nodes.length == stageCount, "the remaining nodes, the roots of (3.7), must be real");
        for (int i = 1; i < stageCount; i++) {
            LiConstruction.require(
                    nodes[i] - nodes[i - 1] > MIN_NODE_SEPARATION,
                    "the nodes must be distinct (1.4c), but %s is double",
                    nodes[i]);
        }
        double[][] contributions =
                Matrices.of(stageCount, alpha.length, (i, j) -> weightedIntegral(Polynomial.lagrange(nodes, i), j));
        this.gamma = Arrays.stream(contributions)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .toArray();
        for (int i = 0; i < stageCount; i++) {
            LiConstruction.require(
                    gamma[i] > 0,
                    "every weight gamma must be positive, but that at the node %s is %s",
                    nodes[i],
                    gamma[i]);
        }
        this.backRows = Matrices.of(stageCount, alpha.length, (i, j) -> contributions[i][j] / gamma[i]);
    }

    /**
     * Returns the nodes that are not prescribed, as the real roots of an orthogonal polynomial, (3.7) in Li, Math.
     * Comp. 69 (2000). It is orthogonal to all polynomials of lower degree with respect to the functional
     * {@link #integral} and the weight function Π (x − fixed node).
     */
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
        LiConstruction.require(Arrays.stream(roots).allMatch(root -> Math.abs(root) < MAX_NODE_MAGNITUDE), degenerate);
        return roots;
    }

    /**
     * Returns Σⱼ αⱼ ∫ g, the functional that the quadrature rule approximates. Here αⱼ is the weight of the previous
     * solution value j. The j-th integral runs from the time of that value to 1, the end of the step.
     */
    double integral(Polynomial g) {
        return Coefficients.sum(alpha.length, j -> weightedIntegral(g, j));
    }

    private double weightedIntegral(Polynomial g, int j) {
        return alpha[j] * g.integralFrom(j + 1.0 - alpha.length).at(1);
    }
}
