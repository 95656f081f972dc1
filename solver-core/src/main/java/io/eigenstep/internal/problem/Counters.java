package io.eigenstep.internal.problem;

/** The running totals behind a run's statistics. Only the thread that drives the run writes them. */
public final class Counters {
    public long steps;
    public long helperSteps;
    public int stiffnessIndex;
    public long events;
    public long rejectedSteps;
    public long newtonIterations;
    public long newtonFailures;
    public long rhsEvaluations;
    public long jacobians;
    public long replacedJacobians;
    public long factorizations;
    public long factorizationRounds;
}
