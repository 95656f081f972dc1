package io.eigenstep.internal.problem;

/**
 * The mutable work counters of a run, from which the public {@code Statistics} are copied. Only the thread that drives
 * the run writes them.
 */
public final class Counters {
    public long steps;
    /**
     * The number of accepted steps not taken by the method's own formula, such as the starting steps of a fixed-step
     * run.
     */
    public long helperSteps;
    /**
     * How far the generalized BDF method has switched from non-stiff to stiff formulas: 0 for Adams formulas, and at
     * most the order of the equations. It is 0 for all other methods, and is unrelated to the index of a DAE.
     */
    public int stiffnessIndex;

    public long events;
    public long rejectedSteps;
    public long newtonIterations;
    public long newtonFailures;
    public long rhsEvaluations;
    public long jacobians;
    /**
     * The number of user-supplied Jacobians that were replaced by finite differences, because they were not finite or
     * disagreed with f.
     */
    public long replacedJacobians;
    /**
     * The number of matrix factorizations. Each of a multistage method's decoupled linear systems is counted
     * separately.
     */
    public long factorizations;
    /**
     * The number of linear solver setups, in CVODE's sense. One setup factorizes the matrices of all the decoupled
     * linear systems in use.
     */
    public long factorizationRounds;
}
