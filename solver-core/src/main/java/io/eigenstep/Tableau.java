package io.eigenstep;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.LiConstruction;
import io.eigenstep.internal.formula.LinearStability;
import io.eigenstep.internal.formula.Matrices;
import io.eigenstep.internal.formula.NonlinearStability;
import io.eigenstep.internal.formula.SimplifyingConditions;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/**
 * The coefficients of a multistep Runge-Kutta formula, with methods that compute its order and stability properties.
 * The general form is that of S. Li, Math. Comp. 69 (2000). Given r back values yⱼ, oldest first, a step with s stages
 * is
 *
 * <pre>Yᵢ = h Σₖ C₁₁[i][k] f(tₙ + cₖh, Yₖ) + Σⱼ C₁₂[i][j] yⱼ,
 * yₙ₊₁ = h Σₖ γₖ f(tₙ + cₖh, Yₖ) + Σⱼ αⱼ yⱼ.</pre>
 *
 * <p>The nodes c are measured in steps from the newest back value, so the new value is at 1; Li's μ is c + r − 1. An
 * order condition is considered satisfied if its residual is below 1e-9 times the sum of the magnitudes of its terms.
 *
 * <p>{@link LiClasses} builds tableaux, {@link Method#of} integrates with one, and {@link Method#tableaux} returns
 * those of any method. Instances are immutable; arrays that are passed in or returned are copied.
 */
public final class Tableau {
    private final Coefficients formula;
    private final SimplifyingConditions conditions;
    private final LinearStability stability;

    Tableau(Coefficients formula) {
        this.formula = formula;
        this.conditions = new SimplifyingConditions(formula);
        this.stability = new LinearStability(formula);
    }

    /**
     * An eigenvalue of a tableau's stage matrix C₁₁.
     *
     * @param real the real part
     * @param imaginary the imaginary part
     */
    public record Eigenvalue(double real, double imaginary) {}

    /**
     * Li's simplifying conditions, which extend Butcher's to multistep Runge-Kutta formulas; see
     * {@link Tableau#degree}.
     */
    public enum Condition {
        /**
         * The quadrature condition B(τ): the result of a step is exact if the solution is a polynomial of degree at
         * most τ.
         */
        B,
        /** The stage condition C(τ): every stage is exact if the solution is a polynomial of degree at most τ. */
        C,
        /**
         * Li's extension of Butcher's condition D(τ) on the columns of the stage matrix C₁₁: Σᵢ γᵢ p′(cᵢ) C₁₁[i][k] =
         * γₖ (p(1) − p(cₖ)). It must hold for every stage k and every polynomial p of degree at most τ. Here c holds
         * the nodes, and γ the weights of the stage derivatives.
         */
        D,
        /**
         * Li's condition E(τ) on the back values: Σᵢ γᵢ p′(cᵢ) C₁₂[i][j] = αⱼ (p(1) − p(ζⱼ)). It must hold for every
         * back value j and every polynomial p of degree at most τ.
         *
         * <p>Stage i has the node cᵢ and the weight γᵢ. Back value j has the node ζⱼ, the weight αⱼ in the result of
         * the step, and the weight C₁₂[i][j] in stage i.
         */
        E
    }

    /**
     * Creates a multistep Runge-Kutta tableau with s stages and r back values from its coefficients. For an ordinary
     * Runge-Kutta method, {@code alpha} is {1} and {@code c12} is a column of ones.
     *
     * @param alpha the weights α of the back values in the new value, oldest first; its length r is from 1 to 32
     * @param nodes the stage nodes c, in steps from the newest back value; its length s is from 1 to 7
     * @param gamma the s weights γ of the stage derivatives in the new value
     * @param c11 the s × s stage matrix C₁₁, by rows
     * @param c12 the s × r matrix C₁₂ of the weights of the back values in each stage, by rows
     * @throws IllegalArgumentException if the sizes are out of range or inconsistent, a coefficient is not finite, or α
     *     or a row of C₁₂ does not add up to 1
     */
    public static Tableau of(double[] alpha, double[] nodes, double[] gamma, double[][] c11, double[][] c12) {
        int stages = nodes.length;
        int steps = alpha.length;
        Arguments.require(
                stages >= 1 && stages <= LiConstruction.MAX_STAGES && steps >= 1 && steps <= LiConstruction.MAX_STEPS,
                "a tableau has 1 to %d nodes and 1 to %d entries in alpha, not %d and %d",
                LiConstruction.MAX_STAGES,
                LiConstruction.MAX_STEPS,
                stages,
                steps);
        Tableau tableau = new Tableau(new Coefficients(
                checked(alpha, steps, "alpha"),
                checked(nodes, stages, "the nodes"),
                checked(gamma, stages, "gamma"),
                checked(c11, stages, stages, "C11"),
                checked(c12, stages, steps, "C12")));
        Arguments.require(
                tableau.conditions.isPreconsistent(),
                "alpha and each row of C12 must add up to 1, to ten digits (1.4a)");
        return tableau;
    }

    private static double[][] checked(double[][] rows, int count, int length, String name) {
        Arguments.require(rows.length == count, "%s must have %d rows, not %d", name, count, rows.length);
        return Arrays.stream(rows)
                .map(row -> checked(row, length, "each row of " + name))
                .toArray(double[][]::new);
    }

    private static double[] checked(double[] values, int length, String name) {
        Arguments.require(values.length == length, "%s must have %d entries, not %d", name, length, values.length);
        Arrays.stream(values).forEach(value -> Arguments.requireFinite(value, name));
        return values.clone();
    }

    /** Returns a copy of the weights α of the back values in the new value, oldest first, one per back value. */
    public double[] alpha() {
        return formula.alpha().clone();
    }

    /** Returns a copy of the nodes c, one per stage, measured in steps from the newest back value. */
    public double[] nodes() {
        return formula.nodes().clone();
    }

    /** Returns a copy of the weights γ of the stage derivatives in the new value (b in a Butcher tableau). */
    public double[] gamma() {
        return formula.gamma().clone();
    }

    /** Returns a copy of the stage matrix C₁₁ (A in a Butcher tableau), with one row and one column per stage. */
    public double[][] c11() {
        return Arrays.stream(formula.stageRows()).map(double[]::clone).toArray(double[][]::new);
    }

    /** Returns a copy of the matrix C₁₂, whose row i holds the weights of the back values in stage i. */
    public double[][] c12() {
        return Arrays.stream(formula.backRows()).map(double[]::clone).toArray(double[][]::new);
    }

    /**
     * Returns the degree up to which a simplifying condition holds: for condition B, the largest τ with B(τ).
     *
     * @param condition the condition to test
     * @return the degree τ, from 0 to 2s + r for a formula with s stages and r back values
     */
    public int degree(Condition condition) {
        return switch (condition) {
            case B -> conditions.degreeOfB();
            case C -> conditions.degreeOfC();
            case D -> conditions.degreeOfD();
            case E -> conditions.degreeOfE();
        };
    }

    /**
     * Returns the classical order of the formula. The result may be only a lower bound if the order exceeds 12, or if
     * the stage condition C(1) fails. It is never below the order that the {@link Condition simplifying conditions}
     * guarantee.
     */
    public int order() {
        return conditions.order();
    }

    /**
     * Returns the stage order: the largest degree τ for which both {@link Condition simplifying conditions} B(τ) and
     * C(τ) hold.
     */
    public int stageOrder() {
        return conditions.stageOrder();
    }

    /**
     * Returns true if the formula is algebraically stable with Li's choice of matrices, G = diag(α₁, α₁ + α₂, …) and Q
     * = diag(γ). Here α holds the weights of the back values, and γ the weights of the stage derivatives.
     *
     * <p>If the result is true, the distance in the G-norm between two numerical solutions of a dissipative problem
     * never increases, at any constant step size. No other matrices are tried, so the result is false for a formula
     * such as BDF2, which needs a non-diagonal G.
     */
    public boolean isAlgebraicallyStable() {
        return NonlinearStability.isAlgebraicallyStable(formula);
    }

    /**
     * Returns true if the formula is diagonally stable: with the stage matrix C₁₁, the matrix C₁₁ᵀB + BC₁₁ is positive
     * definite for some positive diagonal matrix B.
     */
    public boolean isDiagonallyStable() {
        return NonlinearStability.isDiagonallyStable(formula);
    }

    /**
     * Returns the order of B-convergence, by Li's Theorem 2.13. This order holds independently of stiffness, with error
     * constants that may depend on derivatives of f other than ∂f/∂y.
     *
     * @return the order, or empty unless the formula is both algebraically and diagonally stable
     */
    public OptionalInt bConvergenceOrder() {
        return ifBStable(conditions.weakStageOrder());
    }

    /**
     * Returns the order of optimal B-convergence, by Li's Theorem 2.13. This order holds independently of stiffness,
     * with error constants that depend on the exact solution but not on the derivatives of f.
     *
     * @return the order, or empty unless the formula is both algebraically and diagonally stable
     */
    public OptionalInt optimalBConvergenceOrder() {
        return ifBStable(conditions.generalizedStageOrder());
    }

    private OptionalInt ifBStable(int order) {
        return isAlgebraicallyStable() && isDiagonallyStable() ? OptionalInt.of(order) : OptionalInt.empty();
    }

    /**
     * Returns true if the formula is zero-stable: the weights of the back values satisfy the root condition, which is
     * necessary for convergence.
     */
    public boolean isZeroStable() {
        return stability.isZeroStable();
    }

    /**
     * Returns true if hλ lies in the formula's stability region, where the numerical solutions of y′ = λy stay bounded.
     *
     * @param real the real part of hλ
     * @param imaginary the imaginary part of hλ
     * @throws IllegalArgumentException if either part is not finite
     */
    public boolean isStableAt(double real, double imaginary) {
        Arguments.requireFinite(real, "the real part");
        Arguments.requireFinite(imaginary, "the imaginary part");
        return stability.isStableAt(real, imaginary);
    }

    /**
     * Returns the spectral radius of the stability matrix as hλ tends to infinity: the factor by which each step
     * multiplies the magnitude of a very stiff component. The result may be infinite.
     */
    public double spectralRadiusAtInfinity() {
        return stability.spectralRadiusAtInfinity();
    }

    /**
     * Returns the angle α of A(α)-stability. It is found by a numerical search over 1e-4 ≤ |hλ| ≤ 1e4, together with
     * the limit at infinity.
     *
     * @return the angle in degrees, from 0 to 90, where 90 means A-stable
     */
    public double stabilityAngle() {
        return stability.stabilityAngle();
    }

    /** Returns the eigenvalues of the stage matrix C₁₁, sorted by increasing real part and then imaginary part. */
    public List<Eigenvalue> eigenvalues() {
        return Matrices.eigenvalues(formula.stageRows()).stream()
                .map(value -> new Eigenvalue(value.real, value.imaginary))
                .toList();
    }

    /** Returns true if all {@link #eigenvalues} of the stage matrix C₁₁ are real. */
    public boolean hasRealEigenvalues() {
        return eigenvalues().stream().allMatch(value -> value.imaginary() == 0);
    }

    /** Returns a human-readable line with the order, the number of stages and the number of back values. */
    @Override
    public String toString() {
        return "a tableau of order " + order() + ", with s = " + formula.stageCount() + " and r = "
                + formula.stepCount();
    }

    Coefficients formula() {
        return formula;
    }
}
