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
 * The result of one integration, successful or failed. {@link #of} performs the integration.
 *
 * @param end the last time reached and the state there
 * @param seconds the wall time of the solver's setup and steps, excluding the time spent in observers
 * @param failure the reason why the run ended early, or null if it succeeded
 */
public record Run(
        Point end,
        Statistics statistics,
        double seconds,
        @Nullable IntegrationException failure) {
    public static final String SUCCESS = "success";

    /** A callback that is notified of the start and of each step of a run, and is closed when the run ends. */
    public interface Observer extends Closeable {
        /**
         * Called once before the first step, and after each successful step.
         *
         * @param from the time at the start of the step; in the first call, the initial time
         */
        void observe(double from, Integrator integrator) throws IOException;

        @Override
        default void close() throws IOException {}
    }

    /** Creates the observers of a run. It is called only after the solver has accepted the problem. */
    public interface ObserverFactory {
        List<Observer> open() throws IOException;
    }

    /** A time and the state vector at that time. */
    @SuppressWarnings("ArrayRecordComponent") // Instances are never compared, and the array is not shared.
    public record Point(double time, double[] state) {}

    /**
     * Integrates the problem over its time span and notifies the observers of each step. An
     * {@link IntegrationException} in a step ends the run and is returned in the result instead of being thrown.
     */
    @SuppressWarnings("try") // The resource variable exists only to close the integrator.
    public static Run of(Solver solver, LoadedProblem loaded, ObserverFactory observerFactory) throws IOException {
        long began = System.nanoTime();
        Integrator integrator = solver.start(loaded.problem(), loaded.start());
        try (Closeable unused = () -> release(integrator)) {
            long nanos = System.nanoTime() - began;
            List<Observer> observers = observerFactory.open();
            IntegrationException failure = null;
            try {
                notifyObservers(observers, integrator.time(), integrator);
                while (integrator.time() != loaded.end() && failure == null) {
                    double from = integrator.time();
                    began = System.nanoTime();
                    failure = step(integrator, loaded.end());
                    nanos += System.nanoTime() - began;
                    notifyObservers(failure == null ? observers : List.of(), from, integrator);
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

    /**
     * Solves the problem again from scratch, without observers. Returns the new run if it failed or was faster, and
     * otherwise this run.
     */
    public Run repeatAndKeepFaster(Solver solver, LoadedProblem loaded) throws IOException {
        Run next = of(solver, loaded, List::of);
        return next.failure != null || next.seconds < seconds ? next : this;
    }

    public static void checkRepeat(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("--repeat must be at least 1, not " + count);
        }
    }

    /** Returns "success", or the name of the failure reason in lower case. */
    public String status() {
        return failure == null ? SUCCESS : failure.reason().name().toLowerCase(Locale.ROOT);
    }

    /**
     * Closes the integrator, converting an {@link IllegalStateException} to an {@link IOException} so that the command
     * reports it as an ordinary error.
     */
    private static void release(Integrator integrator) throws IOException {
        try {
            integrator.close();
        } catch (IllegalStateException fault) {
            throw new IOException(fault.getMessage(), fault);
        }
    }

    /** Takes one step toward the end time, and returns the failure, or null if the step succeeded. */
    private static @Nullable IntegrationException step(Integrator integrator, double end) {
        try {
            integrator.stepToward(end);
            return null;
        } catch (IntegrationException failure) {
            return failure;
        }
    }

    private static void notifyObservers(List<Observer> observers, double from, Integrator integrator)
            throws IOException {
        for (Observer observer : observers) {
            observer.observe(from, integrator);
        }
    }
}
