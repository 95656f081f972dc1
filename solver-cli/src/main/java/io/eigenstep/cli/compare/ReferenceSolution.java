package io.eigenstep.cli.compare;

import io.eigenstep.IntegrationException;
import io.eigenstep.Integrator;
import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.option.IntegrationOptions;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.Run;
import io.eigenstep.problems.TestProblem;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The reference end state against which {@code eigenstep compare} measures accuracy. The number of correct digits of an
 * end state y is −log₁₀ maxᵢ |yᵢ − refᵢ| / (floorᵢ + |refᵢ|). Here floorᵢ is the magnitude below which the error of
 * component i is measured absolutely instead of relatively. It does not depend on the tolerance of the measured run, so
 * that results at different tolerances are comparable.
 *
 * @param source a description of the origin of the reference state, for display
 * @param digits maps an end state to its number of correct digits
 * @param warnings the warnings of the run that computed the reference state; empty for a known solution
 */
record ReferenceSolution(String source, ToDoubleFunction<double[]> digits, List<String> warnings) {
    /**
     * To count the correct digits for a built-in problem, each component's error is divided by atol/rtol + |reference
     * value|. This constant is the rtol in that formula, whatever the tolerance of the measured run. The atol is the
     * problem's own absolute tolerance for this rtol.
     */
    private static final double FLOOR_TOLERANCE = 1e-6;

    /**
     * To count the correct digits for a model file, each component's error is divided by floor + |reference value|. The
     * floor is this fraction of the component's largest magnitude in the reference run, unless
     * {@link #LARGEST_PEAK_FRACTION} gives a larger floor. The solver's automatic absolute tolerance uses the same
     * fraction.
     */
    private static final double PEAK_FRACTION = 1e-3;

    /**
     * To count the correct digits for a model file, each component's error is divided by floor + |reference value|. The
     * floor is at least this fraction of the largest magnitude of any component in the reference run. The solver's
     * automatic absolute tolerance does not resolve much smaller components.
     */
    private static final double LARGEST_PEAK_FRACTION = 1e-9;

    /**
     * If the exact end state is unknown, a more accurate run computes a reference. Its relative tolerance is this
     * factor times the tightest tolerance being compared, but at least {@link #MIN_TOLERANCE}.
     */
    private static final double TOLERANCE_FACTOR = 1e-3;

    /**
     * Lower limit on the relative tolerance of the run that computes the reference end state, so that the tolerance is
     * attainable in double precision.
     */
    private static final double MIN_TOLERANCE = 1e-13;

    /**
     * Returns the known end state of a built-in problem if there is one for the requested time span, and otherwise
     * computes a reference with {@code mrk} at a tighter tolerance.
     *
     * @param tightestTolerance the smallest relative tolerance among the runs to be compared
     * @throws IntegrationException if the reference run fails
     */
    static ReferenceSolution of(LoadedProblem loaded, IntegrationOptions options, double tightestTolerance)
            throws IOException {
        TestProblem known = loaded.builtIn();
        if (known != null && known.reference().isPresent() && loaded.hasOwnSpan(loaded.end())) {
            double absolute = known.absoluteTolerance(FLOOR_TOLERANCE);
            return new ReferenceSolution(
                    "the known solution",
                    state -> known.correctDigits(state, FLOOR_TOLERANCE, absolute)
                            .orElseThrow(),
                    List.of());
        }
        double tolerance = Math.max(TOLERANCE_FACTOR * tightestTolerance, MIN_TOLERANCE);
        Solver solver =
                options.referenceBuilder(loaded, Method.mrk(), tolerance).build();
        double[] floors = new double[loaded.problem().size()];
        Run run = Run.of(solver, loaded, () -> List.of((from, integrator) -> updatePeaks(integrator, floors)));
        if (run.failure() != null) {
            throw run.failure();
        }
        double minFloor =
                Math.max(LARGEST_PEAK_FRACTION * Arrays.stream(floors).max().orElseThrow(), Double.MIN_NORMAL);
        Arrays.setAll(
                floors,
                i -> known == null
                        ? Math.max(PEAK_FRACTION * floors[i], minFloor)
                        : known.absoluteTolerance(FLOOR_TOLERANCE) / FLOOR_TOLERANCE);
        return new ReferenceSolution(
                "a run of mrk at rtol " + Numbers.brief(tolerance)
                        + (tightestTolerance < 100 * tolerance
                                ? ", which cannot judge rows below " + Numbers.brief(100 * tolerance)
                                : ""),
                state -> digits(state, run.end().state(), floors),
                run.statistics().warnings());
    }

    private static void updatePeaks(Integrator integrator, double[] peaks) {
        double[] state = integrator.state();
        Arrays.setAll(peaks, i -> Math.max(peaks[i], Math.abs(state[i])));
    }

    private static double digits(double[] state, double[] reference, double[] floors) {
        double worst = 1e-16;
        for (int i = 0; i < state.length; i++) {
            worst = Math.max(worst, Math.abs(state[i] - reference[i]) / (floors[i] + Math.abs(reference[i])));
        }
        return -Math.log10(worst);
    }
}
