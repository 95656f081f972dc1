package io.eigenstep.cli.output;

import io.eigenstep.Statistics;
import java.util.function.ToLongFunction;

/**
 * The work counters of {@link Statistics} that can be summed over the runs of a sweep, each with its key in JSON
 * output.
 */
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

    @SuppressWarnings("ImmutableEnumChecker") // The field only holds a stateless method reference.
    private final ToLongFunction<Statistics> getter;

    WorkCounter(String key, ToLongFunction<Statistics> getter) {
        this.key = key;
        this.getter = getter;
    }

    public long of(Statistics work) {
        return getter.applyAsLong(work);
    }
}
