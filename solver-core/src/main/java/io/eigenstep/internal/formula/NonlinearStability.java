package io.eigenstep.internal.formula;

import java.util.Arrays;

/**
 * Tests a multistep Runge-Kutta formula for algebraic stability and diagonal stability, as in Definitions 1.1 and 1.2
 * of Li, Math. Comp. 69 (2000).
 */
public final class NonlinearStability {
    /**
     * The relative tolerance below which an eigenvalue counts as zero in the definiteness tests. For algebraic
     * stability, it is relative to the largest entry of the tested matrix in magnitude, or to 1 if that is larger. For
     * diagonal stability, it is relative to the largest entry of the Runge-Kutta matrix in magnitude.
     */
    private static final double TOLERANCE = 1e-9;

    /**
     * The maximum number of gradient ascent steps in the search for a diagonal matrix that proves diagonal stability.
     */
    private static final int MAX_SEARCH_STEPS = 2000;

    private NonlinearStability() {}

    /**
     * Returns true if the formula is algebraically stable with the weight matrices that Li chooses. These are G =
     * diag(α₁, α₁ + α₂, …) and Q = diag(γ), where α weights the previous solution values and γ the stage derivatives. G
     * must be positive definite. Q and the algebraic stability matrix, his equation (2.3), must be positive
     * semidefinite. Other choices of G and Q are not tried.
     */
    public static boolean isAlgebraicallyStable(Coefficients formula) {
        double[] alpha = formula.alpha();
        double[] gamma = formula.gamma();
        int steps = alpha.length;
        int order = steps + gamma.length;
        // The algebraic stability matrix is N + Nᵀ − uuᵀ, where N is given by "half". The vector u, "result", holds the
        // weights of the previous solution values and of the stage derivatives in the new value.
        Matrices.Entry half = (i, j) -> i < steps
                ? (i == j ? alpha[i] / 2 : 0)
                : gamma[i - steps]
                        * (j < steps ? formula.backRows()[i - steps][j] : formula.stageRows()[i - steps][j - steps]);
        double[] result = new double[order];
        Arrays.setAll(result, i -> i < steps ? alpha[i] : gamma[i - steps]);
        double[][] m = Matrices.of(order, order, (i, j) -> half.at(i, j) + half.at(j, i) - result[i] * result[j]);
        return alpha[0] > 0
                && Arrays.stream(gamma).allMatch(weight -> weight >= 0)
                && Matrices.smallestEigenvalue(m, new double[order]) >= -TOLERANCE * Math.max(1, largest(m));
    }

    /**
     * Returns true if the formula is diagonally stable, that is, if a positive diagonal matrix B is found for which AᵀB
     * + BA is positive definite. A is the formula's Runge-Kutta matrix. The search starts with the stage weights on the
     * diagonal of B, the choice in Li's proofs. It continues by gradient ascent on the smallest eigenvalue, which is a
     * concave function of B.
     */
    public static boolean isDiagonallyStable(Coefficients formula) {
        double[][] rows = formula.stageRows();
        int count = rows.length;
        double[] b = Arrays.stream(formula.gamma())
                .map(weight -> weight > 0 ? weight : 1)
                .toArray();
        double[] vector = new double[count];
        double largestEntry = largest(rows);
        for (int step = 1; step <= MAX_SEARCH_STEPS && largestEntry > 0; step++) {
            // Test AᵀB + BA, with the Runge-Kutta matrix A and B = diag(b), after scaling it on both sides by B^(−1/2).
            // The scaling preserves definiteness, and keeps a stage with a tiny weight from producing an eigenvalue
            // below the tolerance.
            Matrices.Entry similar = (i, j) -> Math.sqrt(b[i] / b[j]) * rows[i][j];
            double[][] sum = Matrices.of(count, count, (i, j) -> similar.at(i, j) + similar.at(j, i));
            if (Matrices.smallestEigenvalue(sum, vector) > TOLERANCE * largestEntry) {
                return true;
            }
            double[] gradient = new double[count];
            Arrays.setAll(
                    gradient,
                    i -> vector[i] * Coefficients.sum(count, j -> (similar.at(i, j) - similar.at(j, i)) * vector[j]));
            double length = Math.sqrt(step * Coefficients.sum(count, i -> gradient[i] * gradient[i]));
            if (!(length > 0)) {
                return false;
            }
            Arrays.setAll(b, i -> b[i] * Math.exp(gradient[i] / length));
        }
        return false;
    }

    private static double largest(double[][] matrix) {
        return Arrays.stream(matrix)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .max()
                .orElseThrow();
    }
}
