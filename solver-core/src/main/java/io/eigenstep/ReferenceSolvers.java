package io.eigenstep;

import io.eigenstep.internal.driver.SolverSettings;
import java.util.Arrays;
import java.util.List;

/**
 * Derives, from the options of a {@link Solver}, the solvers for the reference run of an {@link AccuracyCheck}. They
 * have tighter tolerances, and none of the options that limit accuracy: a fixed step size, a maximum order, or
 * contractivity.
 *
 * @param absolute the user's absolute tolerances: one per component if {@code perComponent} is true, and otherwise a
 *     single value, or none for automatic tolerances
 */
@SuppressWarnings("ArrayRecordComponent") // Instances are never compared, and the array is never modified.
record ReferenceSolvers(
        SolverSettings settings, Method method, Backend backend, double[] absolute, boolean perComponent) {
    /** The ratio of the reference run's tolerances to those of the checked run, unless a limit below applies. */
    private static final double TIGHTENING = 1e-3;

    /** The largest relative tolerance of a reference run. A looser run can be as wrong as the one it checks. */
    private static final double LOOSEST = 1e-7;

    /** The largest relative tolerance for checking a fixed step size, whose error is unrelated to the tolerances. */
    private static final double LOOSEST_FOR_FIXED_STEP = 1e-12;

    /** The smallest ratio between the tolerances of two runs at which their difference estimates the larger error. */
    private static final double MIN_RATIO = 10;

    /** The least number of steps of a reference run, so that it can find a pulse that the checked run skipped. */
    private static final int MIN_STEPS = 100;

    /** Returns true if the absolute tolerances are automatic, and false if the user gave them. */
    boolean isAutomatic() {
        return absolute.length == 0;
    }

    /** Returns atol/rtol of a component, for absolute tolerances that the user gave. */
    double absoluteOverRelative(int component) {
        return absolute[perComponent ? component : 0] / settings.relativeTolerance();
    }

    /**
     * Returns the solvers to try, in order, for a run over a time span of the given length. The first uses a method of
     * high order. The second, for use if the first fails, has the user's method and tolerances midway between the two.
     *
     * <p>If rtol is too near its lower limit to be tightened, the reference run is looser instead. The difference then
     * overestimates the error.
     */
    List<Solver> candidates(double span) {
        double relative = settings.relativeTolerance();
        double loosest = settings.fixedStep() > 0 ? LOOSEST_FOR_FIXED_STEP : LOOSEST;
        double tight = Math.max(Math.min(TIGHTENING * relative, loosest), Solver.Builder.MIN_RELATIVE_TOLERANCE);
        if (settings.fixedStep() == 0 && relative < 0.99 * MIN_RATIO * tight) {
            tight = MIN_RATIO * relative;
        }
        Solver first = solver(method.equals(Method.radau5()) ? method : Method.mrk(), tight, span);
        double milder = Math.min(Math.sqrt(tight * relative), relative / MIN_RATIO);
        Method own = method.definition().isContractive() ? Method.bdf() : method;
        return List.of(first, solver(own, Math.max(milder, tight), span));
    }

    private Solver solver(Method chosen, double relative, double span) {
        Solver.Builder builder = Solver.builder()
                .method(chosen)
                .backend(backend)
                .linearSolver(settings.linearSolver())
                .relativeTolerance(relative)
                .maxSteps(Math.max(Solver.Builder.DEFAULT_MAX_STEPS, (long) (10.0 * settings.maxSteps())));
        double factor = relative / settings.relativeTolerance();
        if (perComponent) {
            builder.absoluteTolerances(
                    Arrays.stream(absolute).map(value -> scaled(value, factor)).toArray());
        } else if (!isAutomatic()) {
            builder.absoluteTolerance(scaled(absolute[0], factor));
        }
        // Where a limit on the step size binds, two runs under the same limit would have the same error.
        double longest = settings.fixedStep() > 0 ? settings.fixedStep() : settings.maxStep() / 2;
        longest = Math.min(longest, span / MIN_STEPS);
        if (longest > 0) {
            builder.maxStep(longest);
        }
        if (settings.timeLimit() != null) {
            builder.timeLimit(settings.timeLimit());
        }
        return builder.build();
    }

    /** Multiplies an absolute tolerance by a factor, keeping a positive tolerance positive and finite. */
    private static double scaled(double tolerance, double factor) {
        return tolerance == 0 ? 0 : Math.min(Math.max(factor * tolerance, Double.MIN_VALUE), Double.MAX_VALUE);
    }
}
