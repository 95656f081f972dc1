package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.formula.SchurCohn;
import io.eigenstep.internal.newton.StageMatrix;
import java.util.stream.IntStream;

/**
 * The linear stability of a {@link MultistepRkFormula} at a constant step. Immutable.
 *
 * <p>On y′ = λy, with z = hλ, a step is yₙ₊₁ = Σⱼ wⱼ(z) yₙ₋ⱼ. With ℓⱼ the Lagrange basis on 0, −1, …, −p,
 *
 * <pre>wⱼ(z) = ℓⱼ(1) + Σᵢ (aᵢⱼ z − bᵢⱼ)/(1 − λᵢz),    aᵢⱼ = Tₛᵢ λᵢ Σₘ (T⁻¹)ᵢₘ ℓⱼ(cₘ),</pre>
 *
 * and bᵢⱼ is the same sum over ℓ′ⱼ. The α of a BDF-like formula adds a term at c = 0 to each sum.
 */
final class StabilityRegion {
    private final int order;
    private final StageMatrix matrix;
    private final double[] extrapolation;
    private final double[][] valueWeights;
    private final double[][] slopeWeights;

    StabilityRegion(int order, StageMatrix matrix, double alpha) {
        int stageCount = matrix.stageCount();
        this.order = order;
        this.matrix = matrix;
        this.extrapolation = new double[order + 1];
        this.valueWeights = new double[stageCount][order + 1];
        this.slopeWeights = new double[stageCount][order + 1];
        double[] past = IntStream.rangeClosed(0, order).mapToDouble(k -> -k).toArray();
        for (int j = 0; j <= order; j++) {
            extrapolation[j] = LagrangeBasis.value(past, 0, order + 1, j, 1);
            for (int m = 0; m < stageCount; m++) {
                double value = LagrangeBasis.value(past, 0, order + 1, j, matrix.node(m)) + (j == 0 ? alpha : 0);
                double slope = LagrangeBasis.slope(past, 0, order + 1, j, matrix.node(m), 1)
                        + alpha * LagrangeBasis.slope(past, 0, order + 1, j, 0, 1);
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
        return SchurCohn.rootsAreInUnitDisk(order + 1, re, im);
    }
}
