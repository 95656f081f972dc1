package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The lower bounds on the default absolute tolerances: the roundoff error with which the steps compute each component.
 * Without them, a component that is zero, or is a small difference of large terms, would force tiny steps.
 *
 * <p>The bound is a fixed fraction of the magnitude of the terms from which component i is computed. Over a time τ,
 * that magnitude is estimated as τ Σⱼ |Jᵢⱼ yⱼ| / (|Mᵢᵢ| + τ |Jᵢᵢ|). It has the component's own units, and large
 * components on which it does not depend are irrelevant. The estimate is kept between the smallest nonzero initial
 * magnitude and the largest magnitude so far. If there is no Jacobian, the smallest initial magnitude is used, scaled
 * by the growth of the largest.
 */
public final class RoundoffFloor {
    /** The bound as a fraction of the magnitude of the terms: about fifty ulps. */
    private static final double FRACTION = 1e-14;

    /**
     * The bound for an algebraic component, as a fraction of the largest magnitude of any component. It exceeds
     * {@link #FRACTION} because an algebraic equation amplifies roundoff error, however small the step size.
     */
    private static final double ALGEBRAIC_FRACTION = 1e-12;

    /**
     * The magnitude assumed for an initial state that is entirely zero, until some component grows larger. It is
     * deliberately small: an underestimate costs steps but no accuracy.
     */
    private static final double SCALE_AT_REST = 1e-12;

    /**
     * Roundoff error is accumulated over this many steps of the current size, which leaves room for the steps to grow.
     */
    private static final double HORIZON_STEPS = 1000;

    /** The bounds are estimated again when the step size or the largest magnitude has changed by this factor. */
    private static final double MAX_DRIFT = 4;

    /**
     * The number of times that the estimate is applied to its own result. Roundoff error propagates along chains of
     * dependencies, for example from a force to a velocity to a position.
     */
    private static final int SWEEPS = 3;

    /** Initial values below this fraction of the largest may be the tail of a profile. */
    private static final double TAIL_FRACTION = 1e-10;

    /**
     * Tiny initial values are taken as the tail of a profile if they have more than this many distinct binary
     * exponents.
     */
    private static final int MAX_DISTINCT_EXPONENTS = 16;

    private final @Nullable SparseMatrix mass;
    private final int[] algebraic;

    /** The differentiation index of each component, or an empty array if all are 1. */
    private final int[] indices;

    private final double initialScale;

    /** The smallest nonzero initial magnitude. See {@link #smallestScale}. */
    private final double smallest;

    private final double[] floors;
    private final double[] sums;
    private final double[] unused;
    private @Nullable SquareMatrix jacobian;

    /** The largest magnitude of any component so far. */
    private double scale;

    private double stepSize;

    // The values for which the bounds were last estimated. A scale of 0 means that they must be estimated again.
    private double estimatedScale;
    private double estimatedStepSize;

    /** Creates the bounds for y′ = f(t, y) from the given initial state. */
    public RoundoffFloor(double[] initialState) {
        this(initialState, null, new int[0], new int[0]);
    }

    /**
     * Creates the bounds for M y′ = f(t, y) from the given initial state.
     *
     * @param mass the mass matrix M, or null for the identity
     * @param algebraic the components that algebraic equations may determine
     * @param indices the differentiation index of each component, or an empty array if all are 1
     */
    public RoundoffFloor(double[] initialState, @Nullable SparseMatrix mass, int[] algebraic, int[] indices) {
        double largest = Vectors.maxNorm(initialState);
        this.mass = mass;
        this.algebraic = algebraic;
        this.indices = indices;
        this.initialScale = largest > 0 ? largest : SCALE_AT_REST;
        this.smallest = smallestScale(initialState, initialScale);
        this.scale = initialScale;
        this.floors = new double[initialState.length];
        this.sums = new double[initialState.length];
        this.unused = new double[initialState.length];
    }

    /**
     * Returns the smallest nonzero magnitude in a state, since it may belong to a quantity in other units than the
     * largest. The tail of a profile, such as a Gaussian pulse, does not count, and gives the largest magnitude
     * instead.
     */
    private static double smallestScale(double[] state, double largest) {
        double least = largest;
        BitSet tinyExponents = new BitSet();
        for (double value : state) {
            least = value == 0 ? least : Math.min(least, Math.abs(value));
            if (Math.abs(value) < TAIL_FRACTION * largest) {
                tinyExponents.set(Double.MAX_EXPONENT - Math.getExponent(value));
            }
        }
        return tinyExponents.cardinality() > MAX_DISTINCT_EXPONENTS
                ? largest
                : Math.max(least, Math.min(FRACTION * largest, SCALE_AT_REST));
    }

    int size() {
        return floors.length;
    }

    void noteJacobian(@Nullable SquareMatrix current) {
        jacobian = current;
        estimatedScale = 0;
    }

    void noteStep(double taken) {
        stepSize = taken;
    }

    /** Returns the bounds for a step from the state y. The caller must not modify the array. */
    double[] at(double[] y) {
        double largest = scale;
        for (int i = 0; i < y.length; i++) {
            // After a very small step, a component of DAE index 2 or 3 is mostly roundoff error divided by h or h².
            if (Math.abs(y[i]) > largest && (indices.length == 0 || indices[i] == 1)) {
                largest = Math.abs(y[i]);
            }
        }
        scale = largest;
        if (scale > MAX_DRIFT * estimatedScale
                || stepSize > MAX_DRIFT * estimatedStepSize
                || MAX_DRIFT * stepSize < estimatedStepSize) {
            estimate(y);
        }
        return floors;
    }

    /** Raises the tolerance of each component of DAE index 2 or 3 to a fraction of the largest magnitude so far. */
    void raiseForHigherIndex(double fraction, double[] tolerances) {
        for (int i = 0; i < indices.length; i++) {
            tolerances[i] = indices[i] > 1 ? Math.max(fraction * scale, floors[i]) : tolerances[i];
        }
    }

    private void estimate(double[] y) {
        estimatedScale = scale;
        estimatedStepSize = stepSize;
        // If the initial state is zero, the terms of the algebraic equations are unknown, and are assumed to be 1.
        boolean startsAtRest = initialScale == SCALE_AT_REST;
        if (startsAtRest || indices.length > 0 || scale < MAX_DRIFT * smallest) {
            Arrays.fill(floors, FRACTION * scale);
        } else if (jacobian == null) {
            Arrays.fill(floors, FRACTION * smallest * (scale / initialScale));
        } else {
            estimateTerms(jacobian, y);
        }
        for (int i : algebraic) {
            floors[i] = ALGEBRAIC_FRACTION * Math.max(scale, startsAtRest ? 1 : 0);
        }
    }

    private void estimateTerms(SquareMatrix matrix, double[] y) {
        double horizon = HORIZON_STEPS * stepSize;
        double[] terms = floors;
        for (int i = 0; i < y.length; i++) {
            terms[i] = Math.abs(y[i]);
        }
        for (int i : algebraic) {
            terms[i] = scale;
        }
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            matrix.multiply(terms, unused, sums);
            for (int i = 0; i < y.length; i++) {
                double inertia = mass == null ? 1 : Math.abs(mass.diagonal(i));
                double estimate = horizon * sums[i] / (inertia + horizon * Math.abs(matrix.diagonal(i)));
                terms[i] = estimate < scale ? Math.max(terms[i], estimate) : scale;
            }
        }
        for (int i = 0; i < y.length; i++) {
            floors[i] = FRACTION * Math.max(terms[i], smallest);
        }
    }
}
