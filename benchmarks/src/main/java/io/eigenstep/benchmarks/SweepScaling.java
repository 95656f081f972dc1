package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.models.Model;
import io.eigenstep.parallel.Sweep;
import io.eigenstep.problems.TestProblem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures parameter sweeps: how they scale with threads and runs, and which method suits their one-thread runs. */
final class SweepScaling {
    private static final int RUNS = 2000;
    private static final int PASSES = 4;
    private static final double ENZYME_END = 600;
    private static final List<String> METHODS = List.of("mrk", "mrk3", "bdf", "radau5");

    /** Minimum time, in seconds, for which a single run is repeated in each pass. */
    private static final double SLICE_SECONDS = 0.005;

    private SweepScaling() {}

    /**
     * Returns the seconds of a sweep on one and on two threads. The last row is the best that the machine allows: two
     * concurrent serial sweeps, each with its own model and half of the runs.
     */
    static String threads(Settings settings) throws IOException {
        Model model = example("enzyme.net");
        Model twin = example("enzyme.net");
        int runs = settings.quick() ? 100 : RUNS;
        Runnable halves = () -> {
            CompletableFuture<Void> other = CompletableFuture.runAsync(() -> sweep(twin, runs / 2, 1));
            sweep(model, runs / 2, 1);
            other.join();
        };
        double[] seconds = Stopwatch.fastest(
                List.of(() -> sweep(model, runs, 1), () -> sweep(model, runs, 2), halves),
                settings.repetitions(PASSES),
                0);
        Table table = new Table(Table.count(runs) + " runs", "seconds", "speed-up");
        table.row("one thread", Table.time(seconds[0]), "");
        table.row("two threads", Table.time(seconds[1]), Table.ratio(seconds[0] / seconds[1]));
        table.row("two separate halves", Table.time(seconds[2]), Table.ratio(seconds[0] / seconds[2]));
        return table.toString();
    }

    private static Model example(String file) throws IOException {
        return Model.read(Settings.root().resolve("examples").resolve(file));
    }

    private static void sweep(Model model, int runs, int threads) {
        Iterable<Integer> inputs = () -> IntStream.range(0, runs).iterator();
        try {
            Sweep.of(Solver.builder().method(Method.mrk()).build())
                    .withThreads(threads)
                    .solveAt(
                            inputs,
                            k -> model.with(Map.of("kcat", 0.1 + 3.0 * k / runs))
                                    .problem(),
                            0,
                            new double[] {ENZYME_END},
                            outcome -> {
                                if (outcome.solution().endTime() != ENZYME_END) {
                                    throw new IllegalStateException("a run of the sweep ended early");
                                }
                            });
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** Returns the milliseconds that each method needs for six correct digits on one thread, for five small models. */
    static String methods(Settings settings) throws IOException {
        TestProblem hires = TestProblem.named("hires");
        Map<String, Workload> small = new LinkedHashMap<>();
        small.put(
                "`neuron.ode`, with events", new Workload(example("neuron.ode").problem(), 200));
        small.put("hires", new Workload(hires.problem(), hires.endTime()));
        small.put("`front.ode`", new Workload(example("front.ode").problem(), 50));
        // The first measurement of these short runs only warms up the JVM.
        Table discarded = new Table();
        small.forEach((label, workload) -> addRow(discarded, label, workload, settings));
        Table table = new Table("model", "unknowns", "`mrk`", "`mrk3`", "`bdf`", "`radau5`");
        small.forEach((label, workload) -> addRow(table, label, workload, settings));
        addRow(table, "egfr", LargeCase.EGFR.load(settings), settings);
        return table.toString();
    }

    private static void addRow(Table table, String label, Workload workload, Settings settings) {
        double[] reference = workload.solve(Method.mrk(), 1e-12, 1).state();
        double[] tolerances = ToleranceSeries.tolerances(4, 9, settings.quick() ? 1 : 2);
        int count = tolerances.length;
        double[] digits = new double[METHODS.size() * count];
        List<Runnable> runs = new ArrayList<>();
        for (String method : METHODS) {
            for (double tolerance : tolerances) {
                int index = runs.size();
                runs.add(() -> digits[index] =
                        workload.solve(Method.named(method), tolerance, 1).digits(reference));
            }
        }
        double[] seconds = Stopwatch.fastest(runs, settings.repetitions(PASSES), settings.seconds(SLICE_SECONDS));
        Stream<String> times = IntStream.range(0, METHODS.size())
                .mapToObj(k -> new ToleranceSeries(
                        Arrays.copyOfRange(digits, k * count, (k + 1) * count),
                        Arrays.copyOfRange(seconds, k * count, (k + 1) * count)))
                .map(series -> Table.time(1e3 * series.workFor(6)));
        table.row(label, Stream.concat(Stream.of(Table.count(reference.length)), times));
    }
}
