package io.eigenstep.internal.formula;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Checks the simplifying conditions B, C, D and E of a multistep Runge-Kutta formula (Li, Math. Comp. 69, 2000), and
 * derives its order and stage order from them.
 *
 * <p>The stages have the times cᵢ, and the back values (previous solution values) have the times ζⱼ. As in
 * {@link Coefficients}, C₁₁ and C₁₂ weight the stage derivatives and the back values in the stages, and γ and α weight
 * them in the new value. Each condition must hold for every polynomial p of degree at most τ:
 * <pre>
 * B(τ):  Σᵢ γᵢ p′(cᵢ) + Σⱼ αⱼ p(ζⱼ) = p(1)
 * C(τ):  Σₖ C₁₁[i,k] p′(cₖ) + Σⱼ C₁₂[i,j] p(ζⱼ) = p(cᵢ)        for every stage i
 * D(τ):  Σᵢ γᵢ p′(cᵢ) C₁₁[i,k] = γₖ (p(1) − p(cₖ))             for every stage k
 * E(τ):  Σᵢ γᵢ p′(cᵢ) C₁₂[i,j] = αⱼ (p(1) − p(ζⱼ))             for every back value j
 * </pre>
 */
public final class SimplifyingConditions {
    /**
     * An order condition counts as satisfied if its residual is at most this fraction of the sum of the magnitudes of
     * its terms. This accepts coefficients that are given to ten digits. A very small sum is first raised to a lower
     * bound; see {@link Residual#vanishes}.
     */
    private static final double TOLERANCE = 1e-9;

    private final Coefficients formula;
    private final int stages;
    private final int steps;

    public SimplifyingConditions(Coefficients formula) {
        this.formula = formula;
        this.stages = formula.stageCount();
        this.steps = formula.stepCount();
    }

    /**
     * The residual of an order condition, accumulated term by term.
     *
     * @param value the sum of the terms
     * @param size the sum of the magnitudes of the terms, the scale against which the value is compared with zero
     */
    record Residual(double value, double size) {
        static Residual of(double term) {
            return new Residual(term, Math.abs(term));
        }

        Residual plus(double term) {
            return new Residual(value + term, size + Math.abs(term));
        }

        Residual plus(int count, IntToDoubleFunction term) {
            return new Residual(
                    value + Coefficients.sum(count, term),
                    size + Coefficients.sum(count, k -> Math.abs(term.applyAsDouble(k))));
        }

        /**
         * Returns true if the residual is zero within the relative tolerance. The scale has a lower bound for the case
         * of a stage that merely copies a back value, where every term is zero apart from roundoff error.
         */
        boolean vanishes() {
            return Math.abs(value) <= TOLERANCE * Math.max(size, TOLERANCE / Math.ulp(1f));
        }
    }

    /**
     * Returns true if the formula is preconsistent (Li's condition 1.4a): the weights of the back values sum to 1 in
     * the new solution value and in every stage.
     */
    public boolean isPreconsistent() {
        return b(0).vanishes() && all(stages, i -> c(0, i).vanishes());
    }

    /** Returns the largest τ for which the simplifying condition B(τ) holds. */
    public int degreeOfB() {
        return degree(k -> b(k).vanishes());
    }

    /** Returns the largest τ for which the simplifying condition C(τ) holds. */
    public int degreeOfC() {
        return degree(k -> all(stages, i -> c(k, i).vanishes()));
    }

    /** Returns the largest τ for which the simplifying condition D(τ) holds. */
    public int degreeOfD() {
        return degree(k -> all(stages, i -> d(k, i).vanishes()));
    }

    /**
     * Returns the largest τ for which Li's simplifying condition E(τ) holds. It is the counterpart of Butcher's D(τ)
     * for the weights of the previous solution values.
     */
    public int degreeOfE() {
        return degree(k -> all(steps, j -> e(k, j).vanishes()));
    }

    /**
     * Returns the classical order of the formula. By Butcher's argument, the simplifying conditions B(p), C(η), D(ξ)
     * and E(ξ) imply order p if p ≤ min(η + ξ + 1, 2η + 2). If B holds to a higher degree than this guarantees, the
     * full order conditions are checked with {@link RootedTrees}. That check requires C(1), and is skipped without it.
     */
    public int order() {
        int limit = degreeOfB();
        int eta = degreeOfC();
        int xi = Math.min(degreeOfD(), degreeOfE());
        int guaranteed = Math.min(limit, Math.min(eta + xi + 1, 2 * eta + 2));
        return guaranteed == limit || eta == 0 ? guaranteed : Math.max(guaranteed, RootedTrees.order(formula, limit));
    }

    /**
     * Returns the stage order, the largest τ for which both simplifying conditions B(τ) and C(τ) hold (Li's Theorem
     * 2.9).
     */
    public int stageOrder() {
        return Math.min(degreeOfB(), degreeOfC());
    }

    /**
     * Returns the weak stage order, the largest τ for which both simplifying conditions B(τ) and C(τ − 1) hold (Li's
     * Theorem 2.9).
     */
    public int weakStageOrder() {
        return Math.min(degreeOfB(), degreeOfC() + 1);
    }

    /**
     * Returns the generalized stage order (Li's Theorem 2.9), which is the {@link #stageOrder} q or one more. If the
     * simplifying condition C(q + 1) has the same residual in every stage, the result is the {@link #weakStageOrder}.
     * Otherwise it is q.
     */
    public int generalizedStageOrder() {
        int next = stageOrder() + 1;
        Residual first = c(next, 0);
        boolean uniform = all(stages, i -> c(next, i).plus(-first.value()).vanishes());
        return uniform ? weakStageOrder() : stageOrder();
    }

    /**
     * Returns the residual of the simplifying condition B (the quadrature condition) for the monomial xᵏ. If all lower
     * residuals vanish, it does not depend on the time origin and equals bₖ in Li's paper.
     */
    Residual b(int k) {
        return Residual.of(-1)
                .plus(stages, i -> formula.gamma()[i] * monomialDerivative(k, i))
                .plus(steps, j -> formula.alpha()[j] * Math.pow(formula.backNode(j), k));
    }

    private Residual c(int k, int i) {
        return Residual.of(-Math.pow(formula.nodes()[i], k))
                .plus(stages, m -> formula.stageRows()[i][m] * monomialDerivative(k, m))
                .plus(steps, j -> formula.backRows()[i][j] * Math.pow(formula.backNode(j), k));
    }

    private Residual d(int k, int m) {
        return Residual.of(-formula.gamma()[m])
                .plus(formula.gamma()[m] * Math.pow(formula.nodes()[m], k))
                .plus(stages, i -> formula.gamma()[i] * monomialDerivative(k, i) * formula.stageRows()[i][m]);
    }

    private Residual e(int k, int j) {
        return Residual.of(-formula.alpha()[j])
                .plus(formula.alpha()[j] * Math.pow(formula.backNode(j), k))
                .plus(stages, i -> formula.gamma()[i] * monomialDerivative(k, i) * formula.backRows()[i][j]);
    }

    /** Returns the derivative of the monomial xᵏ at the node of stage i. */
    private double monomialDerivative(int k, int i) {
        return k == 0 ? 0 : k * Math.pow(formula.nodes()[i], k - 1);
    }

    /**
     * Returns the largest τ such that {@code holds} is true for all degrees from 1 to τ. The search stops at 2s + r for
     * s stages and r back values, because no condition of a consistent formula holds beyond the number of its values
     * and derivatives.
     */
    private int degree(IntPredicate holds) {
        return (int)
                IntStream.rangeClosed(1, 2 * stages + steps).takeWhile(holds).count();
    }

    private static boolean all(int count, IntPredicate holds) {
        return IntStream.range(0, count).allMatch(holds);
    }
}
