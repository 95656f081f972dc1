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
 * A formula on y′ = λy. With z = hλ, a step is yₙ₊₁ = w(z)ᵀy, where w(z)ᵀ = αᵀ + z γᵀ(I − zC₁₁)⁻¹C₁₂. The stability
 * matrix S(z) is the companion matrix of w(z). Immutable.
 */
public final class LinearStability {
    /** A root may lie this far beyond the unit circle, for rounding. */
    private static final double MARGIN = 1e-9;
    /** Rounding splits a double root by some 1e-8, so closer roots than this count as one. */
    private static final double LEAST_GAP = 1e-5;
    /** w is taken to have reached its limit here. Farther out, a singular C₁₁ would lose it to rounding. */
    private static final double FAR = 1e7;
    /** A weight that changes by more than this share on the way to twice as far is growing without bound. */
    private static final double SETTLED = 0.01;
    /** The radii at which a wedge is tried: so many to a decade, over so many decades on each side of 1. */
    private static final int RADII_PER_DECADE = 100;

    private static final int DECADES = 4;
    private static final int ANGLES = 180;
    private static final int BISECTIONS = 50;

    private final Coefficients formula;
    private final int stages;
    private final int steps;

    public LinearStability(Coefficients formula) {
        this.formula = formula;
        this.stages = formula.stageCount();
        this.steps = formula.stepCount();
    }

    /** The real and the imaginary parts of w(x + iy). */
    private double[][] weights(double x, double y) {
        double[][] rows = formula.stageRows();
        // (I − zC₁₁)ᵀu = zγ, as a real system of twice the size.
        double[][] system = Matrices.of(2 * stages, 2 * stages, (i, k) -> {
            double entry = rows[k % stages][i % stages];
            return (i == k ? 1 : 0) - entry * (i / stages == k / stages ? x : i < k ? -y : y);
        });
        double[] side = new double[2 * stages];
        Arrays.setAll(side, i -> formula.gamma()[i % stages] * (i < stages ? x : y));
        double[] u = Matrices.solve(system, side);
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

    /** Whether no eigenvalue of S(x + iy) lies outside the unit circle. */
    public boolean isStableAt(double x, double y) {
        return rootsAreWithin(1 + MARGIN, weights(x, y));
    }

    /** ρ(S(∞)), which is infinite if w grows without bound. */
    public double spectralRadiusAtInfinity() {
        double[] far = weights(-FAR, 0)[0];
        double[] farther = weights(-2 * FAR, 0)[0];
        // w = w(∞) + c/z + …, so extrapolation leaves rounding alone. That must go, as its r-th root would show.
        double[] limit = new double[steps];
        for (int j = 0; j < steps; j++) {
            if (!(Math.abs(farther[j] - far[j]) < SETTLED * Math.max(1, Math.abs(far[j])))) {
                return Double.POSITIVE_INFINITY;
            }
            double extrapolated = 2 * farther[j] - far[j];
            limit[j] = Math.abs(extrapolated) < 1 / FAR ? 0 : extrapolated;
        }
        return roots(limit).stream()
                .mapToDouble(Complex_F64::getMagnitude)
                .max()
                .orElse(0);
    }

    /** The root condition: no eigenvalue of S(0) lies outside the unit circle, and none on it is multiple. */
    public boolean isZeroStable() {
        List<Complex_F64> outer = roots(formula.alpha()).stream()
                .filter(root -> root.getMagnitude() > 1 - LEAST_GAP)
                .toList();
        Complex_F64 gap = new Complex_F64();
        for (int i = 0; i < outer.size(); i++) {
            for (int j = 0; j < i; j++) {
                ComplexMath_F64.minus(outer.get(i), outer.get(j), gap);
                if (gap.getMagnitude() < LEAST_GAP) {
                    return false;
                }
            }
        }
        return outer.stream().allMatch(root -> root.getMagnitude() <= 1 + MARGIN);
    }

    /** Those of ζʳ − Σⱼ wⱼζʲ that are not zero. */
    private static List<Complex_F64> roots(double[] weights) {
        double[] kept = Arrays.stream(weights).dropWhile(weight -> weight == 0).toArray();
        int order = kept.length;
        return Matrices.eigenvalues(Matrices.of(order, order, (i, j) -> i == order - 1 ? kept[j] : j == i + 1 ? 1 : 0));
    }

    /**
     * The half-angle of the widest wedge about the negative axis in which the formula is stable, in degrees, up to 90.
     * It is the least over all circles about the origin of the angle at which instability begins.
     */
    public double angle() {
        if (!isZeroStable() || spectralRadiusAtInfinity() > 1 + 1 / FAR) {
            return 0;
        }
        int most = DECADES * RADII_PER_DECADE;
        double[] angles = IntStream.rangeClosed(-most, most)
                .mapToDouble(this::firstUnstableAngle)
                .toArray();
        int worst = IntStream.range(0, angles.length)
                .boxed()
                .min(Comparator.comparingDouble(k -> angles[k]))
                .orElseThrow();
        return Math.min(angles[worst], minimum(this::firstUnstableAngle, worst - most - 1, worst - most + 1));
    }

    private double firstUnstableAngle(double radiusIndex) {
        double radius = Math.pow(10, radiusIndex / RADII_PER_DECADE);
        DoublePredicate stable = degrees ->
                isStableAt(-radius * Math.cos(Math.toRadians(degrees)), radius * Math.sin(Math.toRadians(degrees)));
        double spacing = 90.0 / ANGLES;
        int k = 0;
        while (k <= ANGLES && stable.test(k * spacing)) {
            k++;
        }
        double below = Math.max(0, k - 1) * spacing;
        double above = Math.min(k, ANGLES) * spacing;
        for (int halving = 0; halving < BISECTIONS && above > below; halving++) {
            double middle = (below + above) / 2;
            boolean holds = stable.test(middle);
            below = holds ? middle : below;
            above = holds ? above : middle;
        }
        return below;
    }

    /** By trisection, for a function with one minimum in the interval. */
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
