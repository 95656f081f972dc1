package io.eigenstep.benchmarks;

import io.eigenstep.Backend;
import io.eigenstep.Method;
import io.eigenstep.parallel.ForkJoinBackend;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Measures what threads gain for {@code mrk} at four correct digits: two threads against one, on an idle and on a busy
 * machine, and the fraction of a one-thread run that threads cannot share.
 */
final class ThreadScaling {
    private static final int PASSES = 4;
    private static final int BUSY_PASSES = 2;
    private static final int PROFILED_RUNS = 3;

    /**
     * The table cells of one case.
     *
     * @param speedUp the time on one thread divided by the time on two, on an idle machine
     */
    private record Rows(List<String> measured, List<String> predicted, double speedUp) implements Serializable {}

    /** Solves one case on a backend, and throws if the end state differs from that of the first accurate run. */
    private interface CheckedSolver {
        Timing solve(Backend backend);
    }

    private final Table measured =
            new Table("case", "one thread", "two threads", "speed-up", "busy: one thread", "two threads", "speed-up");
    private final Table predicted = new Table(
            "case",
            "cannot be shared",
            "in loops of 2 to 7 parts",
            "8 to 31",
            "32 or more",
            "predicted speed-up: 2 cores",
            "8 cores",
            "32 cores");
    private final List<String> speedUps = new ArrayList<>();

    /** Measures the cases, each in its own JVM. */
    ThreadScaling(List<LargeCase> cases, Settings settings) throws IOException {
        for (LargeCase each : cases) {
            Rows rows = NewJvm.call(() -> measure(each, settings));
            measured.row(each.toString(), rows.measured().stream());
            predicted.row(each.toString(), rows.predicted().stream());
            speedUps.add(Table.ratio(rows.speedUp()) + " on " + each);
        }
    }

    Table measured() {
        return measured;
    }

    Table predicted() {
        return predicted;
    }

    /** Returns the speed-ups of two threads over one, as a phrase for the README. */
    String headline() {
        return String.join(" and ", speedUps);
    }

    private static Rows measure(LargeCase source, Settings settings) throws IOException {
        Workload workload = source.load(settings);
        Workload.Sufficient found = workload.search(Method.mrk(), 4, source.reference(workload), Workload.firstRung(4));
        CheckedSolver solver = backend -> {
            Timing run = workload.solve(Method.mrk(), Workload.tolerance(found.rung()), backend);
            if (!Arrays.equals(run.state(), found.run().state())) {
                throw new IllegalStateException("the end state of " + source + " depends on the number of threads");
            }
            return run;
        };
        List<Runnable> runs = List.of(run(solver, 1), run(solver, 2));
        double[] idle = Stopwatch.fastest(runs, settings.repetitions(PASSES), 0);
        double[] busy = whileBusy(() -> Stopwatch.fastest(runs, settings.repetitions(BUSY_PASSES), 0));
        LoopProfile profile = Stream.generate(() -> profile(solver))
                .limit(settings.repetitions(PROFILED_RUNS))
                .min(Comparator.comparingDouble(LoopProfile::seconds))
                .orElseThrow();
        return new Rows(
                Stream.of(idle, busy)
                        .flatMap(pair ->
                                Stream.of(Table.time(pair[0]), Table.time(pair[1]), Table.ratio(pair[0] / pair[1])))
                        .toList(),
                List.of(
                        Table.percent(profile.serialFraction()),
                        Table.percent(profile.fractionInLoops(2, 7)),
                        Table.percent(profile.fractionInLoops(8, 31)),
                        Table.percent(profile.fractionInLoops(32, Integer.MAX_VALUE)),
                        Table.ratio(profile.predictedSpeedUp(2)),
                        Table.ratio(profile.predictedSpeedUp(8)),
                        Table.ratio(profile.predictedSpeedUp(32))),
                idle[0] / idle[1]);
    }

    private static Runnable run(CheckedSolver solver, int threads) {
        return () -> solver.solve(ForkJoinBackend.withThreads(threads));
    }

    private static LoopProfile profile(CheckedSolver solver) {
        LoopProfile profile = new LoopProfile();
        Timing run = solver.solve(new ProfilingWorkers(profile, System::nanoTime).backend());
        profile.add(Math.round(1e9 * run.seconds()));
        return profile;
    }

    /**
     * Takes a measurement while other processes keep all cores but one busy. They end when this JVM does, at the
     * latest.
     */
    private static double[] whileBusy(Supplier<double[]> measurement) throws IOException {
        List<Process> others = new ArrayList<>();
        try {
            for (int core = 1; core < Settings.cores(); core++) {
                others.add(new ProcessBuilder("bash", "-c", "while kill -0 $PPID; do :; done").start());
            }
            return measurement.get();
        } finally {
            others.forEach(Process::destroy);
        }
    }
}
