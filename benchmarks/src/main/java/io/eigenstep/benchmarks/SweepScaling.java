package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.models.Model;
import io.eigenstep.parallel.Sweep;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/**
 * Measures how a parameter sweep of a small model scales: its time on one and two threads, and its heap use as the
 * number of runs grows.
 */
public final class SweepScaling {
    private static final int RUNS = 10_000;
    private static final int REPETITIONS = 11;
    private static final double[] END = {600};

    private final Model model;

    private SweepScaling(Model model) {
        this.model = model;
    }

    /** Prints the times and then the live heap sizes. The argument is the path of examples/enzyme.net. */
    public static void main(String[] arguments) throws IOException, InterruptedException, ExecutionException {
        SweepScaling scaling = new SweepScaling(Model.read(Path.of(arguments[0])));
        scaling.seconds(2);
        scaling.seconds(1);
        SweepScaling twin = new SweepScaling(Model.read(Path.of(arguments[0])));
        twin.seconds(1);
        double[][] results = new double[3][REPETITIONS];
        for (int repetition = 0; repetition < REPETITIONS; repetition++) {
            results[0][repetition] = scaling.seconds(1);
            results[1][repetition] = scaling.seconds(2);
            results[2][repetition] = scaling.secondsForIndependentHalves(twin);
        }
        String[] labels = {"one thread", "two threads", "two separate halves"};
        for (int k = 0; k < labels.length; k++) {
            Arrays.sort(results[k]);
            System.out.printf(
                    Locale.ROOT,
                    "%-20s fastest %.2f s (%.2f times), median %.2f s (%.2f times)%n",
                    labels[k],
                    results[k][0],
                    results[0][0] / results[k][0],
                    results[k][REPETITIONS / 2],
                    results[0][REPETITIONS / 2] / results[k][REPETITIONS / 2]);
        }
        for (int runs : new int[] {1000, 10_000, 100_000}) {
            scaling.sweep(runs, 2, true);
        }
    }

    private double seconds(int threads) throws InterruptedException {
        long began = System.nanoTime();
        sweep(RUNS, threads, false);
        return (System.nanoTime() - began) / 1e9;
    }

    /**
     * Returns the wall time, in seconds, of two independent serial sweeps that run concurrently, each with its own
     * model and half of the runs. This baseline shows the best speed-up that the machine allows.
     */
    private double secondsForIndependentHalves(SweepScaling twin) throws InterruptedException, ExecutionException {
        long began = System.nanoTime();
        FutureTask<Boolean> other = new FutureTask<>(() -> {
            twin.sweep(RUNS / 2, 1, false);
            return true;
        });
        new Thread(other).start();
        sweep(RUNS / 2, 1, false);
        other.get();
        return (System.nanoTime() - began) / 1e9;
    }

    private void sweep(int runs, int threads, boolean measuresHeap) throws InterruptedException {
        Iterable<Integer> inputs = () -> IntStream.range(0, runs).iterator();
        Sweep.of(Solver.builder().method(Method.mrk()).build())
                .withThreads(threads)
                .solveAt(
                        inputs,
                        k -> model.with(Map.of("kcat", 0.1 + 3.0 * k / runs)).problem(),
                        0,
                        END,
                        outcome -> {
                            if (outcome.solution().endTime() == END[0]
                                    && measuresHeap
                                    && outcome.input() == runs * 9 / 10) {
                                ManagementFactory.getMemoryMXBean().gc();
                                long used = ManagementFactory.getMemoryMXBean()
                                        .getHeapMemoryUsage()
                                        .getUsed();
                                System.out.printf(
                                        Locale.ROOT, "%,7d runs: %.1f MB live near the end%n", runs, used / 1e6);
                            }
                        });
    }
}
