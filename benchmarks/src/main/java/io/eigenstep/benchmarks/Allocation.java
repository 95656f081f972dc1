package io.eigenstep.benchmarks;

import com.sun.management.ThreadMXBean;
import io.eigenstep.Integrator;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.problems.TestProblem;
import java.lang.management.ManagementFactory;
import java.util.List;

/** Counts the bytes that steps and restarts allocate on one thread, on problems whose solutions oscillate for ever. */
final class Allocation {
    /** An end time that the runs never reach. */
    private static final double FAR_AWAY = 1e15;

    private static final int STEPS = 1000;
    private static final int RESTARTS = 10;

    private Allocation() {}

    static Table table() {
        Table table = new Table(
                "problem", "unknowns", "method", Table.count(STEPS) + " steps", "a restart and its first step");
        for (String name : List.of("orego", "brusselator-2d")) {
            Problem problem = TestProblem.named(name).problem();
            for (Method method : List.of(Method.mrk(), Method.bdf())) {
                Solver solver =
                        Solver.builder().method(method).tolerances(1e-6, 1e-6).build();
                try (Integrator run = solver.start(problem, 0)) {
                    long steps = bytes(STEPS, () -> run.stepToward(FAR_AWAY));
                    long restarts = bytes(RESTARTS, () -> {
                        run.restart();
                        run.stepToward(FAR_AWAY);
                    });
                    table.row(
                            name,
                            Table.count(problem.size()),
                            Table.code(method.name()),
                            Table.count(steps),
                            Table.count(restarts / RESTARTS));
                }
            }
        }
        return table;
    }

    /**
     * Returns the bytes allocated by the given number of calls of an action. The result is the least of five such
     * counts, which leaves out what the first calls and the JVM itself allocate.
     */
    private static long bytes(int calls, Runnable action) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int pass = 0; pass < 5; pass++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int call = 0; call < calls; call++) {
                action.run();
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        return least;
    }
}
