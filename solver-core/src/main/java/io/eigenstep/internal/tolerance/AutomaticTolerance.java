package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The default absolute tolerances, which scale with the solution so that a change of units does not change the
 * accuracy.
 *
 * <p>For component i, atolᵢ = max(10⁻³ · rtol · peakᵢ, floorᵢ), where peakᵢ is the largest |yᵢ| so far. The relative
 * tolerance therefore governs a component until it has decayed to a thousandth of its peak.
 *
 * <p>The floor applies to components that are still zero or contain only roundoff error. It is proportional to the
 * scale of the state, which is the largest magnitude of any component so far. That scale may be far above the smallest
 * nonzero initial value. It then applies in full only to the components that the Jacobian shows to depend on the large
 * ones; see {@link LocalScales}.
 */
public final class AutomaticTolerance implements AbsoluteTolerance {
    /**
     * The fraction of its peak magnitude below which a component is governed by the absolute tolerance instead of the
     * relative one.
     */
    private static final double FRACTION_OF_PEAK = 1e-3;

    /**
     * The lower bound (floor) on an absolute tolerance, as a fraction of a reference magnitude. The reference is the
     * largest magnitude that any component has reached, unless {@link #maxScales} or {@link #commonScale} lowers it.
     * The fraction is about fifty ulps, because a difference of large terms cannot be resolved more finely.
     */
    private static final double FLOOR = 1e-14;

    /**
     * The lower bound on the absolute tolerance of an algebraic component, as a fraction of a reference magnitude. The
     * reference is the largest magnitude that any component has reached, limited by {@link #maxScales} and
     * {@link #minAlgebraicScale}. The fraction exceeds the {@link #FLOOR} of other components because algebraic
     * equations amplify roundoff error.
     */
    private static final double ALGEBRAIC_FLOOR = 1e-12;

    /**
     * The magnitude assumed for an initial state that is entirely zero, so that its absolute tolerances are positive.
     * It applies until some component grows larger. It is deliberately small: an underestimate costs steps but no
     * accuracy.
     */
    private static final double SCALE_AT_REST = 1e-12;

    /**
     * The ratio of magnitudes above which two components are treated as having separate scales, for example because
     * their units differ.
     */
    private static final double SCALE_SEPARATION = 1e4;

    /**
     * Initial values more than {@link #SCALE_SEPARATION} times smaller than the largest may be quantities in other
     * units, or the decaying tail of one spatial profile. They are taken as a tail if they have more than this many
     * distinct binary exponents. With a tail, the per-component scales of {@link LocalScales} are not used.
     */
    private static final int MAX_DISTINCT_EXPONENTS = 12;

    private final double relative;
    private final double[] tolerances;
    /** The smallest nonzero magnitude in the initial state, or {@link #SCALE_AT_REST} if the state is zero. */
    private final double smallest;
    /**
     * True if the small initial values span so many orders of magnitude that they look like the decaying tail of one
     * spatial profile, not like quantities in other units. See {@link #MAX_DISTINCT_EXPONENTS}.
     */
    private final boolean hasTail;
    /**
     * The largest magnitude of each component so far. A component of DAE index 2 or 3 gets the magnitude of the whole
     * state, {@link #scale}, instead.
     */
    private final double[] peaks;
    /**
     * Each absolute tolerance has a lower bound, which is proportional to the largest magnitude in the state. This
     * array caps that magnitude for each component, and is infinite where there is no cap. Caps apply to non-negative
     * components, and to y or any of its derivatives in a higher-order problem.
     */
    private final double[] maxScales;
    /**
     * The scale of the state: the largest magnitude of any component so far, starting from {@link #SCALE_AT_REST} if
     * the initial state is zero. Components of DAE index 2 or 3 contribute only their initial values.
     */
    private double scale;

    private int[] algebraic = {};
    private int[] indices = {};
    /**
     * The absolute tolerance of an algebraic component has a lower bound, which is proportional to the largest
     * magnitude in the state. That magnitude is taken to be at least this value: 1 if the initial state is zero, and
     * otherwise 0.
     */
    private double minAlgebraicScale;

    /**
     * Each absolute tolerance has a lower bound, which grows with the largest magnitude in the state. Up to this
     * magnitude, a large component raises the bounds of all components. Beyond it, only the bounds of the components
     * that depend on the large one are raised, as {@link LocalScales} estimates from the Jacobian. Infinite if that
     * estimate is not in use.
     */
    private double commonScale = Double.POSITIVE_INFINITY;

    private @Nullable LocalScales local;

    /**
     * Creates tolerances whose initial scale is taken from the initial state.
     *
     * @param relative the relative tolerance
     * @param equationOrder the order d of the equations; the state consists of d equal blocks, y, y′, …, y⁽ᵈ⁻¹⁾
     * @param nonNegative the indices of the components that are declared non-negative
     */
    public AutomaticTolerance(double relative, double[] initialState, int equationOrder, int[] nonNegative) {
        this.relative = relative;
        this.tolerances = new double[initialState.length];
        this.peaks = new double[initialState.length];
        this.maxScales = new double[initialState.length];
        double largest = Vectors.maxNorm(initialState);
        this.scale = largest > 0 ? largest : SCALE_AT_REST;

        // The lower bound on each absolute tolerance is proportional to the largest magnitude in the state. But y, y′,
        // … have different units, and a huge acceleration must not loosen the tolerance of a position. So a block that
        // starts smaller than the largest block, but not at zero, uses at most its own initial magnitude.
        Arrays.fill(maxScales, Double.POSITIVE_INFINITY);
        int length = initialState.length / equationOrder;
        for (int from = 0; from < initialState.length; from += length) {
            double blockLargest = Arrays.stream(initialState, from, from + length)
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            if (blockLargest > 0 && blockLargest < largest) {
                Arrays.fill(maxScales, from, from + length, blockLargest);
            }
        }

        // Non-negative components are amounts, not differences of large terms. They can therefore be resolved next to
        // much larger components, such as a molar concentration next to a count of receptors. The lower bound on their
        // absolute tolerance is computed from the smallest nonzero initial magnitude instead of the largest, provided
        // that the smallest is at least FLOOR times the largest.
        this.smallest = Arrays.stream(initialState)
                .map(Math::abs)
                .filter(size -> size > 0)
                .min()
                .orElse(SCALE_AT_REST);
        this.hasTail = Arrays.stream(initialState)
                        .filter(value -> SCALE_SEPARATION * Math.abs(value) < largest)
                        .mapToInt(Math::getExponent)
                        .distinct()
                        .count()
                > MAX_DISTINCT_EXPONENTS;
        for (int i : nonNegative) {
            maxScales[i] = Math.max(smallest, FLOOR * largest);
        }
    }

    /**
     * Raises the lower bound on the absolute tolerance of the algebraic components, and returns this object. An
     * algebraic equation passes the roundoff error of its terms on to its unknown, amplified, however small the step
     * size. If the initial state is zero, the magnitude of those terms is unknown and is assumed to be 1.
     *
     * @param components the components that algebraic equations may determine
     * @param indices the differentiation index of each component, or an empty array if all are 1
     */
    public AutomaticTolerance withAlgebraic(int[] components, int[] indices) {
        this.algebraic = components;
        this.minAlgebraicScale = scale == SCALE_AT_REST ? 1 : 0;
        this.indices = indices;
        return this;
    }

    /**
     * Makes the lower bound on each absolute tolerance follow the components on which that component depends, instead
     * of the largest of all components. Returns this object. {@link LocalScales} finds the dependencies in the
     * Jacobian, so the run must compute Jacobians from its first step on.
     *
     * <p>Has no effect if the initial state is zero, or if some component has a DAE index above 1. It also has no
     * effect if the small initial values look like the {@link #hasTail decaying tail} of one profile.
     */
    public AutomaticTolerance withLocalScales() {
        if (scale != SCALE_AT_REST && indices.length == 0 && !hasTail) {
            commonScale = Math.max(SCALE_SEPARATION * smallest, Math.min(FLOOR * scale, SCALE_AT_REST));
        }
        return this;
    }

    @Override
    public void noteJacobian(@Nullable SquareMatrix jacobian) {
        if (jacobian == null) {
            commonScale = Double.POSITIVE_INFINITY;
        } else if (scale > commonScale) {
            local = local == null ? new LocalScales(peaks.length) : local;
            Vectors.copy(peaks, local.scales);
            for (int i : algebraic) {
                local.scales[i] = scale;
            }
            local.propagate(jacobian);
        }
    }

    @Override
    public double[] at(double[] y) {
        for (int i = 0; i < y.length; i++) {
            peaks[i] = Math.max(peaks[i], Math.abs(y[i]));
        }
        // After a very small step, a component of DAE index 2 or 3 is dominated by roundoff error divided by h or h².
        // Its magnitude must therefore not raise the scale from which all tolerances are computed.
        for (int i = 0; i < indices.length; i++) {
            peaks[i] = indices[i] > 1 ? scale : peaks[i];
        }
        for (double peak : peaks) {
            scale = Math.max(scale, peak);
        }
        for (int i = 0; i < y.length; i++) {
            double effectiveScale =
                    Math.min(scale, local == null ? commonScale : Math.max(commonScale, local.scales[i]));
            tolerances[i] =
                    Math.max(relative * FRACTION_OF_PEAK * peaks[i], FLOOR * Math.min(effectiveScale, maxScales[i]));
        }
        for (int i : algebraic) {
            double terms = Math.max(Math.min(scale, maxScales[i]), minAlgebraicScale);
            tolerances[i] = Math.max(tolerances[i], ALGEBRAIC_FLOOR * terms);
        }
        return tolerances;
    }
}
