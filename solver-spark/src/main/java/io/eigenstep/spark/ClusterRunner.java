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
 * Does the runs of the sweep command in batches, each a Spark job that the driver collects and writes in order. Spark
 * repeats the tasks of a lost executor and keeps one result of each, so every run is written once.
 */
final class ClusterRunner implements SweepRunner {
    /** Enough to even out runs of different lengths. */
    private static final int TASKS_PER_CORE = 4;

    /** A batch grows until it takes this long, which hides its scheduling and bounds what an interruption loses. */
    private static final long BATCH_NANOS = 5_000_000_000L;

    /** It also has to fit in the driver. */
    private static final long BATCH_CHARACTERS = 32 << 20;

    private static final int MOST_RUNS = 200_000;

    private final Supplier<JavaSparkContext> cluster;
    private @Nullable JavaSparkContext started;

    /** The cluster is asked for only once the command line and the table have been found sound. */
    ClusterRunner(Supplier<JavaSparkContext> cluster) {
        this.cluster = cluster;
    }

    @Override
    public void run(Spec order, Iterator<Case> cases, Consumer<Report> reports) throws InterruptedException {
        JavaSparkContext spark = cluster.get();
        started = spark;
        PerExecutor<Job> job = new PerExecutor<>(spark, order::prepare);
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
                    .mapToLong(report ->
                            (long) report.rows().length() + report.events().length())
                    .sum();
            if (2 * characters < BATCH_CHARACTERS
                    && 2 * size <= MOST_RUNS
                    && (quick || size < TASKS_PER_CORE * cores)) {
                size *= 2;
            }
        }
    }

    /** Stops the cluster's context, if it has been asked for. */
    void stop() {
        if (started != null) {
            started.stop();
        }
    }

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
