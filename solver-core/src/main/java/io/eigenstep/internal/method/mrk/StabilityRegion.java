package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.formula.SchurCohn;
import io.eigenstep.internal.newton.StageMatrix;
import java.util.stream.IntStream;

/**
 * The linear stability region of a {@link MultistepRkFormula} of order p at a constant step size. Immutable.
 *
 * <p>For the test equation y′ = μy, with z = hμ, a step is yₙ₊₁ = Σⱼ wⱼ(z) yₙ₋ⱼ. Let A = T diag(λ) T⁻¹ be the matrix of
 * the s stages, c their nodes, and ℓⱼ the Lagrange basis on 0, −1, …, −p. Then
 *
 * <pre>wⱼ(z) = ℓⱼ(1) + Σᵢ (aᵢⱼ z − bᵢⱼ)/(1 − λᵢz),    aᵢⱼ = Tₛᵢ λᵢ Σₘ (T⁻¹)ᵢₘ ℓⱼ(cₘ),</pre>
 *
 * <p>and bᵢⱼ is defined like aᵢⱼ with ℓ′ⱼ in place of ℓⱼ. A BDF-like formula, which uses fₙ₊₁ + αfₙ in place of fₙ₊₁,
 * adds α times the term for c = 0 to each sum over m.
 */
final class StabilityRegion implements StabilityLimitDetector.Region {
    private final int order;
    private final StageMatrix matrix;
    /** The Lagrange weights with which the predictor extrapolates the back values to the end of the step. */
    private final double[] extrapolation;
    /**
     * The coefficients aᵢⱼ of a step on y′ = μy. With z = hμ, the weight of back value j in the new value has a term
     * (aᵢⱼz − bᵢⱼ)/(1 − λᵢz) for each eigenvalue λᵢ of the stage matrix. The bᵢⱼ are in {@link #derivativeWeights}.
     */
    private final double[][] valueWeights;
    /**
     * The coefficients bᵢⱼ of a step on y′ = μy. With z = hμ, the weight of back value j in the new value has a term
     * (aᵢⱼz − bᵢⱼ)/(1 − λᵢz) for each eigenvalue λᵢ of the stage matrix. The aᵢⱼ are in {@link #valueWeights}.
     */
    private final double[][] derivativeWeights;

    StabilityRegion(int order, StageMatrix matrix, double alpha) {
        int stageCount = matrix.stageCount();
        this.order = order;
        this.matrix = matrix;
        this.extrapolation = new double[order + 1];
        this.valueWeights = new double[stageCount][order + 1];
        this.derivativeWeights = new double[stageCount][order + 1];
        double[] past = IntStream.rangeClosed(0, order).mapToDouble(k -> -k).toArray();
        for (int j = 0; j <= order; j++) {
            extrapolation[j] = LagrangeBasis.value(past, 0, order + 1, j, 1);
            for (int m = 0; m < stageCount; m++) {
                double value = LagrangeBasis.value(past, 0, order + 1, j, matrix.node(m)) + (j == 0 ? alpha : 0);
                double derivative = LagrangeBasis.derivative(past, 0, order + 1, j, matrix.node(m), 1)
                        + alpha * LagrangeBasis.derivative(past, 0, order + 1, j, 0, 1);
                for (int i = 0; i < stageCount; i++) {
                    double weight =
                            matrix.transform(stageCount - 1, i) * matrix.eigenvalue(i) * matrix.inverseTransform(i, m);
                    valueWeights[i][j] += weight * value;
                    derivativeWeights[i][j] += weight * derivative;
                }
            }
        }
    }

    @Override
    public boolean rootsAreWithin(double radius, double x, double y, double[] re, double[] im) {
        re[order + 1] = 1;
        im[order + 1] = 0;
        double scale = -1;
        for (int j = 0; j <= order; j++) {
            double weightRe = extrapolation[j];
            double weightIm = 0;
            for (int i = 0; i < valueWeights.length; i++) {
                double numeratorRe = valueWeights[i][j] * x - derivativeWeights[i][j];
                double numeratorIm = valueWeights[i][j] * y;
                double denominatorRe = 1 - matrix.eigenvalue(i) * x;
                double denominatorIm = -matrix.eigenvalue(i) * y;
                double denominatorSquared = denominatorRe * denominatorRe + denominatorIm * denominatorIm;
                weightRe += (numeratorRe * denominatorRe + numeratorIm * denominatorIm) / denominatorSquared;
                weightIm += (numeratorIm * denominatorRe - numeratorRe * denominatorIm) / denominatorSquared;
            }
            scale /= radius;
            re[order - j] = scale * weightRe;
            im[order - j] = scale * weightIm;
        }
        return SchurCohn.rootsAreInUnitDisk(order + 1, re, im);
    }
}
