package io.eigenstep.internal.formula;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A multistep Runge-Kutta formula in Li's form (1.1). From r back values y, oldest first, a step is
 *
 * <pre>Y = h C₁₁ F(Y) + C₁₂ y,        yₙ₊₁ = h γᵀF(Y) + αᵀy.</pre>
 *
 * Time is counted in steps from the newest back value, which keeps moment matrices far better conditioned than Li's
 * count from the oldest. Nobody changes the arrays.
 *
 * @param nodes the times of the stages
 * @param stageRows C₁₁
 * @param backRows C₁₂
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Coefficients(double[] alpha, double[] nodes, double[] gamma, double[][] stageRows, double[][] backRows) {
    /** The times of so many back values. */
    public static double[] backNodes(int count) {
        return IntStream.rangeClosed(1 - count, 0).asDoubleStream().toArray();
    }

    /** s. */
    public int stageCount() {
        return nodes.length;
    }

    /** r. */
    public int stepCount() {
        return alpha.length;
    }

    /** ζⱼ, the time of back value j. */
    double backNode(int j) {
        return j + 1.0 - alpha.length;
    }

    static double sum(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).sum();
    }
}
