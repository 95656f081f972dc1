package io.eigenstep.internal.formula;

import java.util.Arrays;

/** Li's Definitions 1.1 and 1.2. */
public final class NonlinearStability {
    /** An eigenvalue within this share of the largest entry counts as zero. */
    private static final double TOLERANCE = 1e-9;

    private static final int SEARCH_STEPS = 2000;

    private NonlinearStability() {}

    /** Whether G = diag(α₁, α₁ + α₂, …) is positive, and Q = diag(γ) and the matrix M of (2.3) are not negative. */
    public static boolean isAlgebraic(Coefficients formula) {
        double[] alpha = formula.alpha();
        double[] gamma = formula.gamma();
        int steps = alpha.length;
        int order = steps + gamma.length;
        // M is N + Nᵀ, less the square of the new value's coefficients.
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
     * Whether C₁₁ᵀB + BC₁₁ is positive definite for some positive diagonal B. Li's proofs take B = diag(γ), which is
     * tried first. The smallest eigenvalue is concave in B, so climbing its gradient finds any other.
     */
    public static boolean isDiagonal(Coefficients formula) {
        double[][] rows = formula.stageRows();
        int count = rows.length;
        double[] b = Arrays.stream(formula.gamma())
                .map(weight -> weight > 0 ? weight : 1)
                .toArray();
        double[] vector = new double[count];
        double size = largest(rows);
        for (int step = 1; step <= SEARCH_STEPS && size > 0; step++) {
            // The congruence by B^(−1/2) keeps the test fair to stages of tiny weight.
            Matrices.Entry similar = (i, j) -> Math.sqrt(b[i] / b[j]) * rows[i][j];
            double[][] sum = Matrices.of(count, count, (i, j) -> similar.at(i, j) + similar.at(j, i));
            if (Matrices.smallestEigenvalue(sum, vector) > TOLERANCE * size) {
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
