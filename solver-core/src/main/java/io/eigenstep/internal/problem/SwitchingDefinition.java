package io.eigenstep.internal.problem;

import io.eigenstep.Switching;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The internal form of a problem's {@link Switching}. */
public final class SwitchingDefinition {
    public final Switching switches;

    private final Function<Switching.Steps, ProblemDefinition> equations;

    /** The problem's Jacobian at the time the switches were declared, which that of the equations replaces. */
    private final ProblemDefinition.@Nullable Jacobian replacedJacobian;

    /**
     * Declares switches for a problem.
     *
     * @param equations calls {@link Switching#equations}, and unwraps the result
     */
    public SwitchingDefinition(
            ProblemDefinition problem, Switching switches, Function<Switching.Steps, ProblemDefinition> equations) {
        this.switches = switches;
        this.equations = equations;
        this.replacedJacobian = problem.jacobian;
    }

    /**
     * Returns a copy of the problem whose f and Jacobian read the given step functions. A Jacobian that the user
     * supplied after the switches is kept.
     */
    public ProblemDefinition bind(ProblemDefinition problem, Switching.Steps steps) {
        ProblemDefinition switched = equations.apply(steps);
        Arguments.requireLength(switched.size(), problem.size(), "the state of the switching equations");
        ProblemDefinition bound = new ProblemDefinition(problem);
        bound.rightHandSide = switched.rightHandSide;
        if (!hasOwnJacobian(problem)) {
            bound.jacobian = switched.jacobian;
            bound.pattern = switched.pattern == null ? problem.pattern : switched.pattern;
        }
        return bound;
    }

    /** Returns true if the Jacobian of a run includes the derivatives of the step functions, as sliding requires. */
    public boolean allowsSliding(ProblemDefinition problem) {
        return switches.allowsSliding() && !hasOwnJacobian(problem);
    }

    @SuppressWarnings("ReferenceEquality") // Any later call that supplies a Jacobian creates a new object.
    private boolean hasOwnJacobian(ProblemDefinition problem) {
        return problem.jacobian != replacedJacobian;
    }
}
