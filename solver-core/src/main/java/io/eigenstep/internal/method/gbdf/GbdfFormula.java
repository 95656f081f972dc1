package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.formula.Polynomial;
import io.eigenstep.internal.step.StepAndOrderController;
import java.util.stream.IntStream;

/**
 * The coefficients of a generalized backward differentiation formula (GBDF) of order p, for equations y⁽ᵈ⁾ = f of order
 * d. The stiffness index j, from 0 to d, selects the derivative v = y⁽ᵈ⁻ʲ⁾ that the formula interpolates. Index 0 is
 * direct Adams integration, and j = d = 1 is BDF.
 *
 * <p>A polynomial of degree k = p + j − 1 interpolates v at the new point and at k previous points. Its derivative of
 * order j is required to equal f at the new point. The other derivatives of y are obtained by differentiating the
 * polynomial, or by integrating it over the step.
 *
 * <p>Let x be the time from the new point, in units of the step size. A change of the new value of v changes the
 * polynomial by a multiple of
 *
 * <pre>ℓ(x) = Π (1 + x/i),    i = 1..k,</pre>
 *
 * <p>so all coefficients in this class come from derivatives or integrals of ℓ. The arrays must not be modified.
 */
final class GbdfFormula {
    /**
     * The stiffness index j of Suleiman (1993), which is unrelated to the index of a DAE. For equations y⁽ᵈ⁾ = f, the
     * formula interpolates y⁽ᵈ⁻ʲ⁾ and differentiates that polynomial j times to match f. Index 0 gives the non-stiff
     * Adams formulas, and the indices 1 to d give stiff formulas.
     */
    final int index;

    final int order;
    /**
     * The corrector polynomial. For equations y⁽ᵈ⁾ = f, it is the change in the polynomial for y⁽ᵈ⁻¹⁾ when the value of
     * y⁽ᵈ⁻¹⁾ at the new point changes by 1. Its argument is the time from the new point, in units of the step size.
     */
    final Polynomial correction;
    /**
     * The factors that spread a correction over the state y, y′, …, y⁽ᵈ⁻¹⁾ of equations of order d, for h = 1. If
     * y⁽ᵈ⁻¹⁾ changes by 1 at the new point, y⁽ʳ⁾ changes there by hᵈ⁻¹⁻ʳ times entry r; see {@link #computeKappas}.
     */
    final double[] unitKappas;

    /**
     * The discontinuities that a correction causes at the start of the step. For equations y⁽ᵈ⁾ = f, let y⁽ᵈ⁻¹⁾ change
     * by 1 at the new point. Entry r is then the change in the polynomial for y⁽ʳ⁾ at the start of the step, divided by
     * hᵈ⁻¹⁻ʳ. It is nonzero only for the derivatives that the formula obtains by differentiation.
     */
    final double[] jumps;
    /**
     * The error constant for y⁽ᵈ⁻¹⁾, the highest derivative in the state of equations of order d. The local error in
     * y⁽ᵈ⁻¹⁾ is this multiple of its backward difference of order {@code order + 1}. For a stiff formula with k steps
     * and {@link #index} j &gt; 0, this is the constant δ(j, k + 1) of Suleiman (1993).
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
    static Polynomial differentiated(Polynomial polynomial, int count) {
        Polynomial result = polynomial;
        for (int k = 0; k < Math.abs(count); k++) {
            result = count > 0 ? result.derivative() : result.integralFrom(-1);
        }
        return result;
    }

    /**
     * Computes the factors κᵣ that spread a correction over the state y, y′, …, y⁽ᵈ⁻¹⁾ of equations of order d. A
     * correction δ of y⁽ᵈ⁻¹⁾ at the new point changes y⁽ʳ⁾ by κᵣδ.
     *
     * @param signedStep the step size, negative for integration backwards in time
     * @param scaled receives the factors, for r = 0 to d − 1
     */
    void computeKappas(double signedStep, double[] scaled) {
        double power = 1;
        for (int r = unitKappas.length - 1; r >= 0; r--) {
            scaled[r] = unitKappas[r] * power;
            power *= signedStep;
        }
    }

    /**
     * Returns the factor that converts a step's correction (new value minus prediction) into the backward difference of
     * order {@code order + 1}. Both refer to the highest derivative in the state.
     */
    double differencePerCorrection() {
        return StepAndOrderController.factorial(order) * correction.coefficient(order);
    }
}
