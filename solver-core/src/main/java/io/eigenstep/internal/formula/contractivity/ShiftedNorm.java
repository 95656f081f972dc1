package io.eigenstep.internal.formula.contractivity;

import java.util.Arrays;

/**
 * Sand's (b, K)-norm of a companion matrix C: the maximum norm of T⁻¹CT, where Tᵢⱼ = (i over j) bⁱ⁻ʲ (1 − b)ʲ. If C
 * belongs to the polynomial p(ζ), that matrix is bI + (1 − b) times the companion of p(b + (1 − b)ζ). Its upper rows
 * add up to 1, so the last one decides. Holds work space.
 */
public final class ShiftedNorm {
    private final double shift;
    private final double[] re;
    private final double[] im;

    /** The norm with b = shift and K = dimension. */
    public ShiftedNorm(double shift, int dimension) {
        this.shift = shift;
        this.re = new double[dimension + 1];
        this.im = new double[dimension + 1];
    }

    /** The norm for the real polynomial with the given coefficients, up to that of degree k ≤ K. */
    public double of(int k, double[] coefficients) {
        expand(k, coefficients, re);
        Arrays.fill(im, 0);
        return ofExpansion();
    }

    /** The same for a complex one. */
    public double of(int k, double[] real, double[] imaginary) {
        expand(k, real, re);
        expand(k, imaginary, im);
        return ofExpansion();
    }

    /** Pads the polynomial to degree K, and expands it about b by Horner's scheme. */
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
        double leading = size(re[last], im[last]);
        double sum = 0;
        for (int j = 0; j < last - 1; j++) {
            sum = (sum + size(re[j], im[j])) / (1 - shift);
        }
        sum += size(shift * re[last] - re[last - 1], shift * im[last] - im[last - 1]);
        return leading == 0 ? Double.POSITIVE_INFINITY : Math.max(last > 1 ? 1 : 0, sum / leading);
    }

    private static double size(double real, double imaginary) {
        return imaginary == 0 ? Math.abs(real) : Math.hypot(real, imaginary);
    }
}
