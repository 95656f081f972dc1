package io.eigenstep;

import io.eigenstep.internal.formula.LiConstruction;

/**
 * A factory of {@link Tableau tableaux} for Li's six classes of algebraically stable multistep Runge-Kutta methods.
 * Each tableau is built from the free parameters of its class, as in section 3 of S. Li, Math. Comp. 69 (2000).
 *
 * <p>Every class takes the number of stages s, at most 7, and the weights α of at most 32 back values, oldest first.
 * The weights must add up to 1; the first must be positive and the others non-negative. Nodes are measured in steps
 * from the newest back value, as in {@link Tableau}. The nodes that are not given are determined by the simplifying
 * condition {@link Tableau.Condition#B B}, and bₖ denotes the residual of that condition at degree k. The entries zᵢⱼ
 * are those of the matrix Z in Li's equation (2.1), so that they agree with the ε of his examples.
 *
 * <p>If the parameters define no method of the class, an {@link IllegalArgumentException} names the violated condition.
 *
 * <pre>{@code
 * Tableau tableau = LiClasses.class2(2, new double[] {0.1, 0, 0.9}, 2);
 * Solver solver = Solver.builder().method(Method.of(tableau)).build();
 * }</pre>
 */
public final class LiClasses {
    private LiClasses() {}

    /**
     * Builds a multistep Runge-Kutta tableau of Li's class 1. With s stages, it satisfies the {@link Tableau.Condition
     * simplifying conditions} B(2s), C(s), D(s) and E(s). With {@code alpha} = {1} it is the Gauss method.
     *
     * @param stages the number of stages s, from 1 to 7
     * @param alpha the weights of 1 to 32 back values, oldest first: non-negative, the first positive, with sum 1
     * @throws IllegalArgumentException if the parameters define no method of this class
     */
    public static Tableau class1(int stages, double[] alpha) {
        return new Tableau(LiConstruction.of(1, stages, alpha, new double[0], 0, 0));
    }

    /**
     * Builds a multistep Runge-Kutta tableau of Li's class 2. With s stages, it satisfies the {@link Tableau.Condition
     * simplifying conditions} B(2s − 1), C(s), D(s − 1) and E(s). The residual of the quadrature condition B at degree
     * 2s must be positive. With {@code alpha} = {1} and the node 1, the tableau is Radau IIA.
     *
     * @param stages the number of stages s, from 1 to 7
     * @param alpha the weights of 1 to 32 back values, oldest first: non-negative, the first positive, with sum 1
     * @param node the one prescribed node, in steps from the newest back value
     * @throws IllegalArgumentException if the parameters define no method of this class
     */
    public static Tableau class2(int stages, double[] alpha, double node) {
        return new Tableau(LiConstruction.of(2, stages, alpha, new double[] {node}, 0, 0));
    }

    /**
     * Builds a multistep Runge-Kutta tableau of Li's class 3. With s stages, it satisfies the {@link Tableau.Condition
     * simplifying conditions} B(2s − 1), C(s − 1), D(s) and E(s). The residual of the quadrature condition B at degree
     * 2s must be negative. With {@code alpha} = {1} and the node 0, the tableau is Radau IA.
     *
     * @param stages the number of stages s, from 1 to 7
     * @param alpha the weights of 1 to 32 back values, oldest first: non-negative, the first positive, with sum 1
     * @param node the one prescribed node, in steps from the newest back value
     * @throws IllegalArgumentException if the parameters define no method of this class
     */
    public static Tableau class3(int stages, double[] alpha, double node) {
        return new Tableau(LiConstruction.of(3, stages, alpha, new double[] {node}, 0, 0));
    }

    /**
     * Builds a multistep Runge-Kutta tableau of Li's class 4. With s stages, it satisfies the {@link Tableau.Condition
     * simplifying conditions} B(2s − 2), C(s − 1), D(s − 1) and E(s). With three stages, {@code alpha} = {1}, the nodes
     * 0 and 1, and {@code corner} = 1/16, it is Lobatto IIIC.
     *
     * @param stages the number of stages s, from 1 to 7
     * @param alpha the weights of 1 to 32 back values, oldest first: non-negative, the first positive, with sum 1
     * @param nodes two prescribed nodes, or one if s = 1, in steps from the newest back value
     * @param corner a free parameter: the entry zₛₛ ≥ 0 of the matrix Z in equation (2.1) of Li's paper. It is called ε
     *     in his Example 3 and ε₁ in his Example 5.
     * @throws IllegalArgumentException if the parameters define no method of this class
     */
    public static Tableau class4(int stages, double[] alpha, double[] nodes, double corner) {
        return new Tableau(LiConstruction.of(4, stages, alpha, nodes, 0, corner));
    }

    /**
     * Builds a multistep Runge-Kutta tableau of Li's class 5. With s stages, it satisfies the {@link Tableau.Condition
     * simplifying conditions} B(2s − 3), C(s − 1), D(s − 2) and E(s). The residual b₂ₛ₋₂ of the quadrature condition B
     * at degree 2s − 2 must be positive.
     *
     * @param stages the number of stages s, from 3 to 7
     * @param alpha the weights of 1 to 32 back values, oldest first: non-negative, the first positive, with sum 1
     * @param nodes three prescribed nodes, in steps from the newest back value
     * @param coupling a free parameter: the entry zₛ₋₁,ₛ of the matrix Z in equation (2.1) of Li's paper. Its square
     *     must be at most |b₂ₛ₋₂| times {@code corner}. In the notation of his Example 4, it is ±√(ε₁b₄ − ε₂).
     * @param corner a free parameter: the entry zₛₛ ≥ 0 of Z, called ε₁ in Example 4
     * @throws IllegalArgumentException if the parameters define no method of this class
     */
    public static Tableau class5(int stages, double[] alpha, double[] nodes, double coupling, double corner) {
        return new Tableau(LiConstruction.of(5, stages, alpha, nodes, coupling, corner));
    }

    /**
     * Builds a multistep Runge-Kutta tableau of Li's class 6. With s stages, it satisfies the {@link Tableau.Condition
     * simplifying conditions} B(2s − 3), C(s − 2), D(s − 1) and E(s). The residual b₂ₛ₋₂ of the quadrature condition B
     * at degree 2s − 2 must be negative.
     *
     * @param stages the number of stages s, from 3 to 7
     * @param alpha the weights of 1 to 32 back values, oldest first: non-negative, the first positive, with sum 1
     * @param nodes three prescribed nodes, in steps from the newest back value
     * @param coupling a free parameter: the entry zₛ₋₁,ₛ of the matrix Z in equation (2.1) of Li's paper. Its square
     *     must be at most |b₂ₛ₋₂| times {@code corner}.
     * @param corner a free parameter: the entry zₛₛ ≥ 0 of Z
     * @throws IllegalArgumentException if the parameters define no method of this class
     */
    public static Tableau class6(int stages, double[] alpha, double[] nodes, double coupling, double corner) {
        return new Tableau(LiConstruction.of(6, stages, alpha, nodes, coupling, corner));
    }
}
