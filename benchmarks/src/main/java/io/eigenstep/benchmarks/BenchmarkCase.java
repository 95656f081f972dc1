package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.models.Model;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * One problem of the comparison with CVODE, set up to be solved by CVODE, {@code mrk} and {@code bdf}.
 *
 * @param contestants the solvers, in the order of {@link #SOLVERS}
 * @param digits computes the correct digits of a run, given the run and its relative tolerance
 */
record BenchmarkCase(String name, List<TimedSolver> contestants, ToDoubleBiFunction<Timing, Double> digits) {
    static final List<String> SOLVERS = List.of("CVODE", "mrk", "bdf");
    static final List<String> SMALL = List.of("hires", "rober", "orego", "vdpol", "pollu");
    static final List<String> LARGE =
            List.of("egfr", "bcr", "fceri", "brusselator-64", "brusselator-128", "nonlocal-1000");

    /** Number of correct digits at which the run times of the solvers are compared on the {@link #LARGE} problems. */
    static final double LARGE_DIGITS = 4;

    /**
     * If a problem has several candidates for CVODE's linear solver, each is timed in one trial run. This is the
     * tolerance (atol = rtol) of those runs.
     */
    private static final double TRIAL_TOLERANCE = 1e-7;

    /**
     * Tolerance of the {@code mrk} run that provides the reference end state of a large benchmark problem. CVODE
     * converges to the same state, which is the independent check of that reference.
     */
    private static final double REFERENCE_TOLERANCE = 1e-11;

    /**
     * Minimum total time, in nanoseconds, for which an eigenstep run is repeated to find its fastest time. The C
     * program that runs CVODE on the small problems repeats its runs for the same time.
     */
    private static final double MIN_TIMING_NANOS = 5e7;

    /** One of the {@link #SOLVERS}, set up to solve and time this case at a given relative tolerance. */
    interface TimedSolver {
        Timing solve(double relativeTolerance) throws IOException;
    }

    /** Creates a case for a small test problem, using its published absolute tolerance and reference end state. */
    static BenchmarkCase small(String name, Cvode cvode) {
        TestProblem known = TestProblem.named(name);
        double end = known.endTime();
        TimedSolver peer = relative -> cvode.small(name, relative, known.absoluteTolerance(relative), end);
        return new BenchmarkCase(
                name,
                allSolvers(peer, known.problem(), end, known::absoluteTolerance),
                (run, relative) -> known.correctDigits(run.state(), relative, known.absoluteTolerance(relative))
                        .orElseThrow());
    }

    /**
     * Creates a case for a large problem, which is solved with atol = rtol. CVODE is given the linear solver that is
     * fastest on this problem: KLU, dense LU from OpenBLAS, or unpreconditioned GMRES. Where the fastest depends on how
     * CVODE was built, a trial run selects it.
     *
     * @param networks the directory that holds the BioNetGen network files
     */
    static BenchmarkCase large(String name, Path networks, Cvode cvode) throws IOException {
        return switch (name) {
            case "egfr" -> network(name, networks.resolve("egfr_net.net"), 10, cvode, "gmres");
            case "bcr" -> network(name, networks.resolve("BCR.net"), 1e4, cvode, "dense", "klu");
            case "fceri" -> network(name, networks.resolve("fceri_gamma2.net"), 150, cvode, "gmres");
            case "brusselator-64" -> builtIn(name, "brusselator-2d", 64, cvode, "gmres");
            case "brusselator-128" -> builtIn(name, "brusselator-2d", 128, cvode, "gmres");
            case "nonlocal-1000" -> builtIn(name, "nonlocal", 1000, cvode, "dense");
            default -> throw new IllegalArgumentException("the cases are " + String.join(", ", LARGE));
        };
    }

    private static BenchmarkCase network(String name, Path file, double end, Cvode cvode, String... linear)
            throws IOException {
        Problem problem = Model.read(file).problem();
        String table = cvode.network(file, problem.initialState());
        return large(name, problem, end, peers(cvode, table, end, linear));
    }

    private static BenchmarkCase builtIn(String name, String family, int size, Cvode cvode, String linear)
            throws IOException {
        TestProblem known = TestProblem.named(family, size);
        return large(
                name, known.problem(), known.endTime(), peers(cvode, family + ":" + size, known.endTime(), linear));
    }

    /** Returns one CVODE solver for each of the named linear solvers. */
    private static List<TimedSolver> peers(Cvode cvode, String problem, double end, String... linearSolvers) {
        return Arrays.stream(linearSolvers)
                .<TimedSolver>map(linear -> tolerance -> cvode.large(problem, linear, tolerance, end))
                .toList();
    }

    private static BenchmarkCase large(String name, Problem problem, double end, List<TimedSolver> peers)
            throws IOException {
        DoubleUnaryOperator same = DoubleUnaryOperator.identity();
        double[] reference = ours(Method.mrk(), problem, end, same)
                .solve(REFERENCE_TOLERANCE)
                .state();
        TimedSolver peer = peers.size() == 1 ? peers.get(0) : fastestPeer(peers, reference);
        return new BenchmarkCase(name, allSolvers(peer, problem, end, same), (run, tolerance) -> run.digits(reference));
    }

    /**
     * Returns the fastest of the CVODE configurations that reach {@link #LARGE_DIGITS} at {@link #TRIAL_TOLERANCE}, or
     * the first configuration if none does.
     */
    private static TimedSolver fastestPeer(List<TimedSolver> peers, double[] reference) throws IOException {
        TimedSolver fastest = peers.get(0);
        double fastestSeconds = Double.POSITIVE_INFINITY;
        for (TimedSolver peer : peers) {
            Timing run = peer.solve(TRIAL_TOLERANCE);
            if (run.digits(reference) >= LARGE_DIGITS && run.seconds() < fastestSeconds) {
                fastest = peer;
                fastestSeconds = run.seconds();
            }
        }
        return fastest;
    }

    private static List<TimedSolver> allSolvers(
            TimedSolver peer, Problem problem, double end, DoubleUnaryOperator absolute) {
        return List.of(peer, ours(Method.mrk(), problem, end, absolute), ours(Method.bdf(), problem, end, absolute));
    }

    private static TimedSolver ours(Method method, Problem problem, double end, DoubleUnaryOperator absolute) {
        return relative -> {
            Solver solver = Solver.builder()
                    .method(method)
                    .backend(ForkJoinBackend.withThreads(Runtime.getRuntime().availableProcessors()))
                    .tolerances(relative, absolute.applyAsDouble(relative))
                    .build();
            long began = System.nanoTime();
            Timing best = Timing.of(solver, problem, end);
            while (System.nanoTime() - began < MIN_TIMING_NANOS) {
                best = best.faster(Timing.of(solver, problem, end));
            }
            return best;
        };
    }

    /**
     * Measures digits and time at each tolerance, and returns one series per solver. Each time is the fastest of the
     * repetitions. The solvers' runs are interleaved, so that a temporary slowdown of the machine affects all alike.
     */
    List<ToleranceSeries> measureSeries(double[] tolerances, int repetitions) throws IOException {
        Timing[][] best = new Timing[contestants.size()][tolerances.length];
        for (int repetition = 0; repetition < repetitions; repetition++) {
            for (int level = 0; level < tolerances.length; level++) {
                for (int k = 0; k < best.length; k++) {
                    Timing run = contestants.get(k).solve(tolerances[level]);
                    best[k][level] = repetition == 0 ? run : run.faster(best[k][level]);
                }
            }
        }
        return Arrays.stream(best)
                .map(runs -> new ToleranceSeries(
                        IntStream.range(0, runs.length)
                                .mapToDouble(level -> digits.applyAsDouble(runs[level], tolerances[level]))
                                .toArray(),
                        Arrays.stream(runs).mapToDouble(Timing::seconds).toArray()))
                .toList();
    }
}
