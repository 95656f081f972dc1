package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The root-mean-square norm in units of the tolerance atol + rtol·|y|, where y is the state at the start of a step. */
public final class ErrorNorm {
    /** Keeps the weights finite when a component underflows under a purely relative tolerance. */
    private static final double SMALLEST_TOLERANCE = 1e-300;

    /** What the solver may ask of itself, within the reach of doubles. */
    private static final double TIGHTEST_RELATIVE = 1e-13;

    private final double relative;
    private final double[] weights;
    private AbsoluteTolerance absolute;

    /** The differentiation index of each component, or none if all are 1. */
    private int[] indices = {};

    /** The weights before {@link #dampFor}; the same array while nothing is damped. */
    private double[] plainWeights;

    private double strictness = 1;

    public ErrorNorm(double relative, AbsoluteTolerance absolute, int size) {
        this.relative = relative;
        this.absolute = absolute;
        this.weights = new double[size];
        this.plainWeights = weights;
    }

    /** Takes other absolute tolerances from the next {@link #weighBy} on. */
    public void adopt(AbsoluteTolerance replacement) {
        absolute = replacement;
    }

    /** Sets the index of each component, before the first {@link #weighBy}. */
    public void markIndices(int[] ofComponents) {
        indices = ofComponents;
        plainWeights = indices.length == 0 ? weights : new double[weights.length];
    }

    /** The index of a component, in a system that {@link #hasHigherIndex}. */
    public int index(int component) {
        return indices[component];
    }

    /** Whether some component has an index above 1. */
    public boolean hasHigherIndex() {
        return indices.length > 0;
    }

    /**
     * A component of index k carries the errors of the others divided by hᵏ⁻¹, so shorter steps would only make it
     * worse. Its weight is multiplied by as much (Hairer and Wanner, Solving ODEs II, section VII.4).
     */
    public void dampFor(double stepSize) {
        double factor = Math.min(1, stepSize);
        for (int i = 0; i < indices.length; i++) {
            weights[i] = plainWeights[i] * (indices[i] == 1 ? 1 : indices[i] == 2 ? factor : factor * factor);
        }
    }

    /** The relative tolerance in force. */
    public double relative() {
        return relative / strictness;
    }

    /** As much of the wanted factor as the tolerance can be tightened by. */
    public double attainable(double wanted) {
        return Math.max(1, Math.min(wanted, relative() / TIGHTEST_RELATIVE));
    }

    /** Divides the user's tolerances by {@code strictness} from the next {@link #weighBy} on. */
    public void setStrictness(double strictness) {
        this.strictness = strictness;
    }

    /** Takes the weights from y. */
    public void weighBy(double[] y) {
        absolute.fill(y, weights);
        for (int i = 0; i < y.length; i++) {
            weights[i] = strictness / (weights[i] + relative * Math.abs(y[i]) + SMALLEST_TOLERANCE);
        }
        System.arraycopy(weights, 0, plainWeights, 0, indices.length);
    }

    /** See {@link AbsoluteTolerance#noteJacobian}. */
    public void noteJacobian(@Nullable SquareMatrix jacobian) {
        absolute.noteJacobian(jacobian);
    }

    /** Multiplies the tolerances, until the next {@link #weighBy}. */
    public void loosen(double factor) {
        Vectors.scale(1 / factor, weights, weights);
        System.arraycopy(weights, 0, plainWeights, 0, indices.length);
    }

    /** The reciprocals of the tolerances. The array stays current, and the caller leaves it as it is. */
    public double[] weights() {
        return weights;
    }

    /** The error allowed in component i. */
    public double tolerance(int i) {
        return 1 / plainWeights[i];
    }

    /** ‖x‖. */
    public double of(double[] x) {
        return Math.sqrt(inner(x, x));
    }

    /** The inner product that belongs to the norm. */
    public double inner(double[] x, double[] y) {
        return inner(x, y, 0, x.length);
    }

    /** The share of a range of entries in the inner product. Two sums halve the wait for the additions. */
    public double inner(double[] x, double[] y, int from, int to) {
        double even = 0;
        double odd = 0;
        int i = from;
        for (; i < to - 1; i += 2) {
            even += (x[i] * weights[i]) * (y[i] * weights[i]);
            odd += (x[i + 1] * weights[i + 1]) * (y[i + 1] * weights[i + 1]);
        }
        if (i < to) {
            even += (x[i] * weights[i]) * (y[i] * weights[i]);
        }
        return (even + odd) / x.length;
    }

    /** The component that adds most to ‖x‖. */
    public int worstComponent(double[] x) {
        int worst = 0;
        for (int i = 1; i < x.length; i++) {
            if (Double.compare(Math.abs(x[i] * weights[i]), Math.abs(x[worst] * weights[worst])) > 0) {
                worst = i;
            }
        }
        return worst;
    }
}
