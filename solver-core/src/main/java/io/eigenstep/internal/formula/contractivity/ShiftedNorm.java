package io.eigenstep.internal.formula.contractivity;

import java.util.Arrays;

/**
 * Computes Sand's (b, K)-norm of a K × K companion matrix C, which measures the contractivity of one step of a
 * multistep formula. It is the maximum norm of T⁻¹CT, where Tᵢⱼ = binomial(i, j) bⁱ⁻ʲ (1 − b)ʲ and the shift b is a
 * parameter.
 *
 * <p>If C is the companion matrix of a polynomial p(ζ), then T⁻¹CT = bI + (1 − b)C′, where C′ is the companion matrix
 * of p(b + (1 − b)ζ). All rows of T⁻¹CT except the last have the absolute sum 1, so only the last row has to be
 * computed. Instances hold workspace and are not thread-safe.
 */
public final class ShiftedNorm {
    private final double shift;
    private final double[] re;
    private final double[] im;

    /**
     * Creates Sand's (b, K)-norm, a maximum norm of companion matrices after a change of basis.
     *
     * @param shift b, the point about which the characteristic polynomial is expanded
     * @param dimension K, the number of rows and columns of the companion matrices
     */
    public ShiftedNorm(double shift, int dimension) {
        this.shift = shift;
        this.re = new double[dimension + 1];
        this.im = new double[dimension + 1];
    }

    /**
     * Returns this norm of the companion matrix of a real polynomial, or infinity if the leading coefficient is zero.
     *
     * @param k the degree of the polynomial, at most the dimension given to the constructor
     * @param coefficients the k + 1 coefficients, constant term first
     */
    public double of(int k, double[] coefficients) {
        expand(k, coefficients, re);
        Arrays.fill(im, 0);
        return ofExpansion();
    }

    /**
     * Returns this norm of the companion matrix of a complex polynomial, or infinity if the leading coefficient is
     * zero. The k + 1 coefficients are given as real and imaginary parts, constant term first.
     *
     * @param k the degree of the polynomial, at most the dimension given to the constructor
     */
    public double of(int k, double[] real, double[] imaginary) {
        expand(k, real, re);
        expand(k, imaginary, im);
        return ofExpansion();
    }

    /**
     * Writes into {@code taylor} the Taylor coefficients of a polynomial about the point {@code shift}, using Horner's
     * scheme. The given polynomial, of degree k, is first multiplied by a power of its variable to raise its degree to
     * {@code taylor.length - 1}.
     */
    private void expand(int k, double[] coefficients, double[] taylor) {
        int dimension = taylor.length - 1;
        Arrays.fill(taylor, 0);
        System.arraycopy(coefficients, 0, taylor, dimension - k, k + 1);
        for (int j = 0; j < dimension; j++) {
            for (int i = dimension - 1; i >= j; i--) {
                taylor[i] += shift * taylor[i + 1];
            }
        }
    }

    private double ofExpansion() {
        int last = re.length - 1;
        double leading = modulus(re[last], im[last]);
        double sum = 0;
        for (int j = 0; j < last - 1; j++) {
            sum = (sum + modulus(re[j], im[j])) / (1 - shift);
        }
        sum += modulus(shift * re[last] - re[last - 1], shift * im[last] - im[last - 1]);
        return leading == 0 ? Double.POSITIVE_INFINITY : Math.max(last > 1 ? 1 : 0, sum / leading);
    }

    private static double modulus(double real, double imaginary) {
        return imaginary == 0 ? Math.abs(real) : Math.hypot(real, imaginary);
    }
}
