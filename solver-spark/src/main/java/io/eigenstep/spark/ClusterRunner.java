package io.eigenstep.spark;

import io.eigenstep.cli.sweep.SweepRunner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Executes the runs of {@code eigenstep sweep} on a Spark cluster. The runs are grouped into batches of growing size.
 * Each batch is one Spark job, whose results the driver collects and writes in order. Spark retries the tasks of a lost
 * executor and keeps one result per task, so every run is written exactly once.
 */
final class ClusterRunner implements SweepRunner {
    /**
     * The runs of a sweep are executed in batches, one Spark job each. A batch is split into at most this many Spark
     * tasks per core, to balance the load when runs differ in duration.
     */
    private static final int TASKS_PER_CORE = 4;

    /**
     * The runs of a sweep are executed in batches, one Spark job each. After a batch that took less than this time, in
     * nanoseconds, the number of runs per batch doubles. Longer batches amortize Spark's scheduling overhead, but lose
     * more work in an interruption.
     *
     * <p>The number also doubles while it is below {@link #TASKS_PER_CORE} runs per core. In both cases,
     * {@link #BATCH_CHARACTERS} and {@link #MAX_BATCH_RUNS} limit the growth.
     */
    private static final long BATCH_NANOS = 5_000_000_000L;

    /**
     * The runs of a sweep are executed in batches of growing size, and the output of a batch must fit in the driver's
     * memory. The number of runs per batch is doubled only if twice the latest batch's output is below this many
     * characters.
     */
    private static final long BATCH_CHARACTERS = 32 << 20;

    /**
     * The runs of a sweep are executed in batches of growing size, one Spark job each. The number of runs per batch is
     * not doubled if it would then exceed this limit.
     */
    private static final int MAX_BATCH_RUNS = 200_000;

    private final Supplier<JavaSparkContext> cluster;
    private @Nullable JavaSparkContext started;

    /**
     * Creates a runner that obtains the Spark context lazily, so that Spark is started only after the command line and
     * the table have been validated.
     */
    ClusterRunner(Supplier<JavaSparkContext> cluster) {
        this.cluster = cluster;
    }

    @Override
    public void run(Spec spec, Iterator<Case> cases, Consumer<Report> reports) throws InterruptedException {
        JavaSparkContext spark = cluster.get();
        started = spark;
        PerExecutor<Job> job = new PerExecutor<>(spark, spec::prepare);
        int size = spark.defaultParallelism();
        while (cases.hasNext()) {
            List<Case> batch = new ArrayList<>();
            while (batch.size() < size && cases.hasNext()) {
                batch.add(cases.next());
            }
            int cores = spark.defaultParallelism();
            long began = System.nanoTime();
            List<Report> done = await(spark.parallelize(batch, Math.min(batch.size(), TASKS_PER_CORE * cores))
                    .map(values -> PerExecutor.unlessInterrupted(job.get().run(values)))
                    .collectAsync());
            boolean quick = System.nanoTime() - began < BATCH_NANOS;
            done.forEach(reports);
            long characters = done.stream()
                    .mapToLong(report -> (long) report.rows().length()
                            + report.events().length()
                            + report.warnings().stream()
                                    .mapToLong(String::length)
                                    .sum())
                    .sum();
            if (2 * characters < BATCH_CHARACTERS
                    && 2 * size <= MAX_BATCH_RUNS
                    && (quick || size < TASKS_PER_CORE * cores)) {
                size *= 2;
            }
        }
    }

    /** Stops the Spark context, if this runner has obtained one. */
    void stop() {
        if (started != null) {
            started.stop();
        }
    }

    /**
     * Waits for the Spark job that executes a batch of runs, and returns their output. An interrupt cancels the job,
     * and the failure of a job is rethrown as an {@link UncheckedIOException}.
     */
    private static List<Report> await(Future<List<Report>> batch) throws InterruptedException {
        try {
            return batch.get();
        } catch (InterruptedException interrupt) {
            batch.cancel(true);
            throw interrupt;
        } catch (ExecutionException e) {
            String cause = String.valueOf(
                            e.getCause() == null ? e : e.getCause().getMessage())
                    .lines()
                    .findFirst()
                    .orElse("");
            throw new UncheckedIOException(
                    new IOException("Spark gave up: " + cause + "; the same command resumes", e));
        }
    }
}
