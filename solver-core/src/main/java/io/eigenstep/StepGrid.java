package io.eigenstep;

import io.eigenstep.internal.formula.contractivity.SandFormula;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;

/** Checks the step ratios that a user gives for a variable-step formula, and converts them to grid points. */
final class StepGrid {
    private StepGrid() {}

    /**
     * Returns the {@code steps + 1} grid points, oldest first, for the given step ratios, or for equal steps if there
     * are no ratios. The newest step runs from 0 to 1.
     *
     * @throws IllegalArgumentException if the number of ratios is neither 0 nor {@code steps - 1}, or a ratio is not
     *     between 1e-3 and 1e3
     */
    static double[] of(int steps, double[] stepRatios) {
        Arguments.require(
                stepRatios.length == 0 || stepRatios.length == steps - 1,
                "a formula of %d steps takes %d step ratios or none, not %d",
                steps,
                steps - 1,
                stepRatios.length);
        double[] ratios = new double[steps - 1];
        Arrays.setAll(ratios, j -> stepRatios.length == 0 ? 1 : stepRatios[j]);
        for (double ratio : ratios) {
            Arguments.require(ratio >= 1e-3 && ratio <= 1e3, "a step ratio must be from 1e-3 to 1e3, not %s", ratio);
        }
        return SandFormula.grid(ratios);
    }
}
