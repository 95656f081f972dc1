package io.eigenstep.benchmarks;

import io.eigenstep.Backend;
import io.eigenstep.Problem;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.work.Workers;
import java.util.function.Supplier;

/** Calls package-private accessors of the solver's API classes, for benchmarks that need what lies behind them. */
final class Internals {
    private Internals() {}

    static ProblemDefinition definition(Problem problem) {
        return (ProblemDefinition) get(Problem.class, "definition", problem);
    }

    /** Starts the worker threads of a backend, as a run does. The caller closes them. */
    static Workers open(Backend backend) {
        return (Workers) ((Supplier<?>) get(Backend.class, "workers", backend)).get();
    }

    private static Object get(Class<?> type, String accessor, Object owner) {
        try {
            java.lang.reflect.Method method = type.getDeclaredMethod(accessor);
            method.setAccessible(true);
            return method.invoke(owner);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot call " + type.getName() + "." + accessor, e);
        }
    }
}
