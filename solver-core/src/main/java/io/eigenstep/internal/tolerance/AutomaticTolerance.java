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
     * The smallest absolute tolerance, as a fraction of the largest magnitude that any component has reached. It is
     * about fifty ulps, because a difference of large terms cannot be resolved more finely.
     */
    private static final double FLOOR = 1e-14;

    /**
     * The smallest absolute tolerance of an algebraic component, as a fraction of the largest magnitude that any
     * component has reached. It is above the {@link #FLOOR} of other components because algebraic equations amplify
     * roundoff error.
     */
    private static final double ALGEBRAIC_FLOOR = 1e-12;

    /**
     * The magnitude assumed for a state that has been entirely zero so far, when its absolute tolerances are computed.
     * It is deliberately small: an underestimate costs steps but no accuracy.
     */
    private static final double SCALE_AT_REST = 1e-12;

    /**
     * The ratio of magnitudes above which two components are treated as having separate scales, for example because
     * their units differ.
     */
    private static final double SCALE_SEPARATION = 1e4;

    /**
     * The limit that decides why some initial values are far below the largest one, as a number of distinct binary
     * exponents among those small values. Up to the limit, they are taken as quantities in other units. Above it, they
     * are taken as the decaying tail of one spatial profile, and the per-component scales of {@link LocalScales} are
     * not used.
     */
    private static final int MAX_DISTINCT_EXPONENTS = 12;

    private final double relative;
    /** The smallest nonzero magnitude in the initial state, or {@link #SCALE_AT_REST} if the state is zero. */
    private final double smallest;
    /**
     * True if the small initial values span so many orders of magnitude that they look like the decaying tail of one
     * spatial profile, not like quantities in other units. See {@link #MAX_DISTINCT_EXPONENTS}.
     */
    private final boolean hasTail;
    /** The largest magnitude of each component so far. */
    private final double[] peaks;
    /**
     * For each component, an upper bound on the magnitude from which its smallest allowed absolute tolerance is
     * computed.
     */
    private final double[] maxScales;
    /** The scale of the state: the largest magnitude of any component so far. */
    private double scale;

    private int[] algebraic = {};
    private int[] indices = {};
    /**
     * A lower bound on the magnitude from which the smallest absolute tolerance of an algebraic component is computed.
     * It is 1 if the initial state is zero, and otherwise 0.
     */
    private double minAlgebraicScale;

    /**
     * The magnitude up to which a large component raises the smallest absolute tolerance of all other components.
     * Beyond this magnitude, it affects only the components that depend on it, as {@link LocalScales} estimates from
     * the Jacobian. Infinite if that estimate is not in use.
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
        this.peaks = new double[initialState.length];
        this.maxScales = new double[initialState.length];
        double largest = Vectors.maxNorm(initialState);
        this.scale = largest > 0 ? largest : SCALE_AT_REST;

        // Each derivative y, y′, … has its own units, so the magnitude behind its smallest absolute tolerance is capped
        // at its own initial magnitude. Otherwise a huge acceleration would loosen the tolerance of a position.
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
        // absolute tolerance is proportional to the smallest nonzero initial value.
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
    public void fill(double[] y, double[] tolerances) {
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
    }
}
