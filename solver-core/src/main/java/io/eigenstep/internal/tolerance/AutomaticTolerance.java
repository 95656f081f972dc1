package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Absolute tolerances that follow the solution's own scale, so that a change of units does not change the accuracy.
 *
 * <p>A component is held to the relative tolerance until it has fallen to a thousandth of its peak so far. A floor
 * serves the components that have yet to leave zero, or are rounding. It follows the largest component, unless that
 * dwarfs another's initial value: then it does so only where the Jacobian shows that the large ones are read.
 */
public final class AutomaticTolerance implements AbsoluteTolerance {
    private static final double SHARE_OF_PEAK = 1e-3;

    /**
     * The floor over the scale of the state: some fifty roundings, all that a difference of large terms can resolve.
     */
    private static final double FLOOR = 1e-14;

    /** The same for an unknown of algebraic equations. */
    private static final double ALGEBRAIC_FLOOR = 1e-12;

    /** The scale of a state that has been zero so far. It errs on the small side, which costs steps but no accuracy. */
    private static final double SCALE_AT_REST = 1e-12;

    /** A component is dwarfed by one that is this many times its size. */
    private static final double DWARFING = 1e4;

    /** Dwarfed values in more binary orders of magnitude than this are the tail of a profile, and not other units. */
    private static final int MOST_UNITS = 12;

    private final double relative;
    private final double smallest;
    private final boolean hasTail;
    private final double[] peaks;
    private final double[] largestScales;
    private double scale;

    private int[] algebraic = {};
    private int[] indices = {};
    private double leastAlgebraicScale;

    /** Beyond this, the scale reaches a component only through its {@link LocalScales local scale}. */
    private double commonScale = Double.POSITIVE_INFINITY;

    private @Nullable LocalScales local;

    /** Starts from the scale of the initial state, which holds as many derivatives as the equations' order. */
    public AutomaticTolerance(double relative, double[] initialState, int equationOrder, int[] nonNegative) {
        this.relative = relative;
        this.peaks = new double[initialState.length];
        this.largestScales = new double[initialState.length];
        double largest = Vectors.largest(initialState);
        this.scale = largest > 0 ? largest : SCALE_AT_REST;

        // Each derivative has units of its own, so a huge acceleration must not set the floor of a position.
        Arrays.fill(largestScales, Double.POSITIVE_INFINITY);
        int length = initialState.length / equationOrder;
        for (int from = 0; from < initialState.length; from += length) {
            double own = Arrays.stream(initialState, from, from + length)
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            if (own > 0 && own < largest) {
                Arrays.fill(largestScales, from, from + length, own);
            }
        }

        // Amounts are not differences of large terms, so they can be resolved beside much larger ones: a molar ligand
        // beside counted receptors, say. Their floor follows the smallest amount at the start.
        this.smallest = Arrays.stream(initialState)
                .map(Math::abs)
                .filter(size -> size > 0)
                .min()
                .orElse(SCALE_AT_REST);
        this.hasTail = Arrays.stream(initialState)
                        .filter(value -> DWARFING * Math.abs(value) < largest)
                        .mapToInt(Math::getExponent)
                        .distinct()
                        .count()
                > MOST_UNITS;
        for (int i : nonNegative) {
            largestScales[i] = Math.max(smallest, FLOOR * largest);
        }
    }

    /**
     * An algebraic equation passes the rounding of its terms on to its unknown, amplified, however short the step. If
     * the state is all zeros, nothing shows the size of those terms, and they are taken to be 1.
     *
     * @param indices the index of each component, or none if all are 1
     */
    public AutomaticTolerance withAlgebraic(int[] components, int[] indices) {
        this.algebraic = components;
        this.leastAlgebraicScale = scale == SCALE_AT_REST ? 1 : 0;
        this.indices = indices;
        return this;
    }

    /** For a run that takes Jacobians from its first step on. */
    public AutomaticTolerance withLocalScales() {
        if (scale != SCALE_AT_REST && indices.length == 0 && !hasTail) {
            commonScale = Math.max(DWARFING * smallest, Math.min(FLOOR * scale, SCALE_AT_REST));
        }
        return this;
    }

    @Override
    public void noteJacobian(@Nullable SquareMatrix jacobian) {
        if (jacobian == null) {
            commonScale = Double.POSITIVE_INFINITY;
        } else if (scale > commonScale) {
            local = local == null ? new LocalScales(peaks.length) : local;
            Vectors.copy(peaks, local.sizes);
            for (int i : algebraic) {
                local.sizes[i] = scale;
            }
            local.spread(jacobian);
        }
    }

    @Override
    public void fill(double[] y, double[] tolerances) {
        for (int i = 0; i < y.length; i++) {
            peaks[i] = Math.max(peaks[i], Math.abs(y[i]));
        }
        // After a very short step, a component of a higher index is rounding over h or h². It shows no scale.
        for (int i = 0; i < indices.length; i++) {
            peaks[i] = indices[i] > 1 ? scale : peaks[i];
        }
        for (double peak : peaks) {
            scale = Math.max(scale, peak);
        }
        for (int i = 0; i < y.length; i++) {
            double reaching = Math.min(scale, local == null ? commonScale : Math.max(commonScale, local.sizes[i]));
            tolerances[i] = Math.max(relative * SHARE_OF_PEAK * peaks[i], FLOOR * Math.min(reaching, largestScales[i]));
        }
        for (int i : algebraic) {
            double terms = Math.max(Math.min(scale, largestScales[i]), leastAlgebraicScale);
            tolerances[i] = Math.max(tolerances[i], ALGEBRAIC_FLOOR * terms);
        }
    }
}
