package io.eigenstep.internal.driver;

import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.tolerance.AbsoluteTolerance;
import io.eigenstep.internal.tolerance.AutomaticTolerance;
import io.eigenstep.internal.tolerance.RoundoffFloor;
import java.util.Arrays;

/**
 * Creates the {@link AbsoluteTolerance} of a problem from the user's choice: one value for all components, one value
 * per component, or automatic scaling.
 */
public final class AbsoluteTolerances {
    private AbsoluteTolerances() {}

    /**
     * Returns a constant absolute tolerance that is equal for all components.
     *
     * @throws IllegalArgumentException if the value is 0 and some component starts at 0
     */
    public static AbsoluteTolerance uniform(double value, ProblemDefinition problem) {
        double[] repeated = new double[problem.size()];
        Arrays.fill(repeated, value);
        return perComponent(repeated, problem);
    }

    /**
     * Returns the default absolute tolerances, which follow the magnitude of the solution; see
     * {@link AutomaticTolerance}.
     *
     * @param relative the relative tolerance
     * @param isAdaptive false for a fixed step size, with which no relative accuracy can be enforced
     */
    public static AbsoluteTolerance automatic(double relative, ProblemDefinition problem, boolean isAdaptive) {
        RoundoffFloor floor = new RoundoffFloor(
                problem.initialState,
                problem.mass == null ? null : problem.mass.matrix(),
                problem.algebraicComponents(),
                problem.indices);
        return new AutomaticTolerance(relative, floor, isAdaptive ? problem.selfAmplifying : new int[0]);
    }

    /**
     * Returns constant absolute tolerances, one per component. The array is not copied.
     *
     * @throws IllegalArgumentException if the array has the wrong length, or a component that starts at 0 has the
     *     tolerance 0
     */
    public static AbsoluteTolerance perComponent(double[] values, ProblemDefinition problem) {
        Arguments.requireLength(values.length, problem.size(), "the list of absolute tolerances");
        double[] state = problem.initialState;
        for (int i = 0; i < state.length; i++) {
            if (state[i] == 0 && values[i] == 0) {
                throw Arguments.illegalArgument(
                        "%s starts at 0 and its absolute tolerance is 0, so no error would be allowed in it;"
                                + " give it a positive absolute tolerance",
                        problem.name(i));
            }
        }
        return AbsoluteTolerance.fixed(values);
    }
}
