package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.formula.Polynomial;
import io.eigenstep.internal.step.StepAndOrderController;
import java.util.stream.IntStream;

/**
 * The coefficients of the GBDF formula of stiffness index j and order p, for equations y⁽ᵈ⁾ = f of order d.
 *
 * <p>A polynomial of degree k = p + j − 1 interpolates v = y⁽ᵈ⁻ʲ⁾ at the new point and at k previous points, and its
 * derivative of order j is required to equal f at the new point. The other derivatives of y are obtained by
 * differentiating the polynomial, or by integrating it over the step. With x the time from the new point in units of
 * the step size, a change of the new value of v changes the polynomial by a multiple of
 *
 * <pre>ℓ(x) = Π (1 + x/i),    i = 1..k,</pre>
 *
 * <p>so all coefficients in this class come from derivatives or integrals of ℓ. Index 0 is direct Adams integration,
 * and j = d = 1 is BDF. The arrays must not be modified.
 */
final class GbdfFormula {
    /** The stiffness index j, from 0 to the order d of the equations. The formula interpolates y⁽ᵈ⁻ʲ⁾. */
    final int index;

    final int order;
    /**
     * The corrector polynomial: the change in the polynomial for y⁽ᵈ⁻¹⁾ when the value of y⁽ᵈ⁻¹⁾ at the new point
     * changes by 1. Its argument is the time from the new point, in units of the step size.
     */
    final Polynomial correction;
    /**
     * For r = 0 to d − 1, the change in y⁽ʳ⁾ at the new point when y⁽ᵈ⁻¹⁾ changes there by 1, divided by hᵈ⁻¹⁻ʳ. These
     * are the factors κᵣ for h = 1.
     */
    final double[] unitKappas;

    /**
     * For r = 0 to d − 1, the change in the polynomial for y⁽ʳ⁾ at the start of the step when y⁽ᵈ⁻¹⁾ changes by 1 at
     * the new point, divided by hᵈ⁻¹⁻ʳ. It is nonzero only for the derivatives that the formula obtains by
     * differentiation.
     */
    final double[] jumps;
    /**
     * The ratio of the local error in y⁽ᵈ⁻¹⁾ to the backward difference of y⁽ᵈ⁻¹⁾ of order p + 1. For a stiffness index
     * j &gt; 0 it is δ(j, k + 1) of Suleiman (1993).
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
        this.unitKappas = new double[equationOrder];
        this.jumps = new double[equationOrder];
        for (int r = 0; r < equationOrder; r++) {
            Polynomial change = differentiated(basis, r - (equationOrder - index));
            unitKappas[r] = change.at(0);
            jumps[r] = r > equationOrder - index ? change.at(-1) : 0;
        }
        Polynomial error = vanishing.times(new Polynomial(0, 1 / StepAndOrderController.factorial(steps + 1)));
        this.errorConstant =
                Math.abs(differentiated(error, index == 0 ? -1 : index).at(0));
    }

    /**
     * Returns the polynomial differentiated {@code count} times. For a negative count, returns it integrated −count
     * times from the start of the step, x = −1.
     */
    private static Polynomial differentiated(Polynomial polynomial, int count) {
        Polynomial result = polynomial;
        for (int k = 0; k < Math.abs(count); k++) {
            result = count > 0 ? result.derivative() : result.integralFrom(-1);
        }
        return result;
    }

    /**
     * Computes the factors κᵣ, r = 0 to d − 1, for a given step size: a correction δ of y⁽ᵈ⁻¹⁾ at the new point changes
     * y⁽ʳ⁾ by κᵣδ.
     *
     * @param signedStep the step size, negative for integration backwards in time
     * @param scaled receives the factors
     */
    void computeKappas(double signedStep, double[] scaled) {
        double power = 1;
        for (int r = unitKappas.length - 1; r >= 0; r--) {
            scaled[r] = unitKappas[r] * power;
            power *= signedStep;
        }
    }

    /** Returns the ratio of the backward difference of y⁽ᵈ⁻¹⁾ of order p + 1 to the correction of y⁽ᵈ⁻¹⁾ in a step. */
    double differencePerCorrection() {
        return StepAndOrderController.factorial(order) * correction.coefficient(order);
    }
}
