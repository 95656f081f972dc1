package io.eigenstep.internal.driver;

import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.tolerance.AbsoluteTolerance;
import io.eigenstep.internal.tolerance.AutomaticTolerance;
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
     * @param mayLackJacobian whether the method may take steps without a Jacobian, in which case the tolerances cannot
     *     use the coupling between components
     */
    public static AbsoluteTolerance automatic(double relative, ProblemDefinition problem, boolean mayLackJacobian) {
        AutomaticTolerance tolerance = new AutomaticTolerance(
                        relative, problem.initialState.clone(), problem.order, problem.nonNegative)
                .withAlgebraic(problem.algebraicComponents(), problem.indices);
        // Local scales use the Jacobian to keep the tolerance of a small component from being raised by unrelated large
        // ones. They are not needed if all components are declared non-negative, because the lower bound on the
        // tolerance of such a component already follows the smallest nonzero initial value.
        return mayLackJacobian || problem.nonNegative.length == problem.size()
                ? tolerance
                : tolerance.withLocalScales();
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
