package io.eigenstep.internal.formula;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Li's simplifying conditions, and the orders that follow from them. For every polynomial p up to the degree τ,
 *
 * <pre>
 * B(τ):  Σᵢ γᵢ p′(cᵢ) + Σⱼ αⱼ p(ζⱼ) = p(1)
 * C(τ):  Σₖ C₁₁[i,k] p′(cₖ) + Σⱼ C₁₂[i,j] p(ζⱼ) = p(cᵢ)        for every stage i
 * D(τ):  Σᵢ γᵢ p′(cᵢ) C₁₁[i,k] = γₖ (p(1) − p(cₖ))             for every stage k
 * E(τ):  Σᵢ γᵢ p′(cᵢ) C₁₂[i,j] = αⱼ (p(1) − p(ζⱼ))             for every back value j
 * </pre>
 */
public final class SimplifyingConditions {
    /** A condition holds if it is off by less than this share of its terms, as coefficients of ten digits are. */
    private static final double TOLERANCE = 1e-9;

    private final Coefficients formula;
    private final int stages;
    private final int steps;

    public SimplifyingConditions(Coefficients formula) {
        this.formula = formula;
        this.stages = formula.stageCount();
        this.steps = formula.stepCount();
    }

    /** A sum, and the size of its terms. */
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

        /** The floor serves a stage that repeats a back value, in which every term is zero but for rounding. */
        boolean vanishes() {
            return Math.abs(value) <= TOLERANCE * Math.max(size, TOLERANCE / Math.ulp(1f));
        }
    }

    /** (1.4a): the weights of the back values add up to 1, in the result and in every stage. */
    public boolean isPreconsistent() {
        return b(0).vanishes() && all(stages, i -> c(0, i).vanishes());
    }

    public int degreeOfB() {
        return degree(k -> b(k).vanishes());
    }

    public int degreeOfC() {
        return degree(k -> all(stages, i -> c(k, i).vanishes()));
    }

    public int degreeOfD() {
        return degree(k -> all(stages, i -> d(k, i).vanishes()));
    }

    public int degreeOfE() {
        return degree(k -> all(steps, j -> e(k, j).vanishes()));
    }

    /**
     * By Butcher's argument, B(p), C(η), D(ξ) and E(ξ) give the order p if p ≤ η + ξ + 1 and p ≤ 2η + 2. Where B leaves
     * room for more, the trees decide.
     */
    public int order() {
        int limit = degreeOfB();
        int eta = degreeOfC();
        int xi = Math.min(degreeOfD(), degreeOfE());
        int sure = Math.min(limit, Math.min(eta + xi + 1, 2 * eta + 2));
        return sure == limit || eta == 0 ? sure : Math.max(sure, RootedTrees.order(formula, limit));
    }

    /** By Li's Theorem 2.9, as are the next two. */
    public int stageOrder() {
        return Math.min(degreeOfB(), degreeOfC());
    }

    public int weakStageOrder() {
        return Math.min(degreeOfB(), degreeOfC() + 1);
    }

    /** It is the weak stage order if the first condition C that fails is off by the same amount in every stage. */
    public int generalizedStageOrder() {
        int next = stageOrder() + 1;
        Residual first = c(next, 0);
        boolean uniform = all(stages, i -> c(next, i).plus(-first.value()).vanishes());
        return uniform ? weakStageOrder() : stageOrder();
    }

    /** Li's bₖ, given that the lower ones vanish. */
    Residual b(int k) {
        return Residual.of(-1)
                .plus(stages, i -> formula.gamma()[i] * slope(k, i))
                .plus(steps, j -> formula.alpha()[j] * Math.pow(formula.backNode(j), k));
    }

    private Residual c(int k, int i) {
        return Residual.of(-Math.pow(formula.nodes()[i], k))
                .plus(stages, m -> formula.stageRows()[i][m] * slope(k, m))
                .plus(steps, j -> formula.backRows()[i][j] * Math.pow(formula.backNode(j), k));
    }

    private Residual d(int k, int m) {
        return Residual.of(-formula.gamma()[m])
                .plus(formula.gamma()[m] * Math.pow(formula.nodes()[m], k))
                .plus(stages, i -> formula.gamma()[i] * slope(k, i) * formula.stageRows()[i][m]);
    }

    private Residual e(int k, int j) {
        return Residual.of(-formula.alpha()[j])
                .plus(formula.alpha()[j] * Math.pow(formula.backNode(j), k))
                .plus(stages, i -> formula.gamma()[i] * slope(k, i) * formula.backRows()[i][j]);
    }

    /** The derivative of xᵏ at node i. */
    private double slope(int k, int i) {
        return k == 0 ? 0 : k * Math.pow(formula.nodes()[i], k - 1);
    }

    /** No condition of a consistent formula goes beyond the number of its values and slopes. */
    private int degree(IntPredicate holds) {
        return (int)
                IntStream.rangeClosed(1, 2 * stages + steps).takeWhile(holds).count();
    }

    private static boolean all(int count, IntPredicate holds) {
        return IntStream.range(0, count).allMatch(holds);
    }
}
