package io.eigenstep.parallel;

import io.eigenstep.IntegrationException;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A parallel parameter sweep: many integrations of one model, each running on a single thread. The runs
 * {@link Solver#sharingAnalysis share the symbolic analysis} of their sparsity pattern, and each result is bitwise
 * identical to that of the same run on its own. Instances are immutable.
 *
 * <pre>{@code
 * Sweep.of(solver).solveAt(rates, k -> decay(k), 0, new double[] {10}, outcome -> ...);
 * }</pre>
 *
 * <p>The calling thread reads the inputs and delivers the results, in input order. Only a few dozen runs per thread are
 * pending at a time, so memory use does not grow with the number of inputs. All threads that a call starts end before
 * it returns. The solver should use the serial backend, because the sweep already occupies the cores.
 */
public final class Sweep {
    private final Solver solver;
    private final int threads;

    private Sweep(Solver solver, int threads) {
        this.solver = solver;
        this.threads = threads;
    }

    /**
     * Creates a sweep that uses one thread for each available processor.
     *
     * @param solver the solver to use for every run
     * @return the sweep
     */
    public static Sweep of(Solver solver) {
        return new Sweep(solver.sharingAnalysis(), Runtime.getRuntime().availableProcessors());
    }

    /**
     * Returns a copy of this sweep that uses the given number of threads.
     *
     * @param count the number of threads, including the calling thread
     * @return the new sweep; this one is unchanged
     * @throws IllegalArgumentException if {@code count} is not between 1 and 32,768
     */
    public Sweep withThreads(int count) {
        ForkJoinBackend.checkThreads(count);
        return new Sweep(solver, count);
    }

    /**
     * Solves the problem of each input with {@link Solver#solveAt}, in parallel, and delivers the outcomes in input
     * order.
     *
     * <p>A failed run does not end the sweep: an {@link IntegrationException} or {@link IllegalArgumentException} from
     * the solver or from {@code problems} is delivered as a failed {@link Outcome}. Any other exception ends the sweep
     * and propagates to the caller. A successful run can have {@link Outcome#warnings() warnings}.
     *
     * @param <T> the type of the inputs
     * @param inputs the inputs, such as parameter values; iterated once, on the calling thread
     * @param problems creates the problem for an input; called concurrently from several threads
     * @param start the start time of every run
     * @param times the output times of every run, strictly monotonic and leading away from {@code start}; the array is
     *     copied
     * @param outcomes receives the outcome of each run, on the calling thread
     * @throws InterruptedException if the calling thread is interrupted; no outcome of a run that the interrupt aborted
     *     is delivered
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
     * Runs an arbitrary job for each input, in parallel, and delivers the results in input order. A job might, for
     * example, advance an {@link io.eigenstep.Integrator} in a loop.
     *
     * <p>If a job throws an exception, the results of the earlier inputs are delivered first; then the sweep ends and
     * the exception propagates to the caller. An exception from {@code inputs} or {@code results} ends the sweep at
     * once and also propagates.
     *
     * @param <T> the type of the inputs
     * @param <R> the type of the results
     * @param inputs the inputs; iterated once, on the calling thread
     * @param job computes a result from the sweep's shared solver and one input; called concurrently from several
     *     threads
     * @param results receives each result, on the calling thread
     * @throws InterruptedException if the calling thread is interrupted; no result of a job that the interrupt aborted
     *     is delivered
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
