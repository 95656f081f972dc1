package io.eigenstep.parallel;

import io.eigenstep.IntegrationException;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Many runs of one model, a run to a thread. They {@link Solver#sharingAnalysis share the analysis} of their pattern,
 * and each has the bits that it would have alone. Immutable.
 *
 * <pre>{@code
 * Sweep.of(solver).solveAt(rates, k -> decay(k), 0, new double[] {10}, outcome -> ...);
 * }</pre>
 *
 * <p>Inputs are read, and results handed over, by the caller's thread and in order. Only a few dozen runs for each
 * thread are under way at a time, so memory does not grow with their number. No thread outlives the call. The solver
 * should have the serial backend, since the cores are busy.
 */
public final class Sweep {
    private final Solver solver;
    private final int threads;

    private Sweep(Solver solver, int threads) {
        this.solver = solver;
        this.threads = threads;
    }

    /** A sweep on all cores. */
    public static Sweep of(Solver solver) {
        return new Sweep(solver.sharingAnalysis(), Runtime.getRuntime().availableProcessors());
    }

    /**
     * The same with this many threads, the caller's included.
     *
     * @throws IllegalArgumentException unless the count is from 1 to 32,768
     */
    public Sweep withThreads(int count) {
        ForkJoinBackend.checkThreads(count);
        return new Sweep(solver, count);
    }

    /**
     * Does {@link Solver#solveAt} for the problem of each input. A run that fails, or that is refused with an {@link
     * IllegalArgumentException} by the solver or by {@code problems}, gives an outcome like any other.
     *
     * @param problems is called by several threads at once
     * @throws InterruptedException as {@link #map} does
     */
    public <T> void solveAt(
            Iterable<? extends T> inputs,
            Function<? super T, Problem> problems,
            double start,
            double[] times,
            Consumer<? super Outcome<T>> outcomes)
            throws InterruptedException {
        double[] kept = times.clone();
        this.<T, Outcome<T>>map(
                inputs,
                (shared, input) -> {
                    try {
                        return new Outcome<>(input, shared.solveAt(problems.apply(input), start, kept), null);
                    } catch (IntegrationException | IllegalArgumentException failure) {
                        return new Outcome<>(input, null, failure);
                    }
                },
                outcomes);
    }

    /**
     * Does any job for each input, such as a loop over an {@link io.eigenstep.Integrator}. An exception of a job ends
     * the sweep when its result is due, and passes through, as does one of the inputs or of {@code results}.
     *
     * @param job takes the solver that the runs share; it is called by several threads at once
     * @throws InterruptedException if the caller's thread is interrupted. No run that this has cut short is handed over
     */
    public <T, R> void map(
            Iterable<? extends T> inputs, BiFunction<Solver, ? super T, ? extends R> job, Consumer<? super R> results)
            throws InterruptedException {
        Objects.requireNonNull(job, "job");
        Objects.requireNonNull(results, "results");
        try (OrderedExecutor<R> executor = new OrderedExecutor<>(threads)) {
            for (T input : inputs) {
                executor.add(() -> job.apply(solver, input));
                if (executor.isFull()) {
                    results.accept(executor.next());
                }
            }
            while (!executor.isEmpty()) {
                results.accept(executor.next());
            }
        }
    }
}
