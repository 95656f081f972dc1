package io.eigenstep.cli.run;

import io.eigenstep.IntegrationException;
import io.eigenstep.Integrator;
import io.eigenstep.Solver;
import io.eigenstep.Statistics;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One integration, as it ended.
 *
 * @param seconds the solver's own time, from setting up to the last step, without the observers'
 */
public record Run(
        Point end,
        Statistics statistics,
        double seconds,
        @Nullable IntegrationException failure) {
    public static final String SUCCESS = "success";

    /** Follows a run. */
    public interface Observer extends Closeable {
        /** Called at the start, where {@code from} is the present time, and after each step from {@code from}. */
        void observe(double from, Integrator integrator) throws IOException;

        @Override
        default void close() throws IOException {}
    }

    /** Makes the observers of a run. */
    public interface ObserverFactory {
        List<Observer> open() throws IOException;
    }

    /** A time and the state there. */
    @SuppressWarnings("ArrayRecordComponent")
    public // Never compared or shared.
    record Point(double time, double[] state) {}

    @SuppressWarnings("try")
    public // The resource is only there to be closed.
    static Run of(Solver solver, LoadedProblem loaded, ObserverFactory audience) throws IOException {
        long began = System.nanoTime();
        Integrator integrator = solver.start(loaded.problem(), loaded.start());
        try (Closeable unused = () -> release(integrator)) {
            long nanos = System.nanoTime() - began;
            List<Observer> observers = audience.open();
            IntegrationException failure = null;
            try {
                inform(observers, integrator.time(), integrator);
                while (integrator.time() != loaded.end() && failure == null) {
                    double from = integrator.time();
                    began = System.nanoTime();
                    failure = step(integrator, loaded.end());
                    nanos += System.nanoTime() - began;
                    inform(failure == null ? observers : List.of(), from, integrator);
                }
            } finally {
                for (Observer observer : observers) {
                    observer.close();
                }
            }
            return new Run(
                    new Point(integrator.time(), integrator.state()), integrator.statistics(), nanos / 1e9, failure);
        }
    }

    /** Solves once more, from scratch and unobserved, and returns the faster of the two runs, or a failure. */
    public Run fasterOfAnother(Solver solver, LoadedProblem loaded) throws IOException {
        Run next = of(solver, loaded, List::of);
        return next.failure != null || next.seconds < seconds ? next : this;
    }

    public static void checkRepeat(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("--repeat must be at least 1, not " + count);
        }
    }

    /** "success", or the reason of the failure. */
    public String status() {
        return failure == null ? SUCCESS : failure.reason().name().toLowerCase(Locale.ROOT);
    }

    private static void release(Integrator integrator) throws IOException {
        try {
            integrator.close();
        } catch (IllegalStateException fault) {
            throw new IOException(fault.getMessage(), fault);
        }
    }

    private static @Nullable IntegrationException step(Integrator integrator, double end) {
        try {
            integrator.stepToward(end);
            return null;
        } catch (IntegrationException failure) {
            return failure;
        }
    }

    private static void inform(List<Observer> observers, double from, Integrator integrator) throws IOException {
        for (Observer observer : observers) {
            observer.observe(from, integrator);
        }
    }
}
