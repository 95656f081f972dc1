package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Times CVODE, {@code mrk} and {@code bdf} on one large case, at four and at six correct digits. */
final class LargeRun {
    static final String CVODE = "CVODE";
    static final List<String> METHODS = List.of("mrk", "bdf");

    /** Each solver repeats its run until it has spent this many seconds. Its fastest run counts. */
    private static final double TIMING_SECONDS = 2;

    /** A solver runs at least twice, unless its first run takes longer than this many seconds. */
    private static final double SINGLE_RUN_SECONDS = 5;

    /** Number of half decades by which CVODE's recorded tolerance may be tightened if it misses the digits. */
    private static final int MAX_TIGHTENING = 2;

    /** Calibration tries the dense LU only on problems with fewer unknowns than this. */
    private static final int MAX_DENSE_UNKNOWNS = 5000;

    /**
     * The fastest run of a solver at one tolerance.
     *
     * @param rung gives rtol = atol = 10^(−rung/2)
     * @param digits the correct digits of the end state
     */
    record Point(int rung, double digits, double seconds, String linearSolver) implements Serializable {}

    /**
     * The measurements of one case.
     *
     * @param compared for each solver, its runs for four and for six digits
     * @param curves for each solver, the points of the work-precision diagram; empty if the case is not drawn
     */
    record Result(LargeCase source, int unknowns, Map<String, List<Point>> compared, Map<String, List<Point>> curves)
            implements Serializable {
        /** Returns the run of the named solver for 4 or 6 correct digits. */
        Point point(String solver, int digits) {
            return Objects.requireNonNull(compared.get(solver)).get(LargeCase.DIGITS.indexOf(digits));
        }

        /** Returns CVODE's time divided by that of the named method. */
        double speedUp(String method, int digits) {
            return point(CVODE, digits).seconds() / point(method, digits).seconds();
        }
    }

    /** One solver at one tolerance, with the times of its runs so far. */
    private static final class Entry {
        final String solver;
        final int digits;
        Point best;
        int runs;
        double spent;

        Entry(String solver, int digits, Point first) {
            this.solver = solver;
            this.digits = digits;
            this.best = first;
        }

        void add(Point run, double wallSeconds) {
            best = runs == 0 || run.seconds() < best.seconds() ? run : best;
            runs++;
            spent += wallSeconds;
        }
    }

    private final LargeCase source;
    private final Settings settings;
    private final Workload workload;
    private final double[] reference;
    private final String peerInput;

    LargeRun(LargeCase source, Settings settings) throws IOException {
        this.source = source;
        this.settings = settings;
        this.workload = source.load(settings);
        this.reference = source.reference(workload);
        this.peerInput = source.peerInput(settings, workload.problem());
    }

    /**
     * Finds each method's tolerances, which also warms up the JVM, and then times all solvers in interleaved runs.
     *
     * @param drawn whether to measure the points of the work-precision diagram too
     */
    Result measure(boolean drawn) throws IOException {
        List<Entry> entries = new ArrayList<>();
        for (String method : METHODS) {
            int rung = 0;
            for (int digits : LargeCase.DIGITS) {
                // A tolerance that is too loose for four digits is too loose for six.
                int from = Math.max(rung, Workload.firstRung(digits));
                Workload.Sufficient found = workload.search(Method.named(method), digits, reference, from);
                rung = found.rung();
                entries.add(new Entry(method, digits, point(rung, found.run())));
            }
        }
        for (int digits : LargeCase.DIGITS) {
            entries.add(checkedPeer(digits));
        }
        while (entries.stream().anyMatch(this::needsRun)) {
            for (Entry entry : entries.stream().filter(this::needsRun).toList()) {
                long began = System.nanoTime();
                Point run = run(entry.solver, entry.digits, entry.best.rung());
                entry.add(run, Stopwatch.secondsSince(began));
            }
        }
        Map<String, List<Point>> compared = new LinkedHashMap<>();
        entries.forEach(entry -> compared.computeIfAbsent(entry.solver, name -> new ArrayList<>())
                .add(entry.best));
        Map<String, List<Point>> curves = new LinkedHashMap<>();
        if (drawn) {
            for (Map.Entry<String, List<Point>> each : compared.entrySet()) {
                curves.put(
                        each.getKey(),
                        curve(
                                each.getKey(),
                                each.getValue().get(0),
                                each.getValue().get(1)));
            }
        }
        return new Result(source, reference.length, compared, curves);
    }

    private boolean needsRun(Entry entry) {
        return entry.runs == 0 || entry.spent < settings.seconds(entry.runs == 1 ? SINGLE_RUN_SECONDS : TIMING_SECONDS);
    }

    /** Runs CVODE with its recorded settings. Its reaching the digits is the independent check of the reference. */
    private Entry checkedPeer(int digits) throws IOException {
        int recorded = source.tuning(digits).rung();
        for (int rung = recorded; rung <= recorded + MAX_TIGHTENING; rung++) {
            Point run = run(CVODE, digits, rung);
            if (run.digits() >= digits) {
                Entry entry = new Entry(CVODE, digits, run);
                entry.add(run, run.seconds());
                return entry;
            }
            System.out.printf(
                    Locale.ROOT,
                    "%s: CVODE has only %.2f of %d digits at rung %d; run versus-cvode calibrate%n",
                    source,
                    run.digits(),
                    digits,
                    rung);
        }
        throw new IOException(
                "CVODE disagrees with " + source.referenceFile() + "; delete it if the problem has changed");
    }

    /** Returns the two timed points, with single runs at each decade of tolerance between them and one decade below. */
    private List<Point> curve(String solver, Point four, Point six) throws IOException {
        List<Point> points = new ArrayList<>();
        for (int rung = four.rung() - 2; rung < six.rung(); rung += 2) {
            points.add(rung == four.rung() ? four : run(solver, 4, rung));
        }
        points.add(six);
        points.sort(Comparator.comparingDouble(Point::digits));
        return points;
    }

    /** Runs a solver once. The number of digits selects only CVODE's linear solver. */
    private Point run(String solver, int digits, int rung) throws IOException {
        if (solver.equals(CVODE)) {
            LargeCase.Tuning tuning = new LargeCase.Tuning(source.tuning(digits).linearSolver(), rung);
            return point(rung, Cvode.large(peerInput, tuning, workload.end(), Cvode.MAX_SECONDS));
        }
        return point(rung, workload.solve(Method.named(solver), Workload.tolerance(rung), Settings.cores()));
    }

    private Point point(int rung, Timing run) {
        return new Point(rung, run.digits(reference), run.seconds(), run.algebra());
    }

    /**
     * Searches all of CVODE's linear solvers and tolerances for the fastest run with the given digits, and prints the
     * result. The recorded solver goes first, and a run that takes a second longer than the best so far is abandoned.
     */
    void calibrate(int digits) {
        Set<String> solvers = new LinkedHashSet<>(List.of(source.tuning(digits).linearSolver()));
        // The driver has only a dense Jacobian for nonlocal.
        solvers.addAll(source == LargeCase.NONLOCAL_1000 ? List.of("gmres") : List.of("ilu", "amg", "gmres", "klu"));
        if (reference.length < MAX_DENSE_UNKNOWNS) {
            solvers.add("dense");
        }
        double fastest = Cvode.MAX_SECONDS;
        String best = "none";
        for (String solver : solvers) {
            for (int rung = Workload.firstRung(digits); rung <= Workload.LAST_RUNG; rung++) {
                LargeCase.Tuning tuning = new LargeCase.Tuning(solver, rung);
                try {
                    Timing run = Cvode.large(peerInput, tuning, workload.end(), fastest + 1);
                    if (run.digits(reference) >= digits) {
                        System.out.println("  " + tuning + ": " + Table.time(run.seconds()) + " s");
                        best = run.seconds() < fastest ? tuning.toString() : best;
                        fastest = Math.min(fastest, run.seconds());
                        break;
                    }
                } catch (InterruptedIOException tooSlow) {
                    break;
                } catch (IOException failure) {
                    System.out.println("  " + tuning + ": failed");
                }
            }
        }
        System.out.println(source + ", " + digits + " digits: fastest " + best + ", recorded " + source.tuning(digits));
    }
}
