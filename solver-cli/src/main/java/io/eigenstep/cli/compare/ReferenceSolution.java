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
 * Counts the correct digits of an end state, −log₁₀ maxᵢ |yᵢ − refᵢ| / (floorᵢ + |refᵢ|). The floors are the same for
 * every run, so that rows can be compared.
 *
 * @param source where the reference state comes from, in words
 */
record ReferenceSolution(String source, ToDoubleFunction<double[]> digits) {
    /** A built-in problem's floor is atol/rtol at this tolerance. */
    private static final double USUAL_TOLERANCE = 1e-6;

    /** A model's floors are this share of each component's peak, as in the automatic tolerance. */
    private static final double SHARE_OF_PEAK = 1e-3;

    /** The automatic tolerance gives no digits to what stays far below the largest peak. */
    private static final double SHARE_OF_LARGEST = 1e-9;

    /** A reference run is this much stricter than the strictest of the runs that it judges, within doubles' reach. */
    private static final double STRICTER = 1e-3;

    private static final double STRICTEST = 1e-13;

    /**
     * The published state where there is one, and otherwise the end of a stricter run.
     *
     * @throws IntegrationException if that run fails
     */
    static ReferenceSolution of(LoadedProblem loaded, IntegrationOptions options, double tightestTolerance)
            throws IOException {
        TestProblem known = loaded.builtIn();
        if (known != null && known.reference().isPresent() && loaded.hasOwnSpan(loaded.end())) {
            double absolute = known.absoluteTolerance(USUAL_TOLERANCE);
            return new ReferenceSolution(
                    "the known solution",
                    state -> known.correctDigits(state, USUAL_TOLERANCE, absolute)
                            .orElseThrow());
        }
        double tolerance = Math.max(STRICTER * tightestTolerance, STRICTEST);
        Solver solver =
                options.referenceBuilder(loaded, Method.mrk(), tolerance).build();
        double[] floors = new double[loaded.problem().size()];
        Run run = Run.of(solver, loaded, () -> List.of((from, integrator) -> notePeaks(integrator, floors)));
        if (run.failure() != null) {
            throw run.failure();
        }
        double least = Math.max(SHARE_OF_LARGEST * Arrays.stream(floors).max().orElseThrow(), Double.MIN_NORMAL);
        Arrays.setAll(
                floors,
                i -> known == null
                        ? Math.max(SHARE_OF_PEAK * floors[i], least)
                        : known.absoluteTolerance(USUAL_TOLERANCE) / USUAL_TOLERANCE);
        return new ReferenceSolution(
                "a run of mrk at rtol " + Numbers.brief(tolerance)
                        + (tightestTolerance < 100 * tolerance
                                ? ", which cannot judge rows below " + Numbers.brief(100 * tolerance)
                                : ""),
                state -> digits(state, run.end().state(), floors));
    }

    private static void notePeaks(Integrator integrator, double[] peaks) {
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
