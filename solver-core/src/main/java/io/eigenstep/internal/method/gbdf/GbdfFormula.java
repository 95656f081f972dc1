package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.formula.Polynomial;
import io.eigenstep.internal.step.OrderController;
import java.util.stream.IntStream;

/**
 * The formula of stiffness index j and order p, for equations of order d.
 *
 * <p>A polynomial of degree k = p + j − 1 passes through the values of v = y⁽ᵈ⁻ʲ⁾ at the new point and k old ones, and
 * its derivative of order j is f at the new point. The other derivatives of y come from differentiating it, or from
 * integrating it over the step. With x in steps from the new point, a change of the new v adds a multiple of
 *
 * <pre>ℓ(x) = Π (1 + x/i),    i = 1..k,</pre>
 *
 * and everything here is a derivative or an integral of ℓ. Index 0 is direct Adams integration, and j = d = 1 is BDF.
 * Nobody changes the arrays.
 */
final class GbdfFormula {
    final int index;
    final int order;
    /** The change of the polynomial for y⁽ᵈ⁻¹⁾, when its new value changes by 1. */
    final Polynomial correction;
    /** The change of each derivative y⁽ʳ⁾ with it, over hᵈ⁻¹⁻ʳ, at the new point and at the old one. */
    final double[] lifts;

    final double[] gaps;
    /**
     * The local error in y⁽ᵈ⁻¹⁾ over its backward difference of order p + 1. For j > 0 it is the paper's δ(j, k + 1).
     */
    final double errorConstant;

    GbdfFormula(int equationOrder, int index, int order) {
        int steps = order + index - 1;
        Polynomial vanishing = Polynomial.withRoots(
                IntStream.rangeClosed(1, steps).mapToDouble(i -> -i).toArray());
        double unit = differentiated(vanishing, index - 1).at(0);
        Polynomial basis = vanishing.times(new Polynomial(1 / unit));
        this.index = index;
        this.order = order;
        this.correction = differentiated(basis, index - 1);
        this.lifts = new double[equationOrder];
        this.gaps = new double[equationOrder];
        for (int r = 0; r < equationOrder; r++) {
            Polynomial change = differentiated(basis, r - (equationOrder - index));
            lifts[r] = change.at(0);
            gaps[r] = r > equationOrder - index ? change.at(-1) : 0;
        }
        Polynomial error = vanishing.times(new Polynomial(0, 1 / OrderController.factorial(steps + 1)));
        this.errorConstant =
                Math.abs(differentiated(error, index == 0 ? -1 : index).at(0));
    }

    /** So many times; a negative count integrates from the old point. */
    private static Polynomial differentiated(Polynomial polynomial, int count) {
        Polynomial result = polynomial;
        for (int k = 0; k < Math.abs(count); k++) {
            result = count > 0 ? result.derivative() : result.integralFrom(-1);
        }
        return result;
    }

    /** Writes the κᵣ for a step of the given length and sign. */
    void scaleLifts(double signedStep, double[] scaled) {
        double power = 1;
        for (int r = lifts.length - 1; r >= 0; r--) {
            scaled[r] = lifts[r] * power;
            power *= signedStep;
        }
    }

    /** The backward difference of order p + 1 of y⁽ᵈ⁻¹⁾, over the correction. */
    double differencePerCorrection() {
        return OrderController.factorial(order) * correction.coefficient(order);
    }
}
