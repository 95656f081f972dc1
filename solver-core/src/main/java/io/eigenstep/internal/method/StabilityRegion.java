package io.eigenstep.internal.method;

import io.eigenstep.internal.newton.StageMatrix;

/**
 * The linear stability of a {@link Formula} at a constant step. Immutable.
 *
 * <p>On y′ = λy, with z = hλ, a step is yₙ₊₁ = Σⱼ wⱼ(z) yₙ₋ⱼ. With ℓⱼ the Lagrange basis on 0, −1, …, −p,
 *
 * <pre>wⱼ(z) = ℓⱼ(1) + Σᵢ (aᵢⱼ z − bᵢⱼ)/(1 − λᵢz),    aᵢⱼ = Tₛᵢ λᵢ Σₘ (T⁻¹)ᵢₘ ℓⱼ(cₘ),</pre>
 *
 * and bᵢⱼ is the same sum over ℓ′ⱼ.
 */
final class StabilityRegion {
    private final int order;
    private final StageMatrix matrix;
    private final double[] extrapolation;
    private final double[][] valueWeights;
    private final double[][] slopeWeights;

    StabilityRegion(int order, StageMatrix matrix) {
        int stageCount = matrix.stageCount();
        this.order = order;
        this.matrix = matrix;
        this.extrapolation = new double[order + 1];
        this.valueWeights = new double[stageCount][order + 1];
        this.slopeWeights = new double[stageCount][order + 1];
        for (int j = 0; j <= order; j++) {
            for (int m = 0; m < stageCount; m++) {
                double value = 1;
                double slope = 0;
                for (int k = 0; k <= order; k++) {
                    if (k != j) {
                        slope = (slope * (matrix.node(m) + k) + value) / (k - j);
                        value *= (matrix.node(m) + k) / (k - j);
                    }
                }
                extrapolation[j] = value;
                for (int i = 0; i < stageCount; i++) {
                    double weight =
                            matrix.transform(stageCount - 1, i) * matrix.eigenvalue(i) * matrix.inverseTransform(i, m);
                    valueWeights[i][j] += weight * value;
                    slopeWeights[i][j] += weight * slope;
                }
            }
        }
    }

    /**
     * Whether every root of ζᵖ⁺¹ − Σⱼ wⱼ(z) ζᵖ⁻ʲ is smaller than {@code radius}, for z = x + iy.
     *
     * @param re work space for p + 2 numbers
     * @param im likewise
     */
    boolean rootsAreWithin(double radius, double x, double y, double[] re, double[] im) {
        re[order + 1] = 1;
        im[order + 1] = 0;
        double scale = -1;
        for (int j = 0; j <= order; j++) {
            double weightRe = extrapolation[j];
            double weightIm = 0;
            for (int i = 0; i < valueWeights.length; i++) {
                double aboveRe = valueWeights[i][j] * x - slopeWeights[i][j];
                double aboveIm = valueWeights[i][j] * y;
                double belowRe = 1 - matrix.eigenvalue(i) * x;
                double belowIm = -matrix.eigenvalue(i) * y;
                double below = belowRe * belowRe + belowIm * belowIm;
                weightRe += (aboveRe * belowRe + aboveIm * belowIm) / below;
                weightIm += (aboveIm * belowRe - aboveRe * belowIm) / below;
            }
            scale /= radius;
            re[order - j] = scale * weightRe;
            im[order - j] = scale * weightIm;
        }
        return rootsAreInUnitDisk(order + 1, re, im);
    }

    /**
     * The Schur-Cohn test. A monic q has all its roots in the open unit disk if and only if |q(0)| &lt; 1 and the same
     * holds for (q − q(0) q*)/ζ, where q* has the conjugate coefficients in reverse order.
     */
    private static boolean rootsAreInUnitDisk(int degree, double[] re, double[] im) {
        for (int low = 0; low < degree; low++) {
            double constantRe = re[low];
            double constantIm = im[low];
            double leading = 1 - constantRe * constantRe - constantIm * constantIm;
            if (!(leading > 0)) {
                return false;
            }
            for (int i = low, j = degree; i <= j; i++, j--) {
                double firstRe = re[i];
                double firstIm = im[i];
                double secondRe = re[j];
                double secondIm = im[j];
                re[i] = (firstRe - constantRe * secondRe - constantIm * secondIm) / leading;
                im[i] = (firstIm - constantIm * secondRe + constantRe * secondIm) / leading;
                re[j] = (secondRe - constantRe * firstRe - constantIm * firstIm) / leading;
                im[j] = (secondIm - constantIm * firstRe + constantRe * firstIm) / leading;
            }
        }
        return true;
    }
}
