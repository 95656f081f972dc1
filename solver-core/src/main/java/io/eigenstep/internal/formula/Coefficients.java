package io.eigenstep.internal.formula;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The coefficients (tableau) of a multistep Runge-Kutta formula, in the form (1.1) of Li, Math. Comp. 69 (2000). With s
 * stage values Y and r back values y (the previous solution values, oldest first), a step is
 * <pre>Y = h C₁₁ F(Y) + C₁₂ y,        yₙ₊₁ = h γᵀF(Y) + αᵀy.</pre>
 *
 * <p>Time is measured in steps from the newest back value, so the new value is at time 1. Li measures time from the
 * oldest back value, which makes the moment matrices far worse conditioned. The arrays are not copied and must not be
 * modified.
 *
 * @param alpha α, the weights of the r back values in the new value
 * @param nodes c, the times of the s stages
 * @param gamma γ, the weights of the s stage derivatives in the new value
 * @param stageRows C₁₁ by rows: the weights of the stage derivatives in each stage
 * @param backRows C₁₂ by rows: the weights of the back values in each stage
 */
@SuppressWarnings("ArrayRecordComponent") // Instances are never compared with equals.
public record Coefficients(double[] alpha, double[] nodes, double[] gamma, double[][] stageRows, double[][] backRows) {
    /**
     * Returns the times 1 − count, …, −1, 0 of {@code count} equally spaced back values, oldest first, in units of the
     * step size.
     */
    public static double[] backNodes(int count) {
        return IntStream.rangeClosed(1 - count, 0).asDoubleStream().toArray();
    }

    /** Returns the number of stages, s. */
    public int stageCount() {
        return nodes.length;
    }

    /** Returns the number of back values (previous solution values) that the formula uses, r. */
    public int stepCount() {
        return alpha.length;
    }

    /**
     * Returns ζⱼ, the time of back value j in units of the step size. Index 0 is the oldest back value, and the newest
     * is at time 0.
     */
    double backNode(int j) {
        return j + 1.0 - alpha.length;
    }

    static double sum(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).sum();
    }
}
