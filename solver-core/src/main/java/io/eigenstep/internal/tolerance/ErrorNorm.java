package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The weighted root-mean-square (WRMS) norm in which local errors and Newton updates are measured. The weight of
 * component i is 1/(atolᵢ + rtol·|yᵢ|), where y is the state at the start of the step, so a norm of 1 means an error
 * equal to the tolerance.
 */
public final class ErrorNorm {
    /**
     * A tiny term added to every tolerance. It keeps the weights finite when a component underflows under a purely
     * relative tolerance.
     */
    static final double MIN_TOLERANCE = 1e-300;

    /**
     * The solver sometimes tightens the user's tolerances internally, as in a fixed-step run. Such tightening never
     * takes the relative tolerance below this value, which is still attainable in double precision.
     */
    private static final double MIN_RELATIVE_TOLERANCE = 1e-13;

    /** The factor by which each call of {@link #refine} reduces an absolute tolerance. */
    private static final double REFINEMENT = 0.01;

    /** The smallest factor to which repeated calls of {@link #refine} reduce an absolute tolerance. */
    private static final double MAX_TOTAL_REFINEMENT = 1e-12;

    /**
     * The effect of one component on another is negligible if, over a step, an error of one tolerance in the first
     * causes less than this many tolerances in the second.
     */
    private static final double NEGLIGIBLE_COUPLING = 1e-8;

    private final double relative;
    private final double[] weights;
    private AbsoluteTolerance absolute;

    /** The differentiation index of each component, or an empty array if all components have index 1. */
    private int[] indices = {};

    /**
     * The error weights before {@link #scaleHighIndexWeights} multiplies those of DAE index 2 and 3 by powers of the
     * step size. The same array as {@code weights} if all components have index 1.
     */
    private double[] unscaledWeights;

    /**
     * The factor by which the user's relative and absolute tolerances are divided. It is 1 except in a fixed-step run,
     * or next to a pole of f.
     */
    private double tightening = 1;

    /**
     * For each component, the factor that {@link #refine} has applied to its absolute tolerance; empty if all are 1.
     */
    private double[] refinements = {};

    /** The state from which the weights were last computed. */
    private double[] weighedState = {};

    private final RowSweep weighing;
    private final RowSweep summation;

    /** For each tile of the components, its term of the current inner product. */
    private final double[] tileProducts;

    // The arguments of the current call, passed to the sweeps in fields so that a call allocates nothing.
    private double[] first = {};
    private double[] second = {};

    public ErrorNorm(double relative, AbsoluteTolerance absolute, int size, Workers workers) {
        this.relative = relative;
        this.absolute = absolute;
        this.weights = new double[size];
        this.unscaledWeights = weights;
        this.weighing = new RowSweep(size, workers, this::invertTolerances);
        this.tileProducts = new double[weighing.tileCount()];
        this.summation = new RowSweep(size, workers, this::sumTile);
    }

    /** Replaces the absolute tolerances. The change takes effect at the next {@link #updateWeights}. */
    public void setAbsoluteTolerance(AbsoluteTolerance replacement) {
        absolute = replacement;
    }

    /**
     * Sets the differentiation index of each component; an empty array means that all are 1. Must be called before the
     * first {@link #updateWeights}.
     */
    public void setIndices(int[] componentIndices) {
        indices = componentIndices;
        unscaledWeights = indices.length == 0 ? weights : new double[weights.length];
    }

    /** Returns the differentiation index of a component. May be called only if {@link #hasHigherIndex} is true. */
    public int index(int component) {
        return indices[component];
    }

    /** Returns true if some component has a differentiation index above 1. */
    public boolean hasHigherIndex() {
        return indices.length > 0;
    }

    /**
     * Multiplies the error weight of each component of DAE index k by min(1, h)ᵏ⁻¹, replacing any earlier such scaling.
     * The error in such a component is that of the index-1 components divided by hᵏ⁻¹. Without the scaling, a smaller
     * step would only increase it (Hairer and Wanner, Solving ODEs II, section VII.4).
     */
    public void scaleHighIndexWeights(double stepSize) {
        double factor = Math.min(1, stepSize);
        for (int i = 0; i < indices.length; i++) {
            weights[i] = unscaledWeights[i] * (indices[i] == 1 ? 1 : indices[i] == 2 ? factor : factor * factor);
        }
    }

    /**
     * Returns the effective relative tolerance: the user's value divided by the {@link #setTightening tightening
     * factor}.
     */
    public double relative() {
        return relative / tightening;
    }

    /**
     * Limits a factor by which the caller wants to tighten the tolerances, so that the relative tolerance remains
     * attainable in double precision. The result is at least 1.
     */
    public double attainableTightening(double wanted) {
        return Math.max(1, Math.min(wanted, relative() / MIN_RELATIVE_TOLERANCE));
    }

    /**
     * Sets the factor by which the user's tolerances are divided. The weights change at the next
     * {@link #updateWeights}.
     */
    public void setTightening(double tightening) {
        this.tightening = tightening;
    }

    /** Recomputes the error weights from the state y. */
    public void updateWeights(double[] y) {
        weighedState = y;
        first = y;
        second = absolute.at(y);
        weighing.run();
        for (int i = 0; i < refinements.length; i++) {
            weights[i] = tightening / (refinements[i] * second[i] + relative * Math.abs(y[i]) + MIN_TOLERANCE);
        }
        System.arraycopy(weights, 0, unscaledWeights, 0, indices.length);
    }

    private void invertTolerances(int tile, int from, int to) {
        double[] y = first;
        double[] tolerances = second;
        for (int i = from; i < to; i++) {
            weights[i] = tightening / (tolerances[i] + relative * Math.abs(y[i]) + MIN_TOLERANCE);
        }
    }

    /**
     * Passes a new Jacobian on to the absolute tolerances, which may use its couplings; see
     * {@link AbsoluteTolerance#noteJacobian}.
     */
    public void noteJacobian(@Nullable SquareMatrix jacobian) {
        absolute.noteJacobian(jacobian);
    }

    /** Returns true if the tolerances have shrunk so far that they cannot be met with the last Jacobian. */
    public boolean needsJacobian() {
        return absolute.needsJacobian();
    }

    /**
     * Removes from a Jacobian the negligible effects that components far below their ordinary absolute tolerance have
     * on other components. An LU factorization would otherwise take such an entry as a pivot, and so compute the tiny
     * component with the roundoff error of a large one.
     */
    public void dropNegligibleCouplings(SquareMatrix jacobian, double stepSize) {
        for (int j = 0; j < weights.length; j++) {
            if (absolute.isFarBelowScale(j)) {
                jacobian.dropSmallEntries(j, weights, NEGLIGIBLE_COUPLING * weights[j] / stepSize);
            }
        }
    }

    /** Passes the size of an accepted step on to the absolute tolerances. */
    public void noteStep(double stepSize) {
        absolute.noteStep(stepSize);
    }

    /** Passes the component that caused a step rejection on to the absolute tolerances, which may change at once. */
    public void noteRejection(int component) {
        if (absolute.noteRejection(component)) {
            updateWeights(weighedState);
        }
    }

    /** Reduces the absolute tolerance of a component for the rest of the run, and updates the weights. */
    public void refine(int component) {
        if (refinements.length == 0) {
            refinements = new double[weights.length];
            Arrays.fill(refinements, 1);
        }
        refinements[component] = Math.max(MAX_TOTAL_REFINEMENT, REFINEMENT * refinements[component]);
        updateWeights(weighedState);
    }

    /** Asks for pure relative error control of a component; see {@link AbsoluteTolerance#controlRelativeError}. */
    public void controlRelativeError(int component) {
        absolute.controlRelativeError(component);
    }

    /** Multiplies all tolerances by {@code factor}, until the next {@link #updateWeights} recomputes them. */
    public void loosen(double factor) {
        Vectors.scale(1 / factor, weights, weights);
        System.arraycopy(weights, 0, unscaledWeights, 0, indices.length);
    }

    /**
     * Returns the error weights, which are the reciprocals of the tolerances. The array is updated in place as the
     * weights change, and the caller must not modify it.
     */
    public double[] weights() {
        return weights;
    }

    /** Returns the {@link #weights} without the scaling by powers of h for components of DAE index 2 or 3. */
    public double[] unscaledWeights() {
        return unscaledWeights;
    }

    /**
     * Returns the error allowed in component i, without the scaling by powers of h that applies to components of DAE
     * index 2 or 3.
     */
    public double tolerance(int i) {
        return 1 / unscaledWeights[i];
    }

    /** Returns the weighted root-mean-square norm ‖x‖. Must be called from the thread that drives the run. */
    public double of(double[] x) {
        return Math.sqrt(inner(x, x));
    }

    /** Returns the weighted root-mean-square norm ‖x‖ without using other threads. May be called concurrently. */
    public double ofOnAnyThread(double[] x) {
        return Math.sqrt(inner(x, x, 0, x.length));
    }

    /**
     * Returns the inner product (1/n) Σ wᵢ² xᵢ yᵢ, where wᵢ are the error weights. It induces the error norm. Must be
     * called from the thread that drives the run.
     */
    public double inner(double[] x, double[] y) {
        first = x;
        second = y;
        summation.run();
        return Vectors.sum(tileProducts);
    }

    private void sumTile(int tile, int from, int to) {
        tileProducts[tile] = inner(first, second, from, to);
    }

    /**
     * Returns the contribution of the entries {@code from} (inclusive) to {@code to} (exclusive) to the weighted inner
     * product. Two independent accumulators halve the latency of the chain of additions.
     */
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

    /** Returns the index of the component that contributes most to the weighted norm ‖x‖. */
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
