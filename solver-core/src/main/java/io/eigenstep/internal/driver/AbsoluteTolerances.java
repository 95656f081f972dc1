package io.eigenstep.internal.driver;

import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.tolerance.AbsoluteTolerance;
import io.eigenstep.internal.tolerance.AutomaticTolerance;
import java.util.Arrays;

/** Fits the user's choice of absolute tolerances to a problem. */
public final class AbsoluteTolerances {
    private AbsoluteTolerances() {}

    public static AbsoluteTolerance uniform(double value, ProblemDefinition problem) {
        double[] repeated = new double[problem.size()];
        Arrays.fill(repeated, value);
        return listed(repeated, problem);
    }

    public static AbsoluteTolerance automatic(double relative, ProblemDefinition problem, boolean mayLackJacobian) {
        AutomaticTolerance tolerance = new AutomaticTolerance(
                        relative, problem.initialState.clone(), problem.order, problem.nonNegative)
                .withAlgebraic(problem.algebraicComponents(), problem.indices);
        // Amounts have a floor of their own.
        return mayLackJacobian || problem.nonNegative.length == problem.size()
                ? tolerance
                : tolerance.withLocalScales();
    }

    public static AbsoluteTolerance listed(double[] values, ProblemDefinition problem) {
        Arguments.requireLength(values.length, problem.size(), "the list of absolute tolerances");
        double[] state = problem.initialState;
        for (int i = 0; i < state.length; i++) {
            if (state[i] == 0 && values[i] == 0) {
                throw Arguments.refusal(
                        "%s starts at 0 and its absolute tolerance is 0, so no error would be allowed in it;"
                                + " give it a positive absolute tolerance",
                        problem.name(i));
            }
        }
        return AbsoluteTolerance.fixed(values);
    }
}
