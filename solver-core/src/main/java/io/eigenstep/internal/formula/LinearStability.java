package io.eigenstep.internal.formula;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.ops.ComplexMath_F64;

/**
 * Linear stability analysis of a multistep Runge-Kutta formula on the test equation y′ = λy: zero-stability, the
 * stability region, the A(α)-stability angle and the damping at infinity.
 *
 * <p>With z = hλ, a step maps the vector y of previous solution values to yₙ₊₁ = w(z)ᵀy. In terms of the formula's
 * {@link Coefficients}, the weights are w(z)ᵀ = αᵀ + z γᵀ(I − zC₁₁)⁻¹C₁₂. The stability matrix S(z) is the companion
 * matrix with last row w(z)ᵀ. Instances are immutable.
 */
public final class LinearStability {
    /**
     * A characteristic root still counts as stable if its modulus exceeds 1 by no more than this amount, to allow for
     * roundoff error.
     */
    private static final double ROOT_TOLERANCE = 1e-9;
    /**
     * In the test of zero-stability, two characteristic roots on the unit circle count as one multiple root if they are
     * closer together than this distance. The margin is needed because roundoff error splits a double root by about
     * 1e-8. A root within this distance of the circle counts as lying on it for this purpose.
     */
    private static final double MIN_ROOT_SEPARATION = 1e-5;
    /**
     * The limit of a step on y′ = λy as hλ → −∞ is extrapolated from two negative values of hλ, of this magnitude and
     * twice this magnitude. For larger values, roundoff error would swamp the result if the Runge-Kutta matrix is
     * singular. The reciprocal serves as the error tolerance of the limit.
     */
    private static final double LARGE_Z = 1e7;
    /**
     * On y′ = λy, a step is a weighted sum of the previous solution values. A weight w counts as unbounded for hλ → −∞
     * if it changes by at least this fraction of max(1, |w|) when hλ is doubled from −{@link #LARGE_Z}.
     */
    private static final double MAX_RELATIVE_CHANGE = 0.01;
    /**
     * The A(α)-stability angle is found by scanning circles of constant |hλ| for instability. This is the number of
     * circles per decade, with logarithmically spaced radii.
     */
    private static final int RADII_PER_DECADE = 100;

    /**
     * The A(α)-stability angle is found by scanning circles of constant |hλ| for instability. Their radii cover this
     * many decades on each side of 1.
     */
    private static final int DECADES = 4;
    /**
     * The A(α)-stability angle is found by scanning circles of constant |hλ| for instability. Each scan goes from the
     * negative real axis to the imaginary axis in this many equal steps.
     */
    private static final int ANGLES = 180;
    /**
     * The A(α)-stability angle is the smallest angle at which instability begins on any circle of constant |hλ|. On
     * each circle, this many bisections refine that angle. Half as many ternary search steps refine the radius at which
     * the angle is smallest.
     */
    private static final int BISECTIONS = 50;

    private final Coefficients formula;
    private final int stages;
    private final int steps;

    public LinearStability(Coefficients formula) {
        this.formula = formula;
        this.stages = formula.stageCount();
        this.steps = formula.stepCount();
    }

    /**
     * Returns the weights with which one step on the test equation y′ = λy combines the previous solution values. The
     * arguments are the real and imaginary parts of hλ. Row 0 of the result holds the real parts and row 1 the
     * imaginary parts.
     */
    private double[][] weights(double x, double y) {
        double[][] rows = formula.stageRows();
        // Solve the complex system (I − zC₁₁)ᵀu = zγ as a real system of twice the size. Here z = hλ, C₁₁ is the
        // Runge-Kutta matrix, and γ holds the stage weights.
        double[][] system = Matrices.of(2 * stages, 2 * stages, (i, k) -> {
            double entry = rows[k % stages][i % stages];
            return (i == k ? 1 : 0) - entry * (i / stages == k / stages ? x : i < k ? -y : y);
        });
        double[] rightHandSide = new double[2 * stages];
        Arrays.setAll(rightHandSide, i -> formula.gamma()[i % stages] * (i < stages ? x : y));
        double[] u = Matrices.solve(system, rightHandSide);
        double[][] weights = {formula.alpha().clone(), new double[steps]};
        for (int i = 0; i < 2 * stages; i++) {
            for (int j = 0; j < steps; j++) {
                weights[i / stages][j] += u[i] * formula.backRows()[i % stages][j];
            }
        }
        return weights;
    }

    private boolean rootsAreWithin(double radius, double[][] weights) {
        double[] re = new double[steps + 1];
        double[] im = new double[steps + 1];
        re[steps] = 1;
        double scale = -1;
        for (int j = steps - 1; j >= 0; j--) {
            scale /= radius;
            re[j] = scale * weights[0][j];
            im[j] = scale * weights[1][j];
        }
        return SchurCohn.rootsAreInUnitDisk(steps, re, im);
    }

    /**
     * Returns true if hλ = x + iy lies in the formula's linear stability region: no characteristic root lies outside
     * the unit circle, up to roundoff error.
     */
    public boolean isStableAt(double x, double y) {
        return rootsAreWithin(1 + ROOT_TOLERANCE, weights(x, y));
    }

    /**
     * Returns the spectral radius of the formula's stability matrix for y′ = λy in the limit hλ → −∞, or infinity if
     * the entries of that matrix are unbounded.
     */
    public double spectralRadiusAtInfinity() {
        double[] far = weights(-LARGE_Z, 0)[0];
        double[] farther = weights(-2 * LARGE_Z, 0)[0];
        // The weight of each previous solution value approaches its limit like 1/(hλ), so Richardson extrapolation
        // gives the limit up to roundoff error. Tiny results are set to zero. Otherwise, in an r-step formula, an error
        // ε in a zero weight would produce a characteristic root as large as the r-th root of ε.
        double[] limit = new double[steps];
        for (int j = 0; j < steps; j++) {
            if (!(Math.abs(farther[j] - far[j]) < MAX_RELATIVE_CHANGE * Math.max(1, Math.abs(far[j])))) {
                return Double.POSITIVE_INFINITY;
            }
            double extrapolated = 2 * farther[j] - far[j];
            limit[j] = Math.abs(extrapolated) < 1 / LARGE_Z ? 0 : extrapolated;
        }
        return roots(limit).stream()
                .mapToDouble(Complex_F64::getMagnitude)
                .max()
                .orElse(0);
    }

    /**
     * Returns true if the formula is zero-stable, that is, satisfies the root condition: at h = 0 no characteristic
     * root lies outside the unit circle, and those on the circle are simple.
     */
    public boolean isZeroStable() {
        List<Complex_F64> outer = roots(formula.alpha()).stream()
                .filter(root -> root.getMagnitude() > 1 - MIN_ROOT_SEPARATION)
                .toList();
        Complex_F64 gap = new Complex_F64();
        for (int i = 0; i < outer.size(); i++) {
            for (int j = 0; j < i; j++) {
                ComplexMath_F64.minus(outer.get(i), outer.get(j), gap);
                if (gap.getMagnitude() < MIN_ROOT_SEPARATION) {
                    return false;
                }
            }
        }
        return outer.stream().allMatch(root -> root.getMagnitude() <= 1 + ROOT_TOLERANCE);
    }

    /** Returns the nonzero roots of the characteristic polynomial ζʳ − Σⱼ wⱼζʲ for the given r weights wⱼ. */
    private static List<Complex_F64> roots(double[] weights) {
        double[] kept = Arrays.stream(weights).dropWhile(weight -> weight == 0).toArray();
        int order = kept.length;
        return Matrices.eigenvalues(Matrices.of(order, order, (i, j) -> i == order - 1 ? kept[j] : j == i + 1 ? 1 : 0));
    }

    /**
     * Returns the A(α)-stability angle in degrees, from 0 to 90: the half-angle of the widest sector around the
     * negative real axis in which the formula is stable. It is computed as the minimum, over circles centred at the
     * origin, of the angle at which instability begins.
     */
    public double stabilityAngle() {
        if (!isZeroStable() || spectralRadiusAtInfinity() > 1 + 1 / LARGE_Z) {
            return 0;
        }
        int maxIndex = DECADES * RADII_PER_DECADE;
        double[] angles = IntStream.rangeClosed(-maxIndex, maxIndex)
                .mapToDouble(this::firstUnstableAngle)
                .toArray();
        int worst = IntStream.range(0, angles.length)
                .boxed()
                .min(Comparator.comparingDouble(k -> angles[k]))
                .orElseThrow();
        return Math.min(angles[worst], minimum(this::firstUnstableAngle, worst - maxIndex - 1, worst - maxIndex + 1));
    }

    private double firstUnstableAngle(double radiusIndex) {
        double radius = Math.pow(10, radiusIndex / RADII_PER_DECADE);
        DoublePredicate stable = degrees ->
                isStableAt(-radius * Math.cos(Math.toRadians(degrees)), radius * Math.sin(Math.toRadians(degrees)));
        double angleStep = 90.0 / ANGLES;
        int k = 0;
        while (k <= ANGLES && stable.test(k * angleStep)) {
            k++;
        }
        double below = Math.max(0, k - 1) * angleStep;
        double above = Math.min(k, ANGLES) * angleStep;
        for (int halving = 0; halving < BISECTIONS && above > below; halving++) {
            double middle = (below + above) / 2;
            boolean holds = stable.test(middle);
            below = holds ? middle : below;
            above = holds ? above : middle;
        }
        return below;
    }

    /** Returns the minimum value of a function that is unimodal on [from, to], found by ternary search. */
    private static double minimum(DoubleUnaryOperator function, double from, double to) {
        double low = from;
        double high = to;
        for (int cut = 0; cut < BISECTIONS / 2; cut++) {
            double third = (high - low) / 3;
            if (function.applyAsDouble(low + third) < function.applyAsDouble(high - third)) {
                high -= third;
            } else {
                low += third;
            }
        }
        return function.applyAsDouble((low + high) / 2);
    }
}
