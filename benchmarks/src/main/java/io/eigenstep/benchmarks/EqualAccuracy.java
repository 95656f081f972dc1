package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.problems.TestProblem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Compares eigenstep's methods with each other: times complete runs that reach four correct digits. */
final class EqualAccuracy {
    private static final int DIGITS = 4;
    private static final int PASSES = 2;

    /** Minimum time, in seconds, for which a run is repeated in each pass. */
    private static final double SLICE_SECONDS = 0.5;

    private EqualAccuracy() {}

    /** Returns the times of methods with one, two and three real blocks, and with a complex one, on brusselator-64. */
    static String onBrusselator(Settings settings) throws IOException {
        Workload workload = LargeCase.BRUSSELATOR_64.load(settings);
        List<String> methods = settings.quick() ? List.of("mrk", "li5") : List.of("bdf", "mrk", "li5", "radau5");
        return table(workload, LargeCase.BRUSSELATOR_64.reference(workload), methods, settings);
    }

    /** Returns the times on wave-2d, which {@code gbdf} solves as a system of second order. */
    static String onWave(Settings settings) {
        TestProblem known = TestProblem.named("wave-2d", settings.quick() ? 16 : 64);
        Workload workload = new Workload(known.problem(), known.endTime());
        return table(workload, known.reference().orElseThrow(), List.of("bdf", "mrk", "gbdf"), settings);
    }

    private static String table(Workload workload, double[] reference, List<String> methods, Settings settings) {
        List<Workload.Sufficient> found = new ArrayList<>();
        List<Runnable> runs = new ArrayList<>();
        for (String name : methods) {
            Method method = Method.named(name);
            Workload.Sufficient sufficient = workload.search(method, DIGITS, reference, Workload.firstRung(DIGITS));
            double tolerance = Workload.tolerance(sufficient.rung());
            found.add(sufficient);
            runs.add(() -> workload.solve(method, tolerance, 1));
            runs.add(() -> workload.solve(method, tolerance, 2));
        }
        double[] seconds = Stopwatch.fastest(runs, settings.repetitions(PASSES), settings.seconds(SLICE_SECONDS));
        Table table = new Table(
                "method", "rtol = atol", "one thread", "two threads", "ratio to `mrk`, on two", "linear solver");
        for (int k = 0; k < methods.size(); k++) {
            table.row(
                    Table.code(methods.get(k)),
                    Table.power(Workload.tolerance(found.get(k).rung())),
                    Table.time(seconds[2 * k]),
                    Table.time(seconds[2 * k + 1]),
                    Table.ratio(seconds[2 * k + 1] / seconds[2 * methods.indexOf("mrk") + 1]),
                    found.get(k).run().algebra());
        }
        return table.toString();
    }
}
