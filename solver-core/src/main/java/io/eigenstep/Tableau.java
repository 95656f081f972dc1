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
 * A multistep Runge-Kutta formula in the general form of S. Li, Math. Comp. 69 (2000), and its properties. From r back
 * values y, oldest first, a step with s stages is
 *
 * <pre>Yᵢ = h Σₖ C₁₁[i][k] f(tₙ + cₖh, Yₖ) + Σⱼ C₁₂[i][j] yⱼ,
 * yₙ₊₁ = h Σₖ γₖ f(tₙ + cₖh, Yₖ) + Σⱼ αⱼ yⱼ.</pre>
 *
 * The nodes c count from the newest back value, so the new value is at 1; Li's μ is c + r − 1. {@link LiClasses} builds
 * tableaux, {@link Method#of} runs one, and {@link Method#tableaux} gives those of any method. A condition counts as
 * met if it is off by less than 1e-9 of its terms. Immutable, and arrays are copied on the way in and out.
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

    /** An eigenvalue of C₁₁. */
    public record Eigenvalue(double real, double imaginary) {}

    /** Li's simplifying conditions. */
    public enum Condition {
        /** The new value is exact for polynomials. */
        B,
        /** The stages are exact for polynomials. */
        C,
        /** The counterpart of C for the columns of C₁₁. */
        D,
        /** The counterpart of C for the columns of C₁₂. */
        E
    }

    /**
     * A tableau of up to 7 stages and 32 back values. A Runge-Kutta method has α = {1} and a C₁₂ of ones.
     *
     * @param c11 s rows of s numbers
     * @param c12 s rows of r numbers
     * @throws IllegalArgumentException if the sizes disagree, a number is not finite, or α or a row of C₁₂ does not add
     *     up to 1
     */
    public static Tableau of(double[] alpha, double[] nodes, double[] gamma, double[][] c11, double[][] c12) {
        int stages = nodes.length;
        int steps = alpha.length;
        Arguments.require(
                stages >= 1 && stages <= LiConstruction.MOST_STAGES && steps >= 1 && steps <= LiConstruction.MOST_STEPS,
                "a tableau has 1 to %d nodes and 1 to %d entries in alpha, not %d and %d",
                LiConstruction.MOST_STAGES,
                LiConstruction.MOST_STEPS,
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

    /** α, oldest first. Its length is the number of back values. */
    public double[] alpha() {
        return formula.alpha().clone();
    }

    /** c. Its length is the number of stages. */
    public double[] nodes() {
        return formula.nodes().clone();
    }

    /** γ. */
    public double[] gamma() {
        return formula.gamma().clone();
    }

    /** The stage matrix C₁₁, by rows. */
    public double[][] c11() {
        return Arrays.stream(formula.stageRows()).map(double[]::clone).toArray(double[][]::new);
    }

    /** C₁₂, by rows. */
    public double[][] c12() {
        return Arrays.stream(formula.backRows()).map(double[]::clone).toArray(double[][]::new);
    }

    /** The largest τ for which the condition holds, as in B(τ). It is at most 2s + r. */
    public int degree(Condition condition) {
        return switch (condition) {
            case B -> conditions.degreeOfB();
            case C -> conditions.degreeOfC();
            case D -> conditions.degreeOfD();
            case E -> conditions.degreeOfE();
        };
    }

    /**
     * The classical order. Above 12, and where C(1) fails, it is only what the conditions B, C, D and E guarantee.
     */
    public int order() {
        return conditions.order();
    }

    /** The largest τ with both B(τ) and C(τ). */
    public int stageOrder() {
        return conditions.stageOrder();
    }

    /**
     * Whether it is algebraically stable for Li's matrices G = diag(α₁, α₁ + α₂, …) and Q = diag(γ). If so, two
     * solutions of a dissipative problem never move apart in the norm of G, at any constant step. Other matrices are
     * not tried, so a formula such as BDF2, which needs a full G, gives false.
     */
    public boolean isAlgebraicallyStable() {
        return NonlinearStability.isAlgebraic(formula);
    }

    /** Whether C₁₁ᵀB + BC₁₁ is positive definite for some positive diagonal B. */
    public boolean isDiagonallyStable() {
        return NonlinearStability.isDiagonal(formula);
    }

    /**
     * The order of B-convergence by Li's Theorem 2.13: it holds however stiff the problem, with constants that may
     * depend on the derivatives of f other than ∂f/∂y. Empty unless the formula is algebraically and diagonally stable.
     */
    public OptionalInt bConvergenceOrder() {
        return ifBStable(conditions.weakStageOrder());
    }

    /** The same for optimal B-convergence, whose constants depend on the solution and not on the derivatives of f. */
    public OptionalInt optimalBConvergenceOrder() {
        return ifBStable(conditions.generalizedStageOrder());
    }

    private OptionalInt ifBStable(int order) {
        return isAlgebraicallyStable() && isDiagonallyStable() ? OptionalInt.of(order) : OptionalInt.empty();
    }

    /** Whether α meets the root condition, without which the formula does not converge. */
    public boolean isZeroStable() {
        return stability.isZeroStable();
    }

    /** Whether the solutions of y′ = λy stay bounded, for hλ = real + i·imaginary, which must be finite. */
    public boolean isStableAt(double real, double imaginary) {
        Arguments.requireFinite(real, "the real part");
        Arguments.requireFinite(imaginary, "the imaginary part");
        return stability.isStableAt(real, imaginary);
    }

    /** The factor by which a step damps a component as hλ tends to infinity. It may be infinite. */
    public double spectralRadiusAtInfinity() {
        return stability.spectralRadiusAtInfinity();
    }

    /** The α of A(α)-stability in degrees, from a search over 1e-4 ≤ |hλ| ≤ 1e4 and the limit; 90 is A-stable. */
    public double stabilityAngle() {
        return stability.angle();
    }

    /** Those of C₁₁, by ascending real and then imaginary part. */
    public List<Eigenvalue> eigenvalues() {
        return Matrices.eigenvalues(formula.stageRows()).stream()
                .map(value -> new Eigenvalue(value.real, value.imaginary))
                .toList();
    }

    /** Whether all the {@link #eigenvalues} are real. */
    public boolean hasRealEigenvalues() {
        return eigenvalues().stream().allMatch(value -> value.imaginary() == 0);
    }

    /** A line for a person. */
    @Override
    public String toString() {
        return "a tableau of order " + order() + ", with s = " + formula.stageCount() + " and r = "
                + formula.stepCount();
    }

    Coefficients formula() {
        return formula;
    }
}
