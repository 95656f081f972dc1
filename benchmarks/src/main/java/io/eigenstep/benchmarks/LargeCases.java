package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.models.Model;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Times {@code mrk}, {@code bdf} and CVODE at equal achieved accuracy; {@code benchmarks/large-cases} starts it. Each
 * tightens rtol = atol by half a decade at a time, until its end state has four correct digits.
 */
public final class LargeCases {
    private static final double TARGET_DIGITS = 4;
    private static final double LOOSEST = 4;
    private static final double TIGHTEST = 9;

    /** The reference is eigenstep's own. That CVODE reaches the target against it is the independent check. */
    private static final double REFERENCE_TOLERANCE = 1e-11;

    /** A contestant repeats its run for this long, and the fastest counts. */
    private static final double TIMING_SECONDS = 8;

    /**
     * A size of 0 marks a network file. CVODE's linear solver is its fastest for the case among KLU, OpenBLAS and GMRES
     * without a preconditioner, and its ladder starts at the first exponent that is known to reach the target.
     */
    private record Case(String name, String source, int size, double end, String cvodeSolver, double cvodeExponent) {}

    private static final List<Case> CASES = List.of(
            new Case("egfr", "egfr_net.net", 0, 10, "gmres", 4.5),
            new Case("bcr", "BCR.net", 0, 1e4, "dense", 7),
            new Case("fceri", "fceri_gamma2.net", 0, 150, "gmres", 7.5),
            new Case("brusselator-64", "brusselator-2d", 64, 11.5, "gmres", 4.5),
            new Case("brusselator-128", "brusselator-2d", 128, 11.5, "gmres", 5.5),
            new Case("nonlocal-1000", "nonlocal", 1000, 2, "dense", 4.5));

    private interface Contestant {
        Timing solve(double tolerance) throws IOException;
    }

    private LargeCases() {}

    /**
     * The arguments are the CVODE program, the folder of the networks, and the names of cases if not all are wanted.
     */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[1]);
        List<String> names = List.of(arguments).subList(2, arguments.length);
        List<String> known = CASES.stream().map(Case::name).toList();
        if (!known.containsAll(names)) {
            refuse("the cases are " + String.join(", ", known));
        }
        List<Case> chosen = CASES.stream()
                .filter(each -> names.isEmpty() || names.contains(each.name()))
                .toList();
        for (Case each : chosen) {
            if (each.size() == 0 && !Files.isRegularFile(folder.resolve(each.source()))) {
                refuse("there is no " + each.source() + " in " + folder + "; docs/benchmarks.md says where to get it");
            }
        }
        System.out.println("case             solver      tol  digits   seconds  CVODE/this  linear solver");
        List<double[]> ratios = new ArrayList<>();
        for (Case each : chosen) {
            ratios.add(compare(each, folder, new Cvode(Path.of(arguments[0]))));
        }
        System.out.printf(
                Locale.ROOT,
                "%nGeometric mean of CVODE's time over ours: mrk %.2f, bdf %.2f%n",
                geometricMean(ratios, 0),
                geometricMean(ratios, 1));
    }

    private static void refuse(String reason) {
        System.err.println("large-cases: " + reason);
        System.exit(2);
    }

    private static double geometricMean(List<double[]> rows, int column) {
        return Math.exp(rows.stream()
                .mapToDouble(row -> Math.log(row[column]))
                .average()
                .orElseThrow());
    }

    /** Returns CVODE's time over those of mrk and of bdf. */
    private static double[] compare(Case each, Path folder, Cvode cvode) throws IOException {
        Path file = folder.resolve(each.source());
        Problem problem = each.size() == 0
                ? Model.read(file).problem()
                : TestProblem.named(each.source(), each.size()).problem();
        String name =
                each.size() == 0 ? cvode.network(file, problem.initialState()) : each.source() + ":" + each.size();
        double[] reference =
                ours(Method.mrk(), problem, each).solve(REFERENCE_TOLERANCE).state();
        Contestant peer = tolerance -> cvode.solve(name, each.cvodeSolver(), tolerance, each.end());
        double baseline = race(each, "CVODE", peer, each.cvodeExponent(), reference, 0);
        return new double[] {
            baseline / race(each, "mrk", ours(Method.mrk(), problem, each), LOOSEST, reference, baseline),
            baseline / race(each, "bdf", ours(Method.bdf(), problem, each), LOOSEST, reference, baseline)
        };
    }

    private static Contestant ours(Method method, Problem problem, Case each) {
        Solver.Builder builder = Solver.builder()
                .method(method)
                .backend(ForkJoinBackend.withThreads(Runtime.getRuntime().availableProcessors()));
        return tolerance -> Timing.of(builder.tolerances(tolerance, tolerance).build(), problem, each.end());
    }

    /** Prints a contestant's row, and returns its seconds. A baseline of 0 stands for its own time. */
    private static double race(
            Case each, String name, Contestant contestant, double loosest, double[] reference, double baseline)
            throws IOException {
        for (double exponent = loosest; exponent <= TIGHTEST; exponent += 0.5) {
            double tolerance = Math.pow(10, -exponent);
            long began = System.nanoTime();
            Timing best = contestant.solve(tolerance);
            if (best.digits(reference) >= TARGET_DIGITS) {
                while (System.nanoTime() - began < 1e9 * TIMING_SECONDS) {
                    best = best.faster(contestant.solve(tolerance));
                }
                System.out.printf(
                        Locale.ROOT,
                        "%-16s %-6s %8.0e %7.1f %9.4f %11.2f  %s%n",
                        each.name(),
                        name,
                        tolerance,
                        best.digits(reference),
                        best.seconds(),
                        baseline == 0 ? 1 : baseline / best.seconds(),
                        best.algebra());
                return best.seconds();
            }
        }
        throw new IllegalStateException(name + " does not reach the target on " + each.name());
    }
}
