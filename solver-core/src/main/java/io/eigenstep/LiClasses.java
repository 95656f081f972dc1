package io.eigenstep;

import io.eigenstep.internal.formula.LiConstruction;

/**
 * Builds the algebraically stable methods of Li's six classes from their free parameters, by section 3 of his paper.
 *
 * <p>Every class takes the number of stages s, up to 7, and α, oldest first, with up to 32 entries. These must add up
 * to 1; the first must be positive and no other negative. Nodes count from the newest back value, as in {@link
 * Tableau}, and those that are not given follow from the condition B. The entries of Z are those of his (2.1), so that
 * they agree with the ε of his examples. Every method throws an {@link IllegalArgumentException} that names the
 * condition that fails.
 *
 * <pre>{@code
 * Tableau tableau = LiClasses.class2(2, new double[] {0.1, 0, 0.9}, 2);
 * Solver solver = Solver.builder().method(Method.of(tableau)).build();
 * }</pre>
 */
public final class LiClasses {
    private LiClasses() {}

    /** B(2s), C(s), D(s) and E(s). With α = {1} it is the Gauss method. */
    public static Tableau class1(int stages, double[] alpha) {
        return new Tableau(LiConstruction.of(1, stages, alpha, new double[0], 0, 0));
    }

    /** B(2s − 1), C(s), D(s − 1) and E(s), with b₂ₛ &gt; 0. With α = {1} and the node 1 it is Radau IIA. */
    public static Tableau class2(int stages, double[] alpha, double node) {
        return new Tableau(LiConstruction.of(2, stages, alpha, new double[] {node}, 0, 0));
    }

    /** B(2s − 1), C(s − 1), D(s) and E(s), with b₂ₛ &lt; 0. With α = {1} and the node 0 it is Radau IA. */
    public static Tableau class3(int stages, double[] alpha, double node) {
        return new Tableau(LiConstruction.of(3, stages, alpha, new double[] {node}, 0, 0));
    }

    /**
     * B(2s − 2), C(s − 1), D(s − 1) and E(s). Three-stage Lobatto IIIC has α = {1}, the nodes 0 and 1, and
     * the corner 1/16.
     *
     * @param nodes two of the nodes, or the only one
     * @param corner zₛₛ ≥ 0, which is ε in Example 3 and ε₁ in Example 5
     */
    public static Tableau class4(int stages, double[] alpha, double[] nodes, double corner) {
        return new Tableau(LiConstruction.of(4, stages, alpha, nodes, 0, corner));
    }

    /**
     * B(2s − 3), C(s − 1), D(s − 2) and E(s), with b₂ₛ₋₂ &gt; 0 and at least three stages.
     *
     * @param nodes three of the nodes
     * @param coupling zₛ₋₁,ₛ, whose square is at most |b₂ₛ₋₂| zₛₛ; in Example 4 it is ±√(ε₁b₄ − ε₂)
     * @param corner zₛₛ ≥ 0, which is ε₁ there
     */
    public static Tableau class5(int stages, double[] alpha, double[] nodes, double coupling, double corner) {
        return new Tableau(LiConstruction.of(5, stages, alpha, nodes, coupling, corner));
    }

    /** B(2s − 3), C(s − 2), D(s − 1) and E(s), with b₂ₛ₋₂ &lt; 0. The parameters are those of {@link #class5}. */
    public static Tableau class6(int stages, double[] alpha, double[] nodes, double coupling, double corner) {
        return new Tableau(LiConstruction.of(6, stages, alpha, nodes, coupling, corner));
    }
}
