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
    /** The current stiffness index of the GBDF method; 0 for all other methods. */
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
    /** The number of factorizations of individual blocks of the iteration matrix. */
    public long factorizations;
    /** The number of linear solver setups, in CVODE's sense. One setup factorizes all the blocks in use. */
    public long factorizationRounds;
}
