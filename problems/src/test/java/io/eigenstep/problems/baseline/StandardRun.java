package io.eigenstep.problems.baseline;

import io.eigenstep.Contractivity;
import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.Statistics;
import io.eigenstep.problems.TestProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * One method on one built-in problem. Each run is solved once in a JVM, however many tests read its result.
 *
 * @param automaticAtol whether the solver chooses the absolute tolerance, in place of the problem's published one
 * @param endTime the end of the problem's span, or an earlier time for a shortened run
 */
record StandardRun(String problem, Method method, double rtol, boolean automaticAtol, double endTime) {
    private static final List<Method> GENERAL_PURPOSE =
            List.of(Method.mrk(), Method.mrk3(), Method.bdf(), Method.radau5());

    /** Smaller sizes for the scalable problems whose default size is slow to solve. */
    private static final Map<String, Integer> REDUCED_SIZES = Map.of("nonlocal", 200, "wave-2d", 16);

    /**
     * Earlier end times, by problem name, for the methods that are not in {@link #GENERAL_PURPOSE}. Some of those
     * methods need millions of steps for the whole time span.
     */
    private static final Map<String, Double> SHORTENED_SPANS = Map.of("ringmod", 5e-5, "beam", 0.1);

    private static final Map<StandardRun, Result> RESULTS = new ConcurrentHashMap<>();
    private static final Map<String, double[]> COMPUTED_REFERENCES = new ConcurrentHashMap<>();

    /**
     * The outcome of a run: the correct digits of the end state, in the mixed absolute and relative measure of the Test
     * Set for IVP Solvers, and the work counters.
     */
    record Result(double digits, Statistics work) {}

    StandardRun(String problem, Method method, double rtol) {
        this(load(problem), method, rtol);
    }

    private StandardRun(TestProblem known, Method method, double rtol) {
        this(known.name(), method, rtol, known.prefersAutomaticTolerance(), known.endTime());
    }

    /** Returns the runs of the baseline table: every method on every built-in problem that the method supports. */
    static List<StandardRun> all() {
        List<Method> methods = new ArrayList<>(Method.all());
        methods.add(Method.bdfWithRatioLimits());
        List<StandardRun> runs = new ArrayList<>();
        for (String problem : TestProblem.names()) {
            boolean hasMassMatrix = load(problem).problem().hasMassMatrix();
            methods.stream()
                    .filter(method -> !hasMassMatrix || method.supportsMassMatrix())
                    .forEach(method -> runs.addAll(runsOf(problem, method)));
        }
        return runs;
    }

    private static List<StandardRun> runsOf(String problem, Method method) {
        StandardRun standard = new StandardRun(problem, method, 1e-7);
        if (!GENERAL_PURPOSE.contains(method)) {
            double endTime = SHORTENED_SPANS.getOrDefault(problem, standard.endTime);
            return List.of(new StandardRun(problem, method, standard.rtol, standard.automaticAtol, endTime));
        }
        List<StandardRun> runs = new ArrayList<>(List.of(standard));
        // ringmod takes hundreds of thousands of steps at the tight tolerance, so only the default method runs it.
        if (method == Method.mrk() || !problem.equals("ringmod")) {
            runs.add(new StandardRun(problem, method, 1e-10));
        }
        // This run uses the default method and tolerances. It would fail on e5, whose components fall far below the
        // automatic atol.
        if (method == Method.mrk() && !problem.equals("e5")) {
            runs.add(new StandardRun(problem, method, 1e-6, true, standard.endTime));
        }
        return runs;
    }

    Result result() {
        return RESULTS.computeIfAbsent(this, StandardRun::solve);
    }

    private Result solve() {
        TestProblem known = load(problem);
        double atol = known.absoluteTolerance(rtol);
        Solver.Builder builder = Solver.builder().method(method).relativeTolerance(rtol);
        if (!automaticAtol) {
            builder.absoluteTolerance(atol);
        }
        if (method == Method.contractive()) {
            builder.contractivity(Contractivity.in(known.usualNorm()).allowingUncertifiedSteps());
        }
        Solution solution = builder.build().solveAt(known.problem(), known.startTime(), endTime);
        double digits = known.reference().isPresent() && endTime == known.endTime()
                ? known.correctDigits(solution.endState(), rtol, atol).orElseThrow()
                : digitsByComputedReference(known, solution.endState());
        return new Result(digits, solution.statistics());
    }

    /**
     * Returns the correct digits of an end state, measured against a Radau IIA run at tight tolerances. The measure
     * assumes atol = rtol, which holds for every problem that needs a computed reference.
     */
    private double digitsByComputedReference(TestProblem known, double[] end) {
        Solver tight = Solver.builder()
                .method(Method.radau5())
                .tolerances(1e-12, 1e-12)
                .build();
        double[] reference = COMPUTED_REFERENCES.computeIfAbsent(
                problem + " to " + endTime,
                key -> tight.solveAt(known.problem(), known.startTime(), endTime)
                        .endState());
        return -Math.log10(IntStream.range(0, end.length)
                .mapToDouble(i -> Math.abs(end[i] - reference[i]) / (1 + Math.abs(reference[i])))
                .max()
                .orElseThrow());
    }

    private static TestProblem load(String name) {
        return REDUCED_SIZES.containsKey(name)
                ? TestProblem.named(name, REDUCED_SIZES.get(name))
                : TestProblem.named(name);
    }

    /** Returns the leading CSV cells that identify this run's row in the baseline table. */
    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "%s,%s,%s,%.0e,%s", problem, endTime, method, rtol, automaticAtol ? "automatic" : "given");
    }
}
