package io.eigenstep.cli.output;

import io.eigenstep.Statistics;
import java.util.function.ToLongFunction;

/** The counts of work that add up over the runs of a sweep, with their keys in JSON. */
public enum WorkCounter {
    STEPS("steps", Statistics::steps),
    REJECTED_STEPS("rejectedSteps", Statistics::rejectedSteps),
    HELPER_STEPS("helperSteps", Statistics::helperSteps),
    NEWTON_ITERATIONS("newtonIterations", Statistics::newtonIterations),
    NEWTON_FAILURES("newtonFailures", Statistics::newtonFailures),
    RHS_EVALUATIONS("rhsEvaluations", Statistics::rhsEvaluations),
    JACOBIANS("jacobians", Statistics::jacobians),
    REPLACED_JACOBIANS("replacedJacobians", Statistics::replacedJacobians),
    FACTORIZATIONS("factorizations", Statistics::factorizations),
    FACTORIZATION_ROUNDS("factorizationRounds", Statistics::factorizationRounds),
    LINEAR_ITERATIONS("linearIterations", Statistics::linearIterations),
    EVENTS("events", Statistics::events);

    public final String key;

    @SuppressWarnings("ImmutableEnumChecker") // A getter.
    private final ToLongFunction<Statistics> getter;

    WorkCounter(String key, ToLongFunction<Statistics> getter) {
        this.key = key;
        this.getter = getter;
    }

    public long of(Statistics work) {
        return getter.applyAsLong(work);
    }
}
