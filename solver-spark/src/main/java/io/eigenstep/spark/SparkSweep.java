package io.eigenstep.spark;

import io.eigenstep.IntegrationException;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.models.Model;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A parameter sweep for use in a Spark program: solves one model file for many sets of parameter or initial values.
 * Each executor compiles the model once. Instances are immutable.
 *
 * <pre>{@code
 * SparkSweep sweep = SparkSweep.of(Path.of("enzyme.net"), () -> Solver.builder().build());
 * JavaRDD<SweepRow> rows = sweep.solveAt(sets, 0, 600);
 * }</pre>
 */
public final class SparkSweep {
    /**
     * A serializable factory for the solver. It is sent to the executors because a {@link Solver} is not serializable.
     */
    @FunctionalInterface
    public interface SolverFactory extends Serializable {
        /**
         * Creates the solver for the runs of a sweep. This method is called on each executor, and on the driver to
         * validate the model. The solver should use the serial backend, because Spark already runs a task on every
         * core.
         *
         * @return the solver
         */
        Solver create();
    }

    private final String name;
    private final byte[] content;
    private final Model model;
    private final SolverFactory solvers;

    private SparkSweep(String name, byte[] content, SolverFactory solvers) throws IOException {
        this.name = name;
        this.content = content;
        this.model = Model.parse(name, content);
        this.solvers = solvers;
    }

    /**
     * Creates a sweep from a model file. The file is read on the driver, so the executors need no access to it.
     *
     * @param file a model file in a format that {@link Model#read} accepts
     * @param solvers creates the solver for the runs
     * @return the sweep
     * @throws IOException if the file cannot be read, or does not contain a model that can be solved
     */
    public static SparkSweep of(Path file, SolverFactory solvers) throws IOException {
        return new SparkSweep(file.toString(), Files.readAllBytes(file), solvers);
    }

    /**
     * Returns the model as parsed on the driver, which provides the names of the states and observables and the file's
     * own time span.
     *
     * @return the model, with the file's own parameter values
     */
    public Model model() {
        return model;
    }

    /**
     * Solves the model once for each set of values, as {@link Solver#solveAt} does, and returns one row per run and
     * output time.
     *
     * <p>The rows are ordered by set, and within a run by output time. A failed run has a row for each output time that
     * it reached and a row for the point where it ended. A run whose values are rejected has a single row, with the
     * status {@code refused}.
     *
     * <p>Like any Spark transformation, the runs are evaluated lazily. However, Spark counts the sets immediately, in
     * order to number them.
     *
     * @param sets one map per run, from names to parameter or initial values, as accepted by {@link Model#with}
     * @param start the initial time of every run
     * @param times the output times, strictly increasing or strictly decreasing away from {@code start}. The first may
     *     equal {@code start}, and the last is the end time. The array is copied.
     * @return the rows of all runs
     * @throws IllegalArgumentException if the times are empty, not finite or out of order, or if the solver rejects the
     *     model with the file's own values
     */
    public JavaRDD<SweepRow> solveAt(JavaRDD<? extends Map<String, Double>> sets, double start, double... times) {
        checkTimes(start, times);
        solvers.create().start(model.problem(), start).close();
        PerExecutor<Runner> runner = new PerExecutor<>(
                JavaSparkContext.fromSparkContext(sets.context()),
                runnerFactory(name, content, solvers, start, times.clone()));
        return sets.zipWithIndex()
                .flatMap(set -> PerExecutor.unlessInterrupted(runner.get().rows(set._2() + 1, set._1()))
                        .iterator());
    }

    private static void checkTimes(double start, double[] times) {
        double direction = times.length > 0 && times[times.length - 1] < start ? -1 : 1;
        boolean ordered = times.length > 0 && direction * (times[0] - start) >= 0;
        for (int k = 1; k < times.length; k++) {
            ordered &= direction * (times[k] - times[k - 1]) > 0;
        }
        if (!ordered || !Double.isFinite(times[times.length - 1])) {
            throw new IllegalArgumentException("there must be finite output times that lead away from the start");
        }
    }

    /**
     * Returns the factory that builds a {@link Runner} on an executor. The method is static so that the serialized
     * lambda does not capture this sweep and its non-serializable model.
     */
    private static PerExecutor.Factory<Runner> runnerFactory(
            String name, byte[] content, SolverFactory solvers, double start, double[] times) {
        return () -> new Runner(Model.parse(name, content), solvers.create().sharingAnalysis(), start, times);
    }

    /** The compiled model and the solver on one executor, which turn a set of values into the rows of its run. */
    @SuppressWarnings("ArrayRecordComponent") // Instances are never compared.
    private record Runner(Model file, Solver solver, double start, double[] times) {
        List<SweepRow> rows(long run, Map<String, Double> values) {
            try {
                Model own = file.with(values);
                try {
                    return rows(run, own, solver.solveAt(own.problem(), start, times), "success", "");
                } catch (IntegrationException failure) {
                    String status = failure.reason().name().toLowerCase(Locale.ROOT);
                    return rows(run, own, failure.solution(), status, String.valueOf(failure.getMessage()));
                }
            } catch (IllegalArgumentException rejection) {
                String message = String.valueOf(rejection.getMessage());
                return List.of(
                        new SweepRow(run, "refused", message, new String[0], Double.NaN, new double[0], new double[0]));
            }
        }

        private static List<SweepRow> rows(long run, Model own, Solution solution, String status, String message) {
            String[] warnings = solution.statistics().warnings().toArray(String[]::new);
            return Arrays.stream(solution.times())
                    .mapToObj(time -> {
                        double[] y = solution.at(time);
                        return new SweepRow(run, status, message, warnings, time, y, own.observables(time, y));
                    })
                    .toList();
        }
    }
}
