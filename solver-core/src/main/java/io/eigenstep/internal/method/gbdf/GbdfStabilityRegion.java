package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.formula.Polynomial;
import io.eigenstep.internal.formula.SchurCohn;
import io.eigenstep.internal.method.mrk.StabilityLimitDetector;
import java.util.stream.IntStream;

/**
 * The linear stability region of a stiff {@link GbdfFormula} at a constant step size, for equations of order 1 or 2.
 * Immutable.
 *
 * <p>The test equation of order 1 is y′ = λy. That of order 2 is y″ = 2 Re λ y′ − |λ|²y, whose eigenvalues are λ and
 * its conjugate. The formula turns each derivative in the test equation into a linear combination of step values, and
 * the weights of these give the characteristic polynomial.
 */
final class GbdfStabilityRegion implements StabilityLimitDetector.Region {
    /**
     * Entry [r][i] is the weight of the value i steps before the new one in the term of the test equation that contains
     * y⁽ʳ⁾, for h = 1.
     */
    private final double[][] weights;

    /**
     * Creates the region of one formula.
     *
     * @param index the stiffness index {@link GbdfFormula#index}, from 1 to {@code equationOrder}
     */
    GbdfStabilityRegion(int equationOrder, int index, int order) {
        int steps = order + index - 1;
        boolean integratesY = index < equationOrder;
        this.weights = new double[equationOrder + 1][order + equationOrder];
        for (int i = 0; i <= steps; i++) {
            Polynomial basis = lagrangeBasis(steps, i);
            for (int r = 0; r <= equationOrder; r++) {
                double weight = GbdfFormula.differentiated(basis, r - (equationOrder - index))
                        .at(0);
                weights[r][i] += weight;
                if (integratesY && r > 0) {
                    // Integrating y′ gives only the change of y over a step. So the test equation at the start of the
                    // step is subtracted from that at its end.
                    weights[r][i + 1] -= weight;
                }
            }
        }
    }

    /** Returns the polynomial of the given degree that is 1 at −i and 0 at the other integers from −degree to 0. */
    private static Polynomial lagrangeBasis(int degree, int i) {
        Polynomial vanishing = Polynomial.withRoots(IntStream.rangeClosed(0, degree)
                .filter(k -> k != i)
                .mapToDouble(k -> -k)
                .toArray());
        return vanishing.times(new Polynomial(1 / vanishing.at(-i)));
    }

    @Override
    public boolean rootsAreWithin(double radius, double x, double y, double[] re, double[] im) {
        int degree = weights[0].length - 1;
        boolean firstOrder = weights.length == 2;
        for (int i = 0; i <= degree; i++) {
            re[degree - i] = firstOrder
                    ? weights[1][i] - x * weights[0][i]
                    : weights[2][i] - 2 * x * weights[1][i] + (x * x + y * y) * weights[0][i];
            im[degree - i] = firstOrder ? -y * weights[0][i] : 0;
        }
        // Divide by the leading coefficient, and divide the roots by the radius.
        double leadingRe = re[degree];
        double leadingIm = im[degree];
        double scale = 1 / (leadingRe * leadingRe + leadingIm * leadingIm);
        for (int k = degree; k >= 0; k--) {
            double real = scale * (re[k] * leadingRe + im[k] * leadingIm);
            im[k] = scale * (im[k] * leadingRe - re[k] * leadingIm);
            re[k] = real;
            scale /= radius;
        }
        return SchurCohn.rootsAreInUnitDisk(degree, re, im);
    }
}
