package io.eigenstep.internal.formula;

import java.util.Comparator;
import org.ejml.data.Complex_F64;

/** The roots of a recurrence, for the tests of zero-stability. */
public final class Roots {
    private Roots() {}

    /** The largest modulus among the roots of ζʳ − Σⱼ wⱼζʲ, apart from so many at 1. */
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
