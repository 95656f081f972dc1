package io.eigenstep.internal.formula;

import java.util.Comparator;
import org.ejml.data.Complex_F64;

/** Computes the roots of the characteristic polynomial of a linear recurrence, for tests of zero-stability. */
public final class Roots {
    private Roots() {}

    /**
     * Returns the largest modulus among the parasitic roots ζ of the characteristic polynomial ζʳ − Σⱼ wⱼζʲ of an
     * r-step recurrence, or 0 if there are none.
     *
     * @param weights the coefficients w₀ to wᵣ₋₁
     * @param principal the number of principal roots; that many roots nearest to 1 are left out
     */
    public static double largestParasitic(double[] weights, int principal) {
        int order = weights.length;
        return Matrices.eigenvalues(
                        Matrices.of(order, order, (i, j) -> i == order - 1 ? weights[j] : j == i + 1 ? 1 : 0))
                .stream()
                .sorted(Comparator.comparingDouble(root -> Math.hypot(root.real - 1, root.imaginary)))
                .skip(principal)
                .mapToDouble(Complex_F64::getMagnitude)
                .max()
                .orElse(0);
    }
}
